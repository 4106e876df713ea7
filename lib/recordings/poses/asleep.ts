import { largest, median, rms, sum } from '../../calibration/maths/statistics';
import { AXES, centroid, distance, length } from '../../calibration/maths/vector';
import { counted } from '../../core/voice';
import { isBlank, rowsIn, spreadRows, type Recording, type Span } from '../recording';

// A logger whose sensor sleeps writes zeros, or its last row again and again. Such rows look stiller than any pose.

const GLANCE_ROWS = 20;
const GLANCES = 400;
/** Of the span of all the readings. */
const QUIET = 0.01;

/** The same recording without some of its rows, which must be in order. */
function without(recording: Recording, dropped: Span[]): Recording {
  const kept = new Int32Array(recording.rows - sum(dropped.map(({ from, to }) => to - from)));
  const cuts: number[] = [];
  for (let row = 0, next = 0, count = 0; row < recording.rows;) {
    if (dropped[next]?.from === row) {
      row = dropped[next++].to;
      cuts.push(count);
    } else kept[count++] = row++;
  }
  const newRowOf = (old: number): number => {
    let low = 0;
    for (let high = kept.length; low < high;) {
      const middle = (low + high) >> 1;
      if (kept[middle] < old) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const mapped =
    <T>(at: (row: number) => T) =>
    (row: number) =>
      at(kept[row]);
  const { reading, line, place, truth, temperatureC, rate, time, labelled, breaks } = recording;
  return {
    ...recording,
    rows: kept.length,
    reading: mapped(reading),
    line: mapped(line),
    place: mapped(place),
    truth: truth && mapped(truth),
    temperatureC: temperatureC && mapped(temperatureC),
    rate: rate && mapped(rate),
    time: time && mapped(time),
    labelled: labelled
      .map(({ label, from, to }) => ({ label, from: newRowOf(from), to: newRowOf(to) }))
      .filter(({ from, to }) => to > from),
    breaks: [...new Set([...breaks.map(newRowOf), ...cuts])]
      .filter((row) => row > 0 && row < kept.length)
      .sort((a, b) => a - b),
    repeats: [],
  };
}

/** Whether the sensor, when it is awake and at rest, flickers by more than a count. One that does not repeats itself. */
function flickers(awake: Recording): boolean {
  const glances = spreadRows({ rows: Math.max(0, awake.rows - GLANCE_ROWS) }, GLANCES).map((from) =>
    rowsIn({ from, to: from + GLANCE_ROWS }).map(awake.reading),
  );
  const size = largest(glances.map(([first]) => distance(first, glances[0][0])));
  const noisy = glances.filter((readings) => {
    const [x, y, z] = AXES.map((_, axis) => new Set(readings.map((reading) => reading[axis])).size);
    const middle = centroid(readings);
    const scatter = rms(readings.map((reading) => distance(reading, middle)));
    // In a slow turn the readings change too, but they do not come back.
    const wander = distance(centroid(readings.slice(0, GLANCE_ROWS / 2)), centroid(readings.slice(GLANCE_ROWS / 2)));
    return median([x, y, z]) >= 3 && scatter < QUIET * Math.max(size, length(middle)) && wander < scatter;
  });
  return noisy.length > glances.length / 10;
}

function leftOut(recording: Recording, spans: Span[], what: string): string[] {
  const rows = sum(spans.map(({ from, to }) => to - from));
  const from = spans.length > 0 && recording.place(spans[0].from);
  return from ? [`Left out ${counted(rows, 'row')} ${what}, from ${from}: the sensor may have been asleep.`] : [];
}

export function whileAwake(recording: Recording, warnings: string[]): Recording {
  const { repeats, reading, rows } = recording;
  const blanks = repeats.filter(({ from }) => isBlank(reading(from)));
  if (repeats.length === 0 || repeats[0].to - repeats[0].from === rows) return recording;
  const awake = without(recording, repeats);
  const held =
    repeats.length > blanks.length && flickers(awake) ? repeats.filter(({ from }) => !isBlank(reading(from))) : [];
  if (held.length + blanks.length === 0) return recording;
  warnings.push(
    ...leftOut(recording, blanks, `of ${blanks.length > 0 && reading(blanks[0].from)[0] === 0 ? 'zeros' : 'all ones'}`),
    ...leftOut(recording, held, 'that repeat one reading'),
  );
  const kept = held.length + blanks.length === repeats.length ? awake : without(recording, blanks);
  return kept.rows > 0 ? kept : recording;
}
