import type { Scaling } from '../../calibration/calibration';
import { largest, mean, median, quantile } from '../../calibration/maths/statistics';
import { AXES, distance, length, subtract, vec3, type Vec3 } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { counted, figure } from '../../core/voice';
import { spreadRows, type Recording } from '../recording';
import { placesOf, type RecordedCapture } from './captures';
import { MIN_STILL_ROWS } from './still-spans';

// What is wrong with a sensor, by its recording.

/** Of a pose's rows. Noise puts one or two at its highest value, and the end of the range puts many there. */
const LEAST_PINNED = 0.1;
/** An axis that moves this much less than another has not followed the unit. */
const STUCK = 0.06;
const SPREAD_ROWS = 2000;

/** The bits of a range that ends at this count, allowing for a value with its low bits always 0. Null if none does. */
function bitsEndingAt(value: number): number | null {
  const bits = Math.round(Math.log2(Math.abs(value)));
  const short = 2 ** bits - Math.abs(value);
  const isEnd = value < 0 ? short <= 1 : [1, ...(bits === 15 ? [4, 16, 64] : [])].includes(short);
  return bits >= 9 && short >= 0 && isEnd ? bits + 1 : null;
}

interface Peak {
  value: number;
  share: number;
}

function peakOf(recording: Recording, { spans, rows }: RecordedCapture, axis: number, sign: number): Peak {
  const values = spreadRows({ rows: spans[0].to - spans[0].from }, Math.min(rows, 100)).map(
    (i) => sign * recording.reading(spans[0].from + i)[axis],
  );
  const top = largest(values);
  return { value: sign * top, share: values.filter((value) => value === top).length / values.length };
}

function pinnedAt(
  recording: Recording,
  captures: RecordedCapture[],
  scaling: Scaling,
  axis: number,
  sign: number,
): { end: number; pinned: RecordedCapture[] } {
  const means = captures.map(({ mean }) => sign * mean[axis]);
  const top = largest(means);
  const near = captures.filter((_, i) => means[i] > top - 0.05 * scaling.perG);
  const peaks = near.map((capture) => peakOf(recording, capture, axis, sign));
  const end = sign * largest(peaks.map(({ value }) => sign * value));
  const others = spreadRows({ rows: captures.length }, 50)
    .map((i) => captures[i])
    .filter((one) => !near.includes(one));
  const usual = others.length > 0 ? median(others.map((capture) => peakOf(recording, capture, axis, sign).share)) : 1;
  // 1 g is often a power of two as well, and a coarse sensor may rest on it.
  const isEndOfRange = bitsEndingAt(end) !== null && Math.abs(end - scaling.zero[axis]) > 1.3 * scaling.perG;
  const isPinned = ({ value, share }: Peak): boolean =>
    value === end && (isEndOfRange || share > Math.max(LEAST_PINNED, 4 * usual) || (share === 1 && usual < 0.4));
  return { end, pinned: near.filter((_, i) => isPinned(peaks[i])) };
}

/** Leaves out each pose in which an axis was at the end of its range, and says so. */
export function unclipped(
  recording: Recording,
  captures: RecordedCapture[],
  scaling: Scaling,
  warnings: string[],
): RecordedCapture[] {
  const clipped = new Set<RecordedCapture>();
  for (const [axis, name] of AXES.entries())
    for (const sign of [1, -1]) {
      const { end, pinned } = pinnedAt(recording, captures, scaling, axis, sign);
      if (pinned.length === 0 || pinned.length === captures.length) continue;
      for (const capture of pinned) clipped.add(capture);
      warnings.push(
        `Left out ${counted(pinned.length, 'pose')} (${placesOf(pinned)}), because ${name} is saturated there: it is clipped at ${end}. Use a wider range.`,
      );
    }
  if (clipped.size === captures.length)
    throw new PlumblineError('undetermined', `Every pose is saturated. ${warnings.at(-1)}`);
  return captures.filter((capture) => !clipped.has(capture));
}

function sameRowFault([first, ...others]: Vec3[]): string | null {
  if (others.length < MIN_STILL_ROWS || others.some((point) => distance(point, first) > 0)) return null;
  const bits = first.map(bitsEndingAt).find(Boolean);
  const why = bits
    ? `, at the ends of the ${bits}-bit range: the sensor is saturated, or is not being read`
    : ': the sensor is stuck, or is not being read';
  return `Every row is the same (${first.join(', ')})${why}.`;
}

/** A unit that is turned about one axis alone leaves that axis still too, but then the other two keep to a circle. */
function stuckAxisFault(points: Vec3[]): string | null {
  const onAxis = (axis: number): number[] => points.map((point) => point[axis]);
  const ends = AXES.map((_, axis) => [0.01, 0.99].map((share) => quantile(onAxis(axis), share)));
  const ranges = ends.map(([low, high]) => high - low);
  const copied = AXES.findIndex(
    (_, axis) => ranges[axis] > 0 && points.every((point) => point[axis] === point[(axis + 1) % 3]),
  );
  if (copied >= 0 && points.length > 2)
    return `${AXES[copied]} and ${AXES[(copied + 1) % 3]} are the same in every row. Check the logger.`;
  const stuck = AXES.flatMap((name, axis) => (ranges[axis] < STUCK * largest(ranges) ? [{ name, axis }] : []));
  const middle = vec3((axis) => mean(ends[axis]));
  if (stuck.length === 0 || points.length < 5 || largest(ranges) < 0.1 * length(middle)) return null;
  const radii = points.map((point) =>
    Math.hypot(...subtract(point, middle).filter((_, axis) => axis !== stuck[0].axis)),
  );
  const keepsToCircle = quantile(radii, 0.05) > 0.7 * quantile(radii, 0.95);
  if (keepsToCircle) return null;
  const names = stuck.map(({ name }) => name).join(' and ');
  const near = stuck.map(({ axis }) => figure(middle[axis])).join(' and ');
  return `${names} hardly ${stuck.length > 1 ? 'change' : 'changes'} (about ${near}) however the unit is turned, and may be stuck.`;
}

/** A fault of the sensor that all its rows show; null if there is none. */
export function sensorFault(recording: Recording): string | null {
  const points = spreadRows(recording, SPREAD_ROWS).map(recording.reading);
  return sameRowFault(points) ?? stuckAxisFault(points);
}
