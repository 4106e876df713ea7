import { mean, quantile, smallest, standardDeviation } from '../../calibration/maths/statistics';
import { distance, length, normalise, RAD_PER_DEG, type Vec3 } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { capitalise } from '../../core/voice';
import { columnTitles } from '../reading/columns';
import { HEAD_ROWS } from '../reading/table';
import { spreadRows, type Recording } from '../recording';
import { MIN_STILL_ROWS } from './still-spans';

// Columns named pitch and roll may be a jig's angles, which are the truth, or the unit's own estimate, which is not.

const LOOKED_AT = 2000;
/** Neighbouring rows that differ by less than this share of their size are of one pose. */
const SAME_POSE = 0.01;
/** No jig, and no raw sensor, is as good as this. */
const AGREES_DEG = 0.05;
const LEAST_LENGTH_ERROR = 0.002;

/** Whether the angles change from row to row while the unit lies still. A jig's do not. */
function flicker({ rows, reading }: Recording, truth: (row: number) => Vec3): boolean {
  const resting = spreadRows({ rows: rows - 1 }, LOOKED_AT).filter(
    (row) => distance(reading(row), reading(row + 1)) < SAME_POSE * length(reading(row)),
  );
  const moved = resting.filter((row) => distance(truth(row), truth(row + 1)) > 0);
  return resting.length >= MIN_STILL_ROWS && moved.length > resting.length / 4;
}

/** Whether they are the raw readings' own direction, in any order and sign, though the readings' length is far from true. */
function followReadings(recording: Recording, truth: (row: number) => Vec3): boolean {
  const rows = spreadRows(recording, LOOKED_AT);
  const sizes = (vector: Vec3): number[] =>
    normalise(vector)
      .map(Math.abs)
      .sort((a, b) => a - b);
  const offsDeg = rows.map((row) => {
    const [read, said] = [recording.reading(row), truth(row)].map(sizes);
    // Some programs take each angle from one axis and the level, so only one of them need match.
    return (
      smallest(read.flatMap((part) => said.map((other) => Math.abs(Math.asin(part) - Math.asin(other))))) / RAD_PER_DEG
    );
  });
  const lengths = rows.map((row) => length(recording.reading(row)));
  const lengthError = standardDeviation(lengths) / mean(lengths);
  const isExact = rows.every((row) => Number.isInteger(Math.round(1e6 * truth(row)[0]) / 1e6));
  return rows.length >= 4 && !isExact && lengthError > LEAST_LENGTH_ERROR && quantile(offsDeg, 0.8) < AGREES_DEG;
}

/** The recording with its angles if they can be a jig's, and without them if not. It says which columns are the truth. */
export function withTrueAngles(
  recording: Recording,
  given: 'truth' | 'ignore' | undefined,
  notes: string[],
  warnings: string[],
): Recording {
  const { truth, roles, layout, rows } = recording;
  if (!truth) return recording;
  const titles = columnTitles(layout, roles.truth ?? [roles.angles?.pitch ?? 0, roles.angles?.roll ?? 0]);
  const ignored = (why: string): Recording => {
    warnings.push(`${titles} are not used: ${why}`);
    return { ...recording, truth: null };
  };
  let missing = 0;
  let first = 0;
  if (!roles.truth)
    for (let row = rows - 1; row >= 0; row--) if (truth(row).some(Number.isNaN) && ++missing) first = row;
  if (missing > 0 && (given || (missing < rows / 4 && rows < HEAD_ROWS)))
    throw new PlumblineError(
      'bad-input',
      `${capitalise(recording.place(first))}: ${titles} must both hold numbers. If they are not needed, give --angles ignore.`,
    );
  if (missing > 0) return ignored(`${missing} of the ${rows} rows lack them.`);
  if (!roles.truth && !given && (flicker(recording, truth) || followReadings(recording, truth)))
    return ignored("they follow the readings, as a unit's own estimates do. If they are a jig's, give --angles truth.");
  notes.push(
    `${titles} are taken as the truth.${roles.truth || given ? '' : " If they are the unit's own, give --angles ignore."}`,
  );
  return recording;
}
