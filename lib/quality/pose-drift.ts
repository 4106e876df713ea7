import { z } from 'zod';
import { best, median } from '../calibration/maths/statistics';
import { distance, MG_PER_G, RAD_PER_DEG, vec3, type Vec3 } from '../calibration/maths/vector';
import type { Residual } from '../records/run';

/** A fixture's first units after a survey are its baseline; its latest are compared with them. */
export const BASELINE_UNITS = 50;
export const RECENT_UNITS = 20;
/** In standard errors. It is tested after every unit on every pose, so it must be far out. */
const ALARM_SCORE = 6;
/** Less than this is not worth a survey, however sure it is. */
const MIN_SHIFT_MG = 1;
/** The median distance of a round two-dimensional scatter, in sigmas. A seating errs in the two directions across gravity. */
const MEDIAN_RADIUS = 1.177;
/** A median is this much less precise than a mean. In return, one bad unit cannot move it. */
const MEDIAN_PENALTY = 1.253;

export const driftSchema = z.object({
  poses: z.array(z.object({ label: z.string(), shiftMg: z.number(), shiftDeg: z.number(), alarmMg: z.number() })),
  /** The pose to blame. A fit spreads one pose's error over the others, so only the one that stands out most is named. */
  drifted: z.string().nullable(),
});
export type Drift = z.infer<typeof driftSchema>;

const middleOf = (errors: Vec3[]): Vec3 => vec3((axis) => median(errors.map((error) => error[axis])));

/** Compares each pose's residuals between two groups of runs on one fixture. Null until both groups are large enough. */
export function poseDrift(baseline: Residual[][], recent: Residual[][]): Drift | null {
  if (Math.min(baseline.length, recent.length) < RECENT_UNITS) return null;
  const errorsOf = (runs: Residual[][], label: string): Vec3[] =>
    runs.flatMap((residuals) =>
      residuals.flatMap((one) => (one.label === label && one.stage === 0 && one.errorMg ? [one.errorMg] : [])),
    );

  const poses = [...new Set(recent[0].map(({ label }) => label))].flatMap((label) => {
    const groups = [errorsOf(baseline, label), errorsOf(recent, label)];
    if (groups.some((errors) => errors.length < RECENT_UNITS)) return [];
    const middles = groups.map(middleOf);
    const sigmaMg =
      median(groups.flatMap((errors, i) => errors.map((error) => distance(error, middles[i])))) / MEDIAN_RADIUS;
    const standardErrorMg = MEDIAN_PENALTY * sigmaMg * Math.sqrt(1 / groups[0].length + 1 / groups[1].length);
    const shiftMg = distance(middles[0], middles[1]);
    return {
      label,
      shiftMg,
      shiftDeg: shiftMg / MG_PER_G / RAD_PER_DEG,
      alarmMg: Math.max(MIN_SHIFT_MG, ALARM_SCORE * standardErrorMg),
    };
  });
  if (poses.length === 0) return null;
  const worst = best(poses, ({ shiftMg, alarmMg }) => shiftMg / alarmMg);
  return { poses, drifted: worst.shiftMg > worst.alarmMg ? worst.label : null };
}
