import { phrase, type Phrase } from '../core/phrase';
import type { Measurement, Outcome } from '../records/run';
import { describeMeasurement } from '../records/titles';

export interface Verdict {
  outcome: Outcome;
  cause: string | null;
  reason: Phrase | null;
}

export type Limits = [low: number | null, high: number | null];

export const either = (limit: number): Limits => [-limit, limit];
export const atMost = (limit: number): Limits => [null, limit];

function isWithin({ value, low, high, guard }: Omit<Measurement, 'passed'>): boolean {
  if (value === null || !Number.isFinite(value) || (low === null && high === null)) return false;
  return value >= (low ?? -Infinity) + guard && value <= (high ?? Infinity) - guard;
}

/** A figure against its limits, each drawn in by `guardBand` standard uncertainties. */
export function measure(
  name: string,
  value: number,
  unit: string,
  [low, high]: Limits,
  { uncertainty = null, guardBand = 0 }: { uncertainty?: number | null; guardBand?: number } = {},
): Measurement {
  const finite = Number.isFinite(value) && Number.isFinite(uncertainty ?? 0);
  const measurement = finite
    ? { name, value, unit, low, high, uncertainty, guard: guardBand * (uncertainty ?? 0) }
    : { name, value: null, unit, low, high, uncertainty: null, guard: 0 };
  return { ...measurement, passed: isWithin(measurement) };
}

/** The one place where measurements become an outcome. It goes by the figures, not by their `passed` marks. */
export function verdictOf(measurements: Measurement[]): Verdict {
  if (measurements.length === 0) return { outcome: 'error', cause: 'internal', reason: phrase('runs.nothingMeasured') };
  const unknown = measurements.find(({ value }) => !Number.isFinite(value));
  if (unknown) return { outcome: 'error', cause: 'undetermined', reason: describeMeasurement(unknown) };
  const failed = measurements.find((measurement) => !isWithin(measurement));
  if (failed) return { outcome: 'fail', cause: failed.name, reason: describeMeasurement(failed) };
  return { outcome: 'pass', cause: null, reason: null };
}
