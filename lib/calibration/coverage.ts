import { slopesAlong } from './equations';
import { conditionNumber } from './linear-algebra';
import type { Model } from './models';
import { best, largest } from './statistics';
import { add, dot, normalise, RAD_PER_DEG, sphereLattice, type Vec3 } from './vector';

/** Poses closer than this are repeats: the scatter of a hand must not pass for a new direction. */
const SAME_DIRECTION_DEG = 12;
/** Evenly spread directions score about 3. At this condition, noise is magnified about tenfold. */
const MAX_FREE_CONDITION = 30;
const CANDIDATES = sphereLattice(300);

function distinctDirections(directions: Vec3[]): Vec3[] {
  const minCos = Math.cos(SAME_DIRECTION_DEG * RAD_PER_DEG);
  const groups: { total: Vec3; centre: Vec3 }[] = [];
  for (const direction of directions.map(normalise)) {
    const group = groups.find(({ centre }) => dot(centre, direction) > minCos);
    if (group) {
      group.total = add(group.total, direction);
      group.centre = normalise(group.total);
    } else groups.push({ total: direction, centre: direction });
  }
  return groups.map(({ centre }) => centre);
}

/** Why lengths in these directions cannot determine the model; null if they can. */
export function freePoseShortfall(model: Model, directions: Vec3[]): string | null {
  const distinct = distinctDirections(directions);
  if (distinct.length < model.terms.length) {
    return `it needs ${model.terms.length} distinct directions, and there are ${distinct.length}`;
  }
  const condition = conditionNumber(distinct.map((direction) => slopesAlong(model, direction, direction)));
  if (condition <= MAX_FREE_CONDITION) return null;
  const figure = condition < 1e6 ? `condition ${condition.toFixed(0)}, limit ${MAX_FREE_CONDITION}` : 'singular';
  return `the ${distinct.length} directions are not spread well enough (${figure}). Add poses between and opposite them`;
}

/** The direction farthest from every covered one. */
export function leastCovered(covered: Vec3[]): Vec3 {
  const directions = covered.map(normalise);
  return best(CANDIDATES, (candidate) => -largest(directions.map((direction) => dot(direction, candidate))));
}
