import { gravityFrom, inReadingUnits, scaleReading, type Calibration } from '../calibration/calibration';
import type { Observation } from '../calibration/fitting/equations';
import { errorSize, fitPoses, type Fit } from '../calibration/fitting/fit';
import { leftOutText, withLeftOut } from '../calibration/fitting/left-out';
import { uncertaintyOf, USUAL_NON_LINEARITY_MG } from '../calibration/fitting/uncertainty';
import { alignmentRad, knownPose } from '../calibration/fixtures/fixture';
import { sum } from '../calibration/maths/statistics';
import { distance, length, MG_PER_G, vec3 } from '../calibration/maths/vector';
import { needsKnownPoses, type ModelName } from '../calibration/models';
import { isPlumblineError, PlumblineError } from '../core/errors';
import { figure } from '../core/voice';
import type { RecordingOptions } from './options';
import { gyroOf } from './other-sensors/gyroscope';
import { fieldOf } from './other-sensors/magnetometer';
import { sensorFault } from './poses/faults';
import { prepareRecording, type Prepared } from './prepare';
import type { Tables } from './reading/files';
import type { FitReport } from './report';
import { statedError } from './stated-error';
import { fitSweep, isOnePose, ONE_POSE_G } from './sweep';
import { fitWarnings } from './warnings';

const RICHEST_FIRST: Record<'known' | 'free', ModelName[]> = {
  known: ['linear12', 'linear6', 'offset3'],
  free: ['ellipsoid10', 'ellipsoid7', 'sphere4'],
};
/** What a pose's mean is assumed to be good to where the file cannot say. */
const ASSUMED_NOISE_G = 1e-4;
const LEFT_OUT_OF_FIELDS = [
  "the chip's turn in its housing",
  'iron that is not fixed to the unit',
  'drift with temperature',
];

export function fitPrepared({ captures, scaling, options }: Prepared, model: ModelName): Fit {
  const { thermal } = options;
  const fixture = options.fixture ?? null;
  if (needsKnownPoses(model) && !captures[0].truth) {
    const advice = 'Give --poses, --fixture or --truth-columns, or columns named pitch and roll.';
    throw new PlumblineError('undetermined', `${model} needs the true direction of each pose. ${advice}`);
  }
  const observations = captures.map(({ mean, scatter, rows, truth, temperatureC }): Observation => ({
    u: scaleReading(scaling, mean),
    noiseG: Math.max(ASSUMED_NOISE_G, scatter / scaling.perG / Math.sqrt(rows)),
    pose: truth ? knownPose(truth, fixture) : undefined,
    temperatureC,
  }));
  const weighted = Boolean(fixture) && needsKnownPoses(model);
  const fit = fitPoses(observations, {
    model,
    weighted,
    noise: weighted ? 'stated' : 'scatter',
    alignmentRad: alignmentRad(fixture),
    nonLinearityMg: weighted ? USUAL_NON_LINEARITY_MG : undefined,
    thermal,
    scaling,
  });
  return withLeftOut(fit, { survey: fixture });
}

function richestFit(prepared: Prepared): { fit: Fit; notes: string[] } {
  const refusals: string[] = [];
  for (const model of RICHEST_FIRST[prepared.captures[0].truth ? 'known' : 'free']) {
    try {
      return {
        fit: fitPrepared(prepared, model),
        notes: [...refusals, `${model} is the richest model that the data determine.`],
      };
    } catch (error) {
      if (!isPlumblineError(error, 'undetermined')) throw error;
      refusals.push(error.message);
    }
  }
  throw undetermined(prepared, refusals[refusals.length - 1]);
}

/** A refusal names the true cause: the sensor's own fault, or else what was left out, before the poses that remain. */
function undetermined(prepared: Prepared, refusal: string): PlumblineError {
  const { captures, scaling, recording, options, sensor, warnings } = prepared;
  const fault = sensorFault(recording);
  if (fault) return new PlumblineError('undetermined', `The data cannot determine a model. ${fault}`);
  if (sensor === 'magnetometer') return new PlumblineError('undetermined', refusal);
  const onePlace = captures.every(({ mean }) => distance(mean, captures[0].mean) < ONE_POSE_G * scaling.perG);
  const onePose = onePlace && isOnePose(recording, scaling);
  const stillRows = sum(captures.map(({ rows }) => rows));
  const advice = [
    onePose
      ? 'The data cannot determine a model: they hold one pose only.'
      : onePlace
        ? 'The data cannot determine a model.'
        : refusal,
    !onePose &&
      (onePlace || stillRows < recording.rows / 2) &&
      `The unit was turned, but ${recording.rows - stillRows} of the ${recording.rows} rows were left out, as too noisy or too brief to be still poses. If it is a compass, give --sensor magnetometer. If each row is a pose, give --rows poses.`,
    ...warnings.filter((warning) => warning.startsWith('Left out')),
    !captures[0].truth && 'Fewer poses will do if their directions are known: see --poses.',
    recording.roles.temperature && !options.thermal && 'For a temperature sweep, give --thermal.',
  ];
  return new PlumblineError('undetermined', advice.filter(Boolean).join(' '));
}

function chosenFit(prepared: Prepared, model: ModelName): { fit: Fit; notes: string[] } {
  try {
    return { fit: fitPrepared(prepared, model), notes: [] };
  } catch (error) {
    const hasCause =
      sensorFault(prepared.recording) ?? prepared.warnings.some((warning) => warning.startsWith('Left out'));
    throw hasCause && isPlumblineError(error, 'undetermined') ? undetermined(prepared, error.message) : error;
  }
}

function describe(
  prepared: Prepared,
  calibration: Calibration,
): Omit<
  FitReport,
  'leaveOneOut' | 'redundancy' | 'weighted' | 'uncertainty' | 'withheld' | 'sweep' | 'notes' | 'warnings'
> {
  const { captures, scaling, rows, recording, options } = prepared;
  const fitted = captures.map(({ mean, temperatureC }) => gravityFrom(calibration, mean, temperatureC));
  const truths = captures.flatMap(({ truth }) => (truth ? [knownPose(truth, options.fixture ?? null).gravity] : []));
  const squares = (axis: number): number => sum(truths.map((truth, i) => (fitted[i][axis] - truth[axis]) ** 2));
  return {
    format: 1,
    model: calibration.model,
    poses: captures.length,
    rows,
    columns: recording.roles.xyz.map((at) => at + 1),
    ...inReadingUnits(calibration),
    residual: errorSize(fitted.map((g) => length(g) - 1)),
    before: errorSize(captures.map(({ mean }) => length(scaleReading(scaling, mean)) - 1)),
    sumOfSquaredResiduals: needsKnownPoses(calibration.model) && truths.length ? vec3(squares) : null,
    calibration,
    field: prepared.sensor === 'magnetometer' ? fieldOf(calibration, recording.roles.fieldUnit) : undefined,
    gyro: (prepared.sensor === 'accelerometer' && gyroOf(prepared, calibration)) || undefined,
    signedBits: options.signedBits,
    temperatureColumn: options.temperatureColumn ? (recording.roles.temperature?.at ?? 0) + 1 : undefined,
  };
}

export function reportOn(prepared: Prepared): FitReport {
  const { recording, options, scaling, captures, notes, warnings } = prepared;
  if (prepared.sweep && options.thermal && recording.temperatureC) {
    const { calibration, covariance, sweep } = fitSweep(
      recording,
      recording.temperatureC,
      scaling,
      options.thermal,
      captures[0].truth,
    );
    const limits = ['One pose cannot tell gain from offset: this corrects drift near that pose only.'];
    const worstMg = Math.max(...(sweep.hysteresis?.mg.map(Math.abs) ?? [0]));
    if (worstMg > MG_PER_G * 0.001)
      limits.push(`Cooling and heating differ by up to ${figure(worstMg)} mg, which no curve removes.`);
    const redundancy = 3 * recording.rows - calibration.coefficients.length / 4;
    const figures = {
      leaveOneOut: null,
      redundancy,
      weighted: false,
      uncertainty: uncertaintyOf(calibration, covariance),
      withheld: null,
    };
    return { ...describe(prepared, calibration), ...figures, sweep, notes, warnings: [...warnings, ...limits] };
  }
  const { fit, notes: choice } = options.model ? chosenFit(prepared, options.model) : richestFit(prepared);
  const { leaveOneOut, redundancy, weighted, uncertainty } = fit;
  const stated = statedError(prepared, fit);
  const leftOut = prepared.sensor === 'magnetometer' ? LEFT_OUT_OF_FIELDS : (uncertainty.leftOut ?? []);
  return {
    ...describe(prepared, fit.calibration),
    leaveOneOut,
    redundancy,
    weighted,
    sweep: null,
    uncertainty: { ...stated.uncertainty, leftOut },
    withheld: stated.withheld,
    notes: [
      ...notes,
      ...choice,
      stated.withheld ? `The worst error is withheld: ${stated.withheld}.` : leftOutText(leftOut),
    ],
    warnings: [...warnings, ...fitWarnings(prepared, fit)],
  };
}

export const fitRecording = async (tables: Tables, options: RecordingOptions): Promise<FitReport> =>
  reportOn(await prepareRecording(tables, { ...options, withGyro: true }));
