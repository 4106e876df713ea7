import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { parseOrRefuse, PlumblineError } from '../core/errors';
import { readsAlike } from '../recipes/part';
import { commit, takeTurn, type Database, type Transaction } from '../records/database';
import { toStoredRecipe, type StoredRecipe } from '../records/recipes/find';
import type { Actor } from '../roles/roles';
import { notesSchema, STEP_NAMES, type Product, type ProductStep, type StepNote } from './steps';

/** What these steps found is true only of the sensor that the recipe had then. */
const OF_THE_SENSOR: ProductStep[] = ['characterisation', 'pilot', 'limits'];

/** Notes that do not name their recipe's version were made by the latest of their time. */
const storedNotesSchema = notesSchema.extend({ version: z.int().optional() });

const versionsOf = async (reader: Transaction, name: string): Promise<StoredRecipe[]> =>
  (await reader.recipe.findMany({ where: { name }, orderBy: { version: 'desc' } })).map(toStoredRecipe);

async function readProduct(reader: Transaction, { simulated }: Actor, stored: StoredRecipe): Promise<Product> {
  const rows = await reader.productStep.findMany({ where: { recipe: stored.name, simulated }, orderBy: { id: 'asc' } });
  const versions = await versionsOf(reader, stored.name);
  return rows.reduce<Product>(
    (product, row) => {
      const { done, version, characterised, ...notes } = storedNotesSchema.parse(row.notes);
      const then = versions.find((one) =>
        version ? one.version === version : new Date(one.createdAt) <= row.createdAt,
      );
      const holds = then !== undefined && readsAlike(then.definition, stored.definition);
      const isDone = (step: ProductStep): boolean => step === row.step && (holds || !OF_THE_SENSOR.includes(step));
      return {
        ...product,
        ...notes,
        ...(holds && characterised && { characterised }),
        done: [...product.done, ...(done ? STEP_NAMES.filter(isDone) : [])],
      };
    },
    { done: [] },
  );
}

/** What has been noted of a product and is still true of this version of its recipe. */
export const findProduct = ({ prisma }: Database, actor: Actor, stored: StoredRecipe): Promise<Product> =>
  readProduct(prisma, actor, stored);

/** Units are added and left out one by one, so that two people who characterise at once lose none of each other's. */
export function saveStep(database: Database, actor: Actor, stored: StoredRecipe, note: StepNote): Promise<unknown> {
  const { step, baseVersion, addUnits, leaveOutUnit, ...notes } = note;
  const { name, version } = stored;
  return commit(database, async (transaction) => {
    await takeTurn(transaction, `product ${name}`);
    const base = (await versionsOf(transaction, name)).find((one) => one.version === (baseVersion ?? version));
    if (OF_THE_SENSOR.includes(step) && !(base && readsAlike(base.definition, stored.definition)))
      throw new PlumblineError(
        'conflict',
        `The sensor of ${name} has changed since version ${baseVersion}, so this is not noted. Reload the page.`,
      );
    if (addUnits || leaveOutUnit) {
      const known = notes.characterised ?? (await readProduct(transaction, actor, stored)).characterised ?? [];
      const leftOut = known.findLastIndex((unit) => isDeepStrictEqual(unit, leaveOutUnit));
      notes.characterised = [...known.filter((_, i) => i !== leftOut), ...(addUnits ?? [])];
    }
    const checked = parseOrRefuse(storedNotesSchema, { ...notes, version }, 'The note');
    return transaction.productStep.create({ data: { recipe: name, simulated: actor.simulated, step, notes: checked } });
  });
}
