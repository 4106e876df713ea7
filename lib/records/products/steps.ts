import type { Actor } from '../../access/roles';
import { notesSchema, STEP_NAMES, type Notes, type Product, type ProductStep } from '../../products/steps';
import { commit, type Database } from '../database';

export async function findProduct({ prisma }: Database, { simulated }: Actor, recipe: string): Promise<Product> {
  const rows = await prisma.productStep.findMany({ where: { recipe, simulated }, orderBy: { id: 'asc' } });
  return rows.reduce<Product>(
    (product, row) => {
      const { done, ...notes } = notesSchema.parse(row.notes);
      return {
        ...product,
        ...notes,
        done: [...product.done, ...STEP_NAMES.filter((step) => done && step === row.step)],
      };
    },
    { done: [] },
  );
}

export async function saveStep(
  database: Database,
  actor: Actor,
  recipe: string,
  step: ProductStep,
  notes: Notes,
): Promise<Product> {
  const data = { recipe, simulated: actor.simulated, step, notes };
  await commit(database, (transaction) => transaction.productStep.create({ data }));
  return findProduct(database, actor, recipe);
}
