import { FACINGS, fitAnglesOf, FLAT, gravityAt } from '../../calibration/fixtures/pose-sets';
import { tour } from '../../calibration/fixtures/tour';
import { axesSchema, permute, SAME_AXES, type Axes } from '../../calibration/frames';
import { angleDeg, sphereLattice, type Vec3 } from '../../calibration/maths/vector';
import type { PosedRecipe } from '../../recipes/recipe';
import type { Capture } from '../../records/run';

/** A pose to ask for. With no `nominal`, any direction that is new will do. */
export type PlannedPose = Pick<Capture, 'label' | 'role' | 'nominal'>;

/** A falling unit feels no gravity. */
export const FALL: PlannedPose = { label: 'fall', role: 'fit', nominal: [0, 0, 0] };

export const freePose = (number: number): PlannedPose => ({ label: `free${number}`, role: 'fit', nominal: null });
const fitPose = (nominal: Vec3, i: number): PlannedPose => ({ label: `${i + 1}`, role: 'fit', nominal });
const checkPose = (nominal: Vec3 | null, i: number): PlannedPose => ({
  label: `check${i + 1}`,
  role: 'check',
  nominal,
});

const leastTurning = (from: Vec3, poses: PlannedPose[]): PlannedPose[] =>
  tour(from, poses, ({ nominal }) => nominal ?? FLAT);

/** Finding the least turning takes milliseconds, and a recipe never changes. */
const plans = new WeakMap<PosedRecipe, PlannedPose[]>();

/** The poses of one temperature, in the order that they are asked for. */
export function planPoses(recipe: PosedRecipe): PlannedPose[] {
  const plan = plans.get(recipe) ?? makePlan(recipe);
  plans.set(recipe, plan);
  return [...plan];
}

function makePlan(recipe: PosedRecipe): PlannedPose[] {
  if (recipe.kind === 'tilt') {
    const at = (rollDeg: number): Vec3 => gravityAt({ pitchDeg: 0, rollDeg });
    // Outwards from level, one way and then the other, so that each angle is next to one that is done.
    const place = ({ nominal }: PlannedPose): number =>
      nominal && nominal[1] < 0 ? 1 - nominal[1] : (nominal?.[1] ?? 0);
    const references = recipe.references.map(({ angleDeg }) => at(angleDeg)).map(fitPose);
    return [...references.sort((a, b) => place(a) - place(b)), ...recipe.checksDeg.map(at).map(checkPose)];
  }
  const { poses } = recipe;
  if (poses.kind === 'fall') return [FALL];
  if (poses.kind === 'free') {
    const facing = Object.keys(FACINGS).map((label): PlannedPose => ({ label, role: 'fit', nominal: null }));
    const free = Array.from({ length: poses.count - facing.length }, (_, i) => freePose(i + 1));
    return [{ label: 'flat', role: 'fit', nominal: FLAT }, ...facing, ...free, ...[null, FLAT].map(checkPose)];
  }
  const fit = fitAnglesOf(poses).map(gravityAt).map(fitPose);
  const checks = poses.checks.map(gravityAt).map(checkPose);
  if (poses.order === 'numbered') return [...fit, ...checks];
  // A compass's check poses share a heading, so they stay together.
  if (!recipe.compass) return leastTurning(FLAT, [...fit, ...checks]);
  const first = leastTurning(FLAT, fit);
  return [...first, ...leastTurning(first.at(-1)?.nominal ?? FLAT, checks)];
}

/** Evenly spread poses for a positioner, which measure the error everywhere and never reach the fit. */
export const planSweep = (count: number): PlannedPose[] =>
  tour(FLAT, sphereLattice(count), (direction) => direction).map((nominal, i) => ({
    label: `sweep${i + 1}`,
    role: 'sweep',
    nominal,
  }));

/** Every way in which a chip's axes can be swapped or reversed. */
const WRONG_AXES = [1, 2, 3, -1, -2, -3]
  .flatMap((x, _, all) => all.flatMap((y) => all.map((z): Axes => [x, y, z])))
  .filter((axes) => axesSchema.safeParse(axes).success && axes.join() !== SAME_AXES.join());

/**
 * Some sets of poses look the same to a chip that is soldered the wrong way round. Then only poses that were taken as they
 * were asked for can show it. This says whether those that are `done` have.
 */
export function provesAxes(plan: PlannedPose[], done: PlannedPose[], toleranceDeg: number): boolean {
  const [all, taken] = [plan, done].map((poses) => poses.flatMap(({ nominal }) => (nominal ? [nominal] : [])));
  return !WRONG_AXES.some((axes) => {
    const seemsLike = (pose: Vec3, other: Vec3): boolean => angleDeg(permute(axes, pose), other) < toleranceDeg;
    return (
      all.every((pose) => all.some((other) => seemsLike(pose, other))) && taken.every((pose) => seemsLike(pose, pose))
    );
  });
}
