import { DEFECTS, type Defect } from '@/hardware/simulator/unit';
import type { AnyRecipe } from '../recipes/recipe';

/** The simulator's defects that a recipe sets out to catch. */
export function defectsOf(recipe: AnyRecipe): Defect[] {
  if (recipe.kind === 'angle') return ['offset', 'gain', 'cross-axis', 'noise'];
  if (recipe.kind === 'tilt') return ['offset', 'gain', 'noise'];
  const { model } = recipe.fit;
  const seen: Record<Defect, boolean> = {
    offset: true,
    noise: true,
    gain: model !== 'offset3' && model !== 'sphere4',
    'cross-axis': ['linear12', 'cubic15', 'ellipsoid10', 'planar6'].includes(model),
    'self-test': recipe.limits.selfTestMg !== null,
    magnetised: recipe.compass !== null,
    'gyro-bias': recipe.gyro !== null,
    'gyro-gain': recipe.gyro?.fit === 'matrix',
  };
  return DEFECTS.filter((defect) => seen[defect]);
}
