import { gravityFrom, inReadingUnits, type Calibration } from '../../calibration/calibration';
import { SAME_AXES } from '../../calibration/frames';
import { fitBias, stillRatesOf, usualScatter, type StillRates } from '../../calibration/gyroscope/bias';
import {
  fitGyroscope,
  gyroCalibration,
  TURN_FAULTS,
  type GyroOptions,
  type GyroPose,
  type Gyroscope,
  type GyroTurn,
  type TurnFault,
} from '../../calibration/gyroscope/gyroscope';
import { best, largest, median, smallest } from '../../calibration/maths/statistics';
import {
  AXES,
  determinant,
  length,
  mat3,
  normalise,
  RAD_PER_DEG,
  scale,
  subtract,
  type Mat3,
  type Vec3,
} from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { figure } from '../../core/voice';
import { captureOf, firstTen, type RecordedCapture } from '../poses/captures';
import type { Prepared } from '../prepare';
import { columnTitles } from '../reading/columns';
import { rowsIn, spreadRows, type Recording, type Span } from '../recording';
import { timedNote, timingOf, type Timing } from '../timing';
import type { RecordedGyro } from './gyro-report';
import { nominalScale, roughMatrix, wholeTurns, type Rates } from './gyro-scale';

// A recording's gyroscope, from its still poses and the rows between them.

const MOST_TURNS = 150;
const MOST_TURN_ROWS = 20_000;
const LEAST_TURN_ROWS = 3;
const MOST_STILL_ROWS = 500;
const HALVES = 8;
const SWEEP_PIECES = 200;
/** How well a pose's direction is taken to be known, until the misses say. */
const REST_RAD = 0.05 * RAD_PER_DEG;
/** Rows at an axis's highest value that show the end of its range. */
const CLIPPED_ROWS = 4;
const FAULTS: Record<TurnFault, string> = {
  lost: 'samples are missing',
  clipped: 'the gyroscope was clipped',
  long: 'they took too long',
  disagrees: 'they disagree with the others, as they do when samples are lost',
};

/** The ends of each axis's range, where the rows show them. */
function clippedValues(turns: Vec3[][], scatter: Vec3): number[][] {
  const all = turns.flat();
  return AXES.map((_, axis) =>
    [largest, smallest].flatMap((endOf) => {
      const values = all.map((rate) => rate[axis]);
      const end = endOf(values);
      const pinned = (rates: Vec3[]): boolean =>
        rates.some(
          (_, i) =>
            i >= CLIPPED_ROWS - 1 && rates.slice(i - CLIPPED_ROWS + 1, i + 1).every((rate) => rate[axis] === end),
        );
      return Math.abs(end - median(values)) > 100 * scatter[axis] && scatter[axis] > 0 && turns.some(pinned)
        ? [end]
        : [];
    }),
  );
}

const isRead = (reading: Vec3): boolean => !reading.some(Number.isNaN);

const ratesIn = ({ from, to }: Span, rate: Rates): Vec3[] =>
  spreadRows({ rows: to - from }, MOST_STILL_ROWS)
    .map((i) => rate(from + i))
    .filter(isRead);

/** A gyroscope still sees the hand where the accelerometer no longer does, so only the quietest half of a pose is its rest. */
function quietestPart(recording: Recording, rate: Rates, { spans, label }: RecordedCapture): RecordedCapture {
  const { from, to } = best(spans, (span) => span.to - span.from);
  const size = Math.min(MOST_STILL_ROWS, Math.ceil((to - from) / 2));
  const halves = spreadRows({ rows: to - from - size + 1 }, HALVES).map((i) => ({
    from: from + i,
    to: from + i + size,
  }));
  return captureOf(recording, [best(halves, (half) => -length(stillRatesOf(ratesIn(half, rate)).scatter))], label);
}

/** A pose's direction is the mean of its rows, so a row's rotation counts by how many of them it parts from the other pose. */
const sharesBetween = (first: Span, second: Span): number[] =>
  rowsIn({ from: first.from, to: second.to }).map((row) =>
    Math.min(
      1,
      (row - first.from + 0.5) / (first.to - first.from),
      (second.to - row - 0.5) / (second.to - second.from),
    ),
  );

/** One pose over a range of temperatures, in pieces that each have one. */
const piecesOf = (recording: Recording): RecordedCapture[] =>
  spreadRows(recording, SWEEP_PIECES).map((from, i, all) =>
    captureOf(recording, [{ from, to: all[i + 1] ?? recording.rows }]),
  );

function clockOf({ recording, options, notes }: Prepared, timing: Timing | null): Gyroscope['clock'] {
  if (options.rate) return { source: 'given', rateHz: options.rate };
  if (!timing?.rateHz) return null;
  notes.push(timedNote(recording, Number(timing.rateHz.toPrecision(5))));
  return { source: 'file', rateHz: timing.rateHz };
}

function tell({ fitted, turns }: Gyroscope, isScaled: boolean, cause: string): string[] {
  const leftOut = TURN_FAULTS.flatMap((fault) => {
    const names = turns.filter((turn) => turn.leftOut === fault).map(({ from, to }) => `${from} to ${to}`);
    return names.length > 0 ? [`Turns left out, because ${FAULTS[fault]}: ${firstTen(names)}.`] : [];
  });
  const unscaled = isScaled ? '' : " Its rates stay in the file's own units, which may not be rad/s.";
  if (fitted === 'bias') return [...leftOut, `Only the gyroscope's bias is fitted: ${cause}.${unscaled}`];
  return fitted === 'scale'
    ? [...leftOut, `Only the gyroscope's bias, and one scale for all its axes, are fitted: ${cause}.`]
    : leftOut;
}

/** Null for a recording that has no gyroscope, or none with readings in its still poses. */
export function gyroOf(prepared: Prepared, accelerometer: Calibration): RecordedGyro | null {
  const { recording, options, notes, warnings } = prepared;
  const captures = prepared.sweep ? piecesOf(recording) : prepared.captures;
  const { rate, roles, breaks } = recording;
  if (!rate || !roles.gyro) return null;
  const asked = Boolean(options.gyroColumns ?? options.rate);
  const isStream = prepared.rows === 'samples' && !prepared.sweep;
  const sampled = captures
    .map((capture) => (isStream ? quietestPart(recording, rate, capture) : capture))
    .map((capture) => ({ capture, rates: ratesIn(capture.spans[0], rate) }))
    .filter(({ rates }) => rates.length > 0);
  if (sampled.length === 0) {
    if (asked) throw new PlumblineError('bad-input', "The gyroscope's columns hold no numbers in the still poses.");
    return null;
  }
  const timing = timingOf(recording);
  const clock = isStream ? clockOf(prepared, timing) : null;
  const periodS = 1 / (clock?.rateHz ?? NaN);
  const raws = sampled.map(({ rates }) => stillRatesOf(rates));
  const [rawBias] = fitBias(raws, null).sets;
  const turningAt: Rates = (row) => subtract(rate(row), rawBias);

  const rests = sampled.slice(0, isStream ? MOST_TURNS + 1 : 0).map(({ capture }) => capture.spans[0]);
  const between = rests.slice(1).map(({ to }, i) => ({ from: rests[i].from, to }));
  const read = between.map((span) => (span.to - span.from > MOST_TURN_ROWS ? null : rowsIn(span).map(rate)));
  const ends = clippedValues(
    read.map((rates) => rates?.filter(isRead) ?? []),
    usualScatter(raws),
  );
  const faults = between.map(({ from, to }, i): TurnFault | null => {
    const rates = read[i];
    if (!rates) return 'long';
    const hasGap = timing?.hasGap({ from: from + 1, to }) ?? breaks.some((row) => row > from && row < to);
    if (hasGap || rests[i + 1].from - rests[i].to < LEAST_TURN_ROWS || !rates.every(isRead)) return 'lost';
    return rates.some((one) => one.some((value, axis) => ends[axis].includes(value))) ? 'clipped' : null;
  });

  const gravityAt: Rates = (row) =>
    normalise(gravityFrom(accelerometer, recording.reading(row), recording.temperatureC?.(row)));
  const whole = clock && wholeTurns(recording, turningAt, periodS);
  const rough =
    clock &&
    (whole ??
      roughMatrix(
        between.filter((_, i) => !faults[i]),
        gravityAt,
        turningAt,
        periodS,
      ));
  const perRad = rough
    ? nominalScale(roles.gyro.perRad, 1 / Math.cbrt(Math.abs(determinant(rough))))
    : (roles.gyro.perRad ?? 1);
  const scaled = (rates: Vec3[]): Vec3[] => rates.map((one) => scale(one, 1 / perRad));
  const poses = sampled.map(({ capture: { place, mean, temperatureC }, rates }): GyroPose => ({
    name: place,
    rest: { gravity: normalise(gravityFrom(accelerometer, mean, temperatureC)), noiseRad: REST_RAD, shifts: [] },
    still: stillRatesOf(scaled(rates), temperatureC),
  }));
  const turns = faults.map((fault, i): GyroTurn => ({
    from: poses[i],
    to: poses[i + 1],
    rates: scaled(read[i] ?? []),
    shares: read[i] ? sharesBetween(rests[i], rests[i + 1]) : [],
    fault,
  }));
  const start = rough ? mat3((row, column) => rough[row][column] * perRad) : undefined;
  const stills = poses.map(({ still }) => still);
  const settings: GyroOptions = {
    scaling: { zero: [0, 0, 0], perG: perRad, axes: SAME_AXES },
    frame: accelerometer.frame,
    clock,
    thermal: accelerometer.thermal,
    noise: 'scatter',
    start,
    orScale: true,
  };
  const gyro =
    whole && start
      ? byWholeTurns(stills, start, settings)
      : fitGyroscope(stills, rough ? turns : turns.filter(({ fault }) => fault), settings);

  const why = !isStream
    ? 'the recording has no turns'
    : !clock
      ? 'its scale needs the sample rate, so give --rate'
      : rough || faults.filter((fault) => !fault).length < 2
        ? 'the turns do not determine more. Record turns about all three axes'
        : 'its readings do not follow the turns. Check its columns';
  notes.push(
    `${columnTitles(recording.layout, roles.gyro.at)} are taken as a gyroscope${rough ? `, whose 1 rad/s reads about ${figure(perRad)}` : ''}.`,
  );
  if (whole) notes.push('The rows labelled as rotations are each taken as one whole turn about their axis.');
  if (gyro.fitted !== 'bias') notes.push("An error in the sample rate is an error in the gyroscope's scale.");
  (asked ? warnings : notes).push(...tell(gyro, gyro.fitted !== 'bias' || roles.gyro.perRad !== null, why));
  return { ...gyro, ...inReadingUnits(gyro.calibration), columns: roles.gyro.at.map((at) => at + 1), asked };
}

/** Three whole turns give the nine terms exactly, with nothing to spare. Each is taken to be right to 1°. */
function byWholeTurns(stills: StillRates[], matrix: Mat3, options: GyroOptions): Gyroscope {
  const { uncertainty, ...rest } = fitGyroscope(stills, [], options);
  const assumed = matrix.flat().map(() => 1 / 360);
  const { calibration, sigmas } = gyroCalibration(matrix, assumed, fitBias(stills, options.thermal), options);
  const leftOut = [
    'any error in the whole turns, or in the clock that timed the samples',
    ...uncertainty.leftOut.slice(1),
  ];
  return { ...rest, calibration, fitted: 'matrix', uncertainty: { coefficients: sigmas, worstPercent: null, leftOut } };
}
