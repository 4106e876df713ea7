import type { Actor } from '../access/roles';
import { pilotUnits } from '../quality/limits/runs';
import type { Database } from '../records/database';
import { findProduct } from '../records/products/steps';
import type { StoredRecipe } from '../records/recipes/find';
import { canCharacterise, LEAST_PILOT_UNITS, type Product, type ProductStep } from './steps';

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
