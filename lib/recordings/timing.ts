import { mean, median, quantile } from '../calibration/maths/statistics';
import { PlumblineError } from '../core/errors';
import { TIME } from './reading/columns';
import { rowsIn, type Recording, type Span } from './recording';

const SECONDS_IN = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };
const USUAL_HZ = [5, 2000];
const MOST_STEPS = 100_000;
const WINDOW = 50;

/** What a column of times, or a count of samples, says. */
export interface Timing {
  /** Null for a count. */
  rateHz: number | null;
  /** Whether more time passed over these rows than they account for. */
  hasGap(span: Span): boolean;
}

/** With no unit in its name, a column's is the one that makes the rate a usual one. */
function rateFor(name: string, step: number): number | null {
  if (!TIME.test(name)) return null;
  const said = name.toLowerCase().replace(/[µμ]/, 'u').replace('millis', ' ms ').replace('micros', ' us ');
  const unit = /(?:^|[^a-z])(s|ms|us|ns)(?:[^a-z]|$)/.exec(said)?.[1];
  if (unit) return 1 / (step * SECONDS_IN[unit as keyof typeof SECONDS_IN]);
  // A column that goes up by one is a count of rows.
  if (step === 1) return null;
  const rates = Object.values(SECONDS_IN).map((seconds) => 1 / (step * seconds));
  return rates.find((hz) => hz >= USUAL_HZ[0] && hz <= USUAL_HZ[1]) ?? null;
}

export function timingOf({ rows, time, layout, roles }: Recording): Timing | null {
  if (!time || roles.time === undefined) return null;
  const steps = rowsIn({ from: 1, to: Math.min(rows, MOST_STEPS) })
    .map((row) => time(row) - time(row - 1))
    .filter((step) => step >= 0);
  const windows = Array.from({ length: Math.ceil(steps.length / WINDOW) }, (_, i) =>
    steps.slice(WINDOW * i, WINDOW * (i + 1)),
  );
  const rough = median(windows.map(mean)) || mean(steps);
  // A coarse clock's ticks, and a port's bursts, make the steps uneven with nothing lost.
  const unevenness = quantile(
    steps.map((step) => Math.abs(step - rough)),
    0.98,
  );
  const slack = Math.max(0.6 * rough, 2 * unevenness);
  const step = mean(steps.filter((one) => one <= rough + slack));
  if (!(step > 0)) return null;
  return {
    rateHz: rateFor(layout.columns[roles.time].name, step),
    hasGap: (span) => rowsIn(span).some((row) => row > 0 && !(Math.abs(time(row) - time(row - 1) - step) <= slack)),
  };
}

export const timedNote = ({ roles }: Recording, rateHz: number): string =>
  `The times in column ${(roles.time ?? 0) + 1} give ${rateHz} samples a second. If that is wrong, give --rate.`;

/** Samples a second, from a column of times, or else the rate that such a sensor usually has. The note says which. */
export function rateOf(recording: Recording, usualHz: number | undefined, notes: string[]): number {
  const found = Number(timingOf(recording)?.rateHz?.toPrecision(3));
  if (found) {
    notes.push(timedNote(recording, found));
    return found;
  }
  if (!usualHz)
    throw new PlumblineError('bad-input', 'The file has no column of times. Give its samples a second with --rate.');
  notes.push(
    `The file has no column of times, so the recipe's ${usualHz} samples a second are assumed. If that is wrong, give --rate.`,
  );
  return usualHz;
}
