import { isPlumblineError, PlumblineError } from '../errors';
import { alignTo, MOULDED_FACES_DEG, weighAlignment, type Anchor } from './alignment';
import { fitModel, type Fit } from './fit';
import { UNSURVEYED, type Survey } from './fixture';
import { CUBIC_ELLIPSOID, evaluate, MODELS, type Model } from './models';
import { anglesOf, FLAT, gravityAt, POSE_SETS, SIDE, type Angles, type PoseSetName } from './poses';
import { best, largest, sum } from './statistics';
import { errorPredictor } from './uncertainty';
import { angleDeg, centroid, normalise, RAD_PER_DEG, transform, type Vec3 } from './vector';

/** A pose this far from its drawing is some other pose. */
const MAX_POSE_ERROR_DEG = 8;
const MAX_SEATING_ERROR_DEG = 2;
/** The cubic terms must win by this much, or chance alone would often let them in. */
const CUBIC_MARGIN = 0.85;
/** Only gives the fit a scale: its uncertainty comes from the residuals. */
const NOMINAL_NOISE_G = 1e-4;

/** One mean from the probe unit, in the product's axes and roughly in g. */
export interface SurveyReading {
  /** `free`, `flat`, `side`, a fit pose's number, or `check1`, `check2`, … */
  label: string;
  u: Vec3;
}

export interface SurveyOptions {
  poseSet: PoseSetName;
  /** The check poses, if they were seated too. */
  checks?: Angles[];
  /** The standard uncertainty of each reference face. The default suits a moulded housing. */
  facesDeg?: number;
  surveyedAt: Date;
}

interface Seat {
  label: string;
  nominal: Vec3;
  directions: Vec3[];
  mean: Vec3;
}

const asDrawn = ({ nominal, mean }: Seat): Anchor => ({ nominal, found: mean, uncertaintyDeg: UNSURVEYED.poseDeg });

const refuse = (reason: string): PlumblineError =>
  new PlumblineError('undetermined', `The survey cannot be used: ${reason}.`);

/** Measures a fixture's true angles with no reference instrument: lengths calibrate the probe, and it measures the rest. */
export function surveyFixture(readings: SurveyReading[], options: SurveyOptions): Survey {
  const { poseSet, checks = [], facesDeg = MOULDED_FACES_DEG, surveyedAt } = options;
  const drawn = new Map<string, Angles>([
    ...POSE_SETS[poseSet].map((angles, i): [string, Angles] => [`${i + 1}`, angles]),
    ...checks.map((angles, i): [string, Angles] => [`check${i + 1}`, angles]),
  ]);
  const unknown = readings.find(({ label }) => !drawn.has(label) && !['free', 'flat', 'side'].includes(label));
  if (unknown) throw refuse(`the pose "${unknown.label}" is none of free, flat, side, ${[...drawn.keys()].join(', ')}`);
  const missing = POSE_SETS[poseSet].findIndex((_, i) => !readings.some(({ label }) => label === `${i + 1}`));
  if (missing >= 0) throw refuse(`pose ${missing + 1} of the ${poseSet} was never seated`);

  const { probe, cubic } = calibrateProbe(readings);
  const seatOf = (label: string, nominal: Vec3): Seat[] => {
    const own = readings.filter((reading) => reading.label === label);
    const directions = own.map(({ u }) => normalise(evaluate(probe.calibration.coefficients, u)));
    return own.length ? [{ label, nominal, directions, mean: normalise(centroid(directions)) }] : [];
  };
  const seats = [...drawn].flatMap(([label, angles]) => seatOf(label, gravityAt(angles)));
  const faces = [...seatOf('flat', FLAT), ...seatOf('side', SIDE)];
  const seatingDeg = seatingScatterDeg([...seats, ...faces]);
  requireRightPoses(seats, faces, poseSet);

  const predict = errorPredictor(probe.calibration, probe.uncertainty.covariance);
  const uncertaintyDeg = ({ mean, directions }: Seat): number =>
    Math.hypot(seatingDeg / Math.sqrt(directions.length), predict(mean).tangentialG / Math.SQRT2 / RAD_PER_DEG);
  const measured = faces.length === 2;
  const faceAnchors = faces.map((face) => ({ ...asDrawn(face), uncertaintyDeg: uncertaintyDeg(face) }));
  const { turn, ...alignment } = measured
    ? weighAlignment(faceAnchors, seats.map(asDrawn), facesDeg)
    : alignTo(seats.map(asDrawn));

  return {
    format: 1,
    poseSet,
    surveyedAt: surveyedAt.toISOString(),
    poses: seats.map((seat) => ({
      label: seat.label,
      nominal: drawn.get(seat.label) ?? anglesOf(seat.nominal),
      measured: anglesOf(transform(turn, seat.mean)),
      uncertaintyDeg: uncertaintyDeg(seat),
      seatings: seat.directions.length,
    })),
    seatingDeg,
    alignment: { measured, ...alignment },
    probe: { cubic, poses: readings.length, residualMg: probe.residual.rmsMg },
  };
}

/** Every reading has a length of 1 g, the seated ones too. */
function calibrateProbe(readings: SurveyReading[]): { probe: Fit; cubic: boolean } {
  const observations = readings.map(({ u }) => ({ u, noiseG: NOMINAL_NOISE_G }));
  const fit = (model: Model): Fit => fitModel(model, false, observations, { noise: 'scatter' });
  const linear = fit(MODELS.ellipsoid10);
  try {
    const curved = fit(CUBIC_ELLIPSOID);
    const better = (curved.leaveOneOut?.rmsMg ?? Infinity) < CUBIC_MARGIN * (linear.leaveOneOut?.rmsMg ?? 0);
    if (better) return { probe: curved, cubic: true };
  } catch (error) {
    if (!isPlumblineError(error, 'undetermined')) throw error;
  }
  return { probe: linear, cubic: false };
}

/** Pooled over the poses. With one seating each there is nothing to pool, so the usual figure is assumed. */
function seatingScatterDeg(seats: Seat[]): number {
  const squares = seats.flatMap(({ directions, mean }) =>
    directions.map((direction) => angleDeg(direction, mean) ** 2),
  );
  const freedom = 2 * (squares.length - seats.length);
  return freedom > 0 ? Math.sqrt(sum(squares) / freedom) : UNSURVEYED.seatingDeg;
}

function requireRightPoses(seats: Seat[], faces: Seat[], poseSet: PoseSetName): void {
  for (const { label, directions, mean } of [...seats, ...faces]) {
    const apartDeg = largest(directions.map((direction) => angleDeg(direction, mean)));
    if (!(apartDeg <= MAX_SEATING_ERROR_DEG))
      throw refuse(`one seating of pose ${label} is ${apartDeg.toFixed(1)}° from their mean`);
  }
  const turn = alignTo(seats.map(asDrawn)).turn;
  const offDeg = ({ mean, nominal }: Seat): number => angleDeg(transform(turn, mean), nominal);
  const stray = [best(seats, offDeg), ...faces].find((seat) => offDeg(seat) > MAX_POSE_ERROR_DEG);
  if (stray) {
    const where = `pose ${stray.label} is ${offDeg(stray).toFixed(0)}° from where the ${poseSet} has it`;
    throw refuse(`${where}. Check the order of the poses, and that an axis that points down reads +1 g`);
  }
}
