import { pilotUnits } from '../quality/limits/runs';
import { LEAST_PILOT_UNITS } from '../recipes/proof';
import type { Database } from '../records/database';
import type { StoredRecipe } from '../records/recipes/find';
import type { Actor } from '../roles/roles';
import { findProduct } from './saved-steps';
import { canCharacterise, type Product, type ProductStep } from './steps';

/** A product's notes, in which a step that was only passed through, with nothing measured, is not done. */
export async function progressOf(
  database: Database,
  actor: Actor,
  stored: StoredRecipe,
  simulatedUnits: boolean,
): Promise<Product> {
  const product = await findProduct(database, actor, stored);
  const isEmpty: Partial<Record<ProductStep, boolean>> = {
    characterisation: canCharacterise(stored.definition) && !product.characterised?.length,
    pilot:
      product.done.includes('pilot') && (await pilotUnits(database, stored, simulatedUnits)).length < LEAST_PILOT_UNITS,
  };
  return { ...product, done: product.done.filter((step) => !isEmpty[step]) };
}
