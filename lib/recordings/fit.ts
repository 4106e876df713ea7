import { gravityFrom, inReadingUnits, scaleReading, type Calibration, type Scaling } from '../calibration/calibration';
import type { Observation } from '../calibration/fitting/equations';
import { errorSize, fitPoses, type Fit } from '../calibration/fitting/fit';
import { alignmentRad, knownPose } from '../calibration/fixtures/fixture';
import { leftOutText, withLeftOut } from '../calibration/fitting/left-out';
import { matrixOf, needsKnownPoses, type ModelName } from '../calibration/models';
import { sum } from '../calibration/maths/statistics';
import { uncertaintyOf, USUAL_NON_LINEARITY_MG } from '../calibration/fitting/uncertainty';
import { angleDeg, centroid, determinant, distance, length, MG_PER_G, vec3 } from '../calibration/maths/vector';
import { isPlumblineError, PlumblineError } from '../errors';
import { counted, figure } from '../records/titles';
import { findCaptures, type RecordedCapture, type RowKind } from './captures';
import { withTruths } from './known-poses';
import { readRecording, spreadRows, type Recording } from './recording';
import type { FitReport, RecordingOptions } from './report';
import { estimateScaling } from './scale';
import { fitSweep, isOnePose, ONE_POSE_G } from './sweep';
import type { Table } from './table';

const RICHEST_FIRST: Record<'known' | 'free', ModelName[]> = {
  known: ['linear12', 'linear6', 'offset3'],
  free: ['ellipsoid10', 'ellipsoid7', 'sphere4'],
};
/** What a pose's mean is assumed to be good to where the file cannot say. */
const ASSUMED_NOISE_G = 1e-4;
const POOR_FIT_MG = 20;
/** No real sensor is this far from its nominal scale. */
const MAX_RAW_ERROR_G = 0.4;
const MAX_RAW_ANGLE_DEG = 25;

/** A recording's still poses, ready for any model. */
export interface Prepared {
  recording: Recording;
  options: RecordingOptions;
  scaling: Scaling;
  rows: RowKind;
  captures: RecordedCapture[];
  /** It is one pose over a range of temperatures. */
  sweep: boolean;
  notes: string[];
  warnings: string[];
}

const SPREAD_ROWS = 2000;

export function scalingFor(recording: Recording, options: RecordingOptions, warnings: string[]): Scaling {
  const spread = spreadRows(recording, SPREAD_ROWS);
  const estimate = estimateScaling(spread.map(recording.reading), recording.truth && spread.map(recording.truth));
  const stated = options.perG ?? recording.roles.perG;
  const agrees = stated !== null && Math.abs(Math.log(stated / estimate.perG)) < Math.log(1.5);
  if (stated !== null && !agrees)
    warnings.push(`1 g was given as ${stated}, but the readings suggest about ${figure(estimate.perG)}.`);
  return { ...estimate, perG: options.perG ?? (agrees ? stated : estimate.perG) };
}

export const prepareRecording = async (table: Table, options: RecordingOptions): Promise<Prepared> =>
  posesIn(await readRecording(table, options), options, table.warnings);

export function posesIn(recording: Recording, options: RecordingOptions, warnings: string[]): Prepared {
  const notes: string[] = [];
  const spread = spreadRows(recording, SPREAD_ROWS);
  const points = spread.map(recording.reading);
  const scaling = scalingFor(recording, options, warnings);
  if (!options.perG) notes.push(`1 g reads about ${figure(scaling.perG)}.`);
  if (length(scaling.zero) > 0) notes.push(`0 g reads about ${scaling.zero.map(figure).join(', ')}.`);

  const sweep = Boolean(options.thermal) && (options.model ?? 'offset3') === 'offset3' && isOnePose(recording, scaling);
  const whole = { line: recording.line(0), label: '', rows: recording.rows, mean: centroid(points), scatter: 0 };
  const { rows, captures } = sweep
    ? {
        rows: 'samples' as const,
        captures: [
          {
            ...whole,
            truth: recording.truth?.(0) ?? null,
            temperatureC: centroid(spread.map((row) => [recording.temperatureC?.(row) ?? 0, 0, 0]))[0],
          },
        ],
      }
    : findCaptures(recording, scaling.perG, options.rows, warnings);
  if (sweep)
    notes.push(
      `The ${recording.rows} rows are one pose over a range of temperatures, so the offset's drift is fitted.`,
    );
  else if (rows === 'poses') notes.push('Each row is taken as the mean of one pose.');
  else
    notes.push(
      `The ${recording.rows} rows are taken as a stream of samples, with ${counted(captures.length, 'still pose')}.`,
    );
  return {
    recording,
    options,
    scaling,
    rows,
    captures: withTruths(captures, scaling, options, warnings),
    sweep,
    notes,
    warnings,
  };
}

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
  const { captures, scaling, recording, options } = prepared;
  const onePose = captures.every(({ mean }) => distance(mean, captures[0].mean) < ONE_POSE_G * scaling.perG);
  const advice = [
    onePose ? 'The data cannot determine a model: they hold one pose only.' : refusals[refusals.length - 1],
    !captures[0].truth && 'Fewer poses will do if their directions are known: see --poses.',
    recording.roles.temperature && !options.thermal && 'For a temperature sweep, give --thermal.',
  ];
  throw new PlumblineError('undetermined', advice.filter(Boolean).join(' '));
}

function* fitWarnings(
  { captures, scaling, recording, options }: Prepared,
  { calibration, redundancy, residual, suspect }: Fit,
): Generator<string> {
  if (redundancy === 0)
    yield 'There is no redundancy: the fit is exact whatever went wrong, so its residual says nothing. Add poses.';
  if (suspect !== null) {
    const { label, line } = captures[suspect];
    yield `The pose ${label ? `"${label}" ` : ''}at line ${line} disagrees with the others. It is still in the fit: record it again.`;
  }
  if (residual.rmsMg > POOR_FIT_MG) {
    yield `The fit leaves ${figure(residual.rmsMg)} mg RMS. The unit may never have been still, or these are not its readings.`;
  }
  if (recording.roles.temperature && !options.thermal && residual.rmsMg > 1)
    yield 'The temperature column is not used. If it varies, give --thermal.';
  if (captures.some(({ mean }) => Math.abs(length(scaleReading(scaling, mean)) - 1) > MAX_RAW_ERROR_G)) {
    yield 'Some poses are far from 1 g before calibration. Check the columns, and that they have the same units.';
  }
  const turned = captures.some(
    ({ mean, truth }) => truth && angleDeg(scaleReading(scaling, mean), truth) > MAX_RAW_ANGLE_DEG,
  );
  if (needsKnownPoses(calibration.model) && turned) {
    const how = determinant(matrixOf(calibration.coefficients)) < 0 ? 'mirrors the axes' : 'makes up for it';
    yield `A reading points far from its pose, and the fit ${how}. Check the order and the signs of the columns.`;
  }
  if (calibration.model === 'cubic15')
    yield '"matrix" and "offset" leave out the cubic terms. Use "calibration", or plumbline apply.';
}

function describe(
  prepared: Prepared,
  calibration: Calibration,
): Omit<FitReport, 'leaveOneOut' | 'redundancy' | 'weighted' | 'uncertainty' | 'sweep' | 'notes' | 'warnings'> {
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
    };
    return { ...describe(prepared, calibration), ...figures, sweep, notes, warnings: [...warnings, ...limits] };
  }
  const { fit, notes: choice } = options.model
    ? { fit: fitPrepared(prepared, options.model), notes: [] }
    : richestFit(prepared);
  const { leaveOneOut, redundancy, weighted, uncertainty } = fit;
  const figures = { leaveOneOut, redundancy, weighted, uncertainty, sweep: null };
  return {
    ...describe(prepared, fit.calibration),
    ...figures,
    notes: [...notes, ...choice, leftOutText(uncertainty.leftOut ?? [])],
    warnings: [...warnings, ...fitWarnings(prepared, fit)],
  };
}

export const fitRecording = async (table: Table, options: RecordingOptions): Promise<FitReport> =>
  reportOn(await prepareRecording(table, options));
