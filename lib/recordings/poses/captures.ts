import { median } from '../../calibration/maths/statistics';
import { add, distance, MG_PER_G, scale, subtract, type Vec3 } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { figure } from '../../core/voice';
import { MAX_POSES, quote, tooManyPoses } from '../limits';
import type { Recording, Span } from '../recording';
import { findStillSpans, MAX_BURST_SCATTER_G, MIN_JUMP_G, MIN_STILL_ROWS, type StillSpans } from './still-spans';

/** No working sensor at rest scatters by more than this. */
const NEVER_STILL_G = 0.04;
const SHAKY_G = 0.02;
/** A still stretch scatters about as much as neighbouring rows differ, or a few times more behind a filter. */
const SMOOTH_RATIO = 6;
/** Rows that differ by more than this from one to the next are separate poses. */
const POSE_STEP_G = 0.01;
/** More poses than anyone places by hand. */
const MANY_POSES = 300;
const SAME_POSE_G = 0.004;
const SAME_TEMPERATURE_C = 0.5;

/** One still pose of a recording. */
export interface RecordedCapture {
  line: number;
  place: string;
  label: string;
  spans: Span[];
  rows: number;
  /** In the file's own units. */
  mean: Vec3;
  /** Of the rows about the mean, on each axis. */
  scatter: number;
  truth: Vec3 | null;
  temperatureC: number | undefined;
}

export type RowKind = 'samples' | 'poses';

export const firstTen = (names: string[]): string =>
  names.slice(0, 10).join(', ') + (names.length > 10 ? ` and ${names.length - 10} more` : '');

export const placesOf = (captures: RecordedCapture[]): string =>
  firstTen([...new Set(captures.map(({ label, place }) => (label ? quote(label) : place)))]);

function average(spans: Span[], at: (row: number) => Vec3): Vec3 {
  const origin = at(spans[0].from);
  let total: Vec3 = [0, 0, 0];
  let count: number = 0;
  for (const { from, to } of spans)
    for (let row = from; row < to; row++, count++) total = add(total, subtract(at(row), origin));
  return add(origin, scale(total, 1 / count));
}

export function captureOf(recording: Recording, spans: Span[], label: string = ''): RecordedCapture {
  const { reading, truth, temperatureC } = recording;
  const mean = average(spans, reading);
  let squares = 0;
  let rows = 0;
  for (const { from, to } of spans)
    for (let row = from; row < to; row++, rows++) squares += distance(reading(row), mean) ** 2;
  return {
    line: recording.line(spans[0].from),
    place: recording.place(spans[0].from),
    label,
    spans,
    rows,
    mean,
    scatter: Math.sqrt(squares / rows / 3),
    truth: truth && average(spans, truth),
    temperatureC: temperatureC ? average(spans, (row) => [temperatureC(row), 0, 0])[0] : undefined,
  };
}

function eachRow(recording: Recording): RecordedCapture[] {
  if (recording.rows > MAX_POSES) {
    throw new PlumblineError(
      'too-large',
      `The file has ${recording.rows} rows, which is over the limit of ${MAX_POSES} poses.`,
    );
  }
  const groups = recording.labelled.length ? recording.labelled : [{ from: 0, to: recording.rows, label: '' }];
  return groups.flatMap(({ from, to, label }) =>
    Array.from({ length: to - from }, (_, i) => captureOf(recording, [{ from: from + i, to: from + i + 1 }], label)),
  );
}

/** A knock parts one pose into two spans. They are joined again, so that the pose does not count twice. */
function joined(recording: Recording, spans: Span[], perG: number, label?: string): RecordedCapture[] {
  const groups: { first: RecordedCapture; spans: Span[] }[] = [];
  for (const span of spans) {
    const capture = captureOf(recording, [span], label);
    const last = groups.at(-1);
    const same =
      last &&
      distance(last.first.mean, capture.mean) < SAME_POSE_G * perG &&
      Math.abs((last.first.temperatureC ?? 0) - (capture.temperatureC ?? 0)) < SAME_TEMPERATURE_C;
    if (same) last.spans.push(span);
    else groups.push({ first: capture, spans: [span] });
  }
  return groups.map((group) => (group.spans.length === 1 ? group.first : captureOf(recording, group.spans, label)));
}

/** A label that covers a still stretch is taken whole, as its author meant. Otherwise the still parts of it are. */
function byLabel(
  recording: Recording,
  { spans, floorG }: StillSpans,
  perG: number,
  warnings: string[],
): RecordedCapture[] {
  const moving = new Set<string>();
  let next = 0;
  const captures = recording.labelled.flatMap((group) => {
    const whole = captureOf(recording, [group], group.label);
    if (whole.scatter <= 2 * floorG * perG && whole.rows >= 5 && group.label !== '') return whole;
    while (spans[next]?.to <= group.from) next++;
    const inside: Span[] = [];
    for (let i = next; spans[i]?.from < group.to; i++) {
      inside.push({ from: Math.max(spans[i].from, group.from), to: Math.min(spans[i].to, group.to) });
    }
    const parts = inside.filter(({ from, to }) => to - from >= MIN_STILL_ROWS);
    if (parts.length === 0 && group.label !== '') moving.add(group.label);
    return joined(recording, parts, perG, group.label);
  });
  if (moving.size > 0)
    warnings.push(`Left out, because the unit was not still: ${[...moving].slice(0, 10).map(quote).join(', ')}.`);
  return captures;
}

/** A few rows for each pose, with a prompt or a file's end between them, are too few to search. Null if it is not so. */
function parted(recording: Recording, perG: number): RecordedCapture[] | null {
  const { breaks, rows, labelled } = recording;
  const spans = [0, ...breaks].map((from, i) => ({ from, to: breaks[i] ?? rows }));
  const usualRows = median(spans.map(({ from, to }) => to - from));
  if (breaks.length === 0 || breaks.length > MANY_POSES || usualRows < 2 || usualRows > 2 * MIN_STILL_ROWS) return null;
  const labelOf = (span: Span): string | undefined => labelled.find(({ to }) => to > span.from)?.label;
  const captures = spans.map((span) => captureOf(recording, [span], labelOf(span)));
  const jumps = captures.filter(({ mean }, i) => i > 0 && distance(mean, captures[i - 1].mean) > MIN_JUMP_G * perG);
  const areStill = captures.every(({ scatter }) => scatter < MAX_BURST_SCATTER_G * perG);
  return areStill && jumps.length > 0.6 * breaks.length ? captures : null;
}

function neverStill({ floorG }: StillSpans): PlumblineError {
  const shaken = Number.isFinite(floorG) && floorG > NEVER_STILL_G;
  const why = shaken ? `: even its quietest rows scatter by ${figure(MG_PER_G * floorG)} mg` : ' for long enough';
  const advice = `Rest the unit for at least ${MIN_STILL_ROWS} rows in each pose. If each row is a pose, say --rows poses. A compass need not rest: say --sensor magnetometer.`;
  return new PlumblineError('undetermined', `The recording was never still${why}. ${advice}`);
}

/** The still poses of a recording, and whether its rows were taken as samples or as poses. */
export function findCaptures(
  recording: Recording,
  perG: number,
  given: RowKind | undefined,
  warnings: string[],
): { rows: RowKind; captures: RecordedCapture[] } {
  if (given === 'poses') return { rows: given, captures: eachRow(recording) };
  const bursts = parted(recording, perG);
  if (bursts) return { rows: 'samples', captures: bursts };
  const still = findStillSpans(recording, perG);
  const { spans, floorG, stepG, driftingShare, heldG } = still;
  const quiet = spans.length > 0 && floorG <= NEVER_STILL_G;
  const listLike =
    recording.rows < 4 * MIN_STILL_ROWS ||
    (stepG > POSE_STEP_G && recording.rows <= MAX_POSES) ||
    (floorG > SMOOTH_RATIO * stepG && recording.rows < 1000 && floorG > 0.2);
  if (!given && !quiet && listLike) {
    const path = recording.rows >= MANY_POSES || (recording.rows >= 4 * MIN_STILL_ROWS && stepG < 4 * POSE_STEP_G);
    if (path && !recording.truth) {
      warnings.push(
        `If these ${recording.rows} rows are samples, the unit was never still. If each is a pose, say --rows poses.`,
      );
    }
    return { rows: 'poses', captures: eachRow(recording) };
  }
  if (!quiet) throw neverStill(still);

  if (floorG > SHAKY_G || (stepG > 0 && floorG > SMOOTH_RATIO * stepG) || driftingShare > 0.75) {
    warnings.push(
      `The unit may never have been still: its quietest rows scatter by ${figure(MG_PER_G * floorG)} mg, or drift. Do not trust this fit.`,
    );
  }
  if (heldG)
    warnings.push(
      `Most poses scatter by about ${figure(MG_PER_G * heldG)} mg, as in a hand, and the quietest by ${figure(MG_PER_G * floorG)} mg. Poses on a table give a better fit.`,
    );
  const captures = recording.labelled.length
    ? byLabel(recording, still, perG, warnings)
    : joined(recording, spans, perG);
  if (captures.length === 0) throw neverStill(still);
  if (captures.length > MAX_POSES) throw tooManyPoses();
  return { rows: 'samples', captures };
}
