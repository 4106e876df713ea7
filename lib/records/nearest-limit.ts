import { best } from '../calibration/maths/statistics';
import type { Measurement } from './run';

/** How much of what its limits allow a measurement takes: 1 is on the limit, less its guard band. */
function shareUsed({ value, low, high, guard }: Measurement): number {
  if (value === null) return Infinity;
  if (low !== null && high !== null) return Math.abs(2 * value - low - high) / Math.max(0, high - low - 2 * guard);
  if (high !== null) return value / Math.max(0, high - guard);
  return low === null ? NaN : (low + guard) / Math.max(0, value);
}

/** The measurement that came nearest to failing, or that failed by most. */
export function nearestLimit(measurements: Measurement[]): { measurement: Measurement; share: number } | null {
  const failed = measurements.filter(({ passed }) => !passed);
  const shares = (failed.length > 0 ? failed : measurements)
    .map((measurement) => ({ measurement, share: shareUsed(measurement) }))
    .filter(({ share }) => !Number.isNaN(share));
  return shares.length === 0 ? null : best(shares, ({ share }) => Math.min(share, Number.MAX_VALUE));
}
