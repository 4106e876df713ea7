import { mean, quantile, sum } from '../calibration/maths/statistics';
import { PlumblineError } from '../errors';
import type { Row } from './cells';
import type { Roles } from './columns';
import type { Column, Layout } from './layout';
import { parseNumber } from './numbers';

const SECONDS_IN = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };
const USUAL_HZ = [5, 2000];

/** The rate that a column of times gives. With no unit in its name, it is the one that makes the rate a usual one. */
function rateIn({ name, mark }: Column, cells: string[]): number | null {
  const times = cells.map((text) => parseNumber(text, mark)).filter(Number.isFinite);
  const steps = times.slice(1).map((time, i) => time - times[i]);
  if (steps.length < 2 || !steps.every((step) => step >= 0) || !(sum(steps) > 0)) return null;
  if (name !== '' && !/time|stamp|^t\b|^t_|^(ms|us|millis|micros|sec\w*)$/i.test(name)) return null;
  // A pause of the logger is no step, but a coarse clock's ticks are.
  const step = mean(steps.filter((one) => one <= 3 * quantile(steps, 0.99)));
  const unit = /(?:^|[^a-z])(s|ms|us|ns)(?:[^a-z]|$)/.exec(name.toLowerCase().replace('µ', 'u'))?.[1];
  if (unit) return 1 / (step * SECONDS_IN[unit as keyof typeof SECONDS_IN]);
  // A column that goes up by one is a count of rows.
  if (step === 1) return null;
  return (
    Object.values(SECONDS_IN)
      .map((seconds) => 1 / (step * seconds))
      .find((hz) => hz >= USUAL_HZ[0] && hz <= USUAL_HZ[1]) ?? null
  );
}

/** Samples a second, from a column of times, or else the rate that such a sensor usually has. The note says which. */
export function rateOf(
  { columns }: Layout,
  head: Row[],
  { xyz }: Roles,
  usualHz: number | undefined,
  notes: string[],
): number {
  for (const [at, column] of columns.entries()) {
    const found =
      column.numeric &&
      !xyz.includes(at) &&
      (column.name !== '' || at === 0) &&
      rateIn(
        column,
        head.map(({ cells }) => cells[at] ?? ''),
      );
    if (!found) continue;
    const rateHz = Number(found.toPrecision(3));
    notes.push(`The times in column ${at + 1} give ${rateHz} samples a second. If that is wrong, give --rate.`);
    return rateHz;
  }
  if (!usualHz)
    throw new PlumblineError('bad-input', 'The file has no column of times. Give its samples a second with --rate.');
  notes.push(
    `The file has no column of times, so the recipe's ${usualHz} samples a second are assumed. If that is wrong, give --rate.`,
  );
  return usualHz;
}
