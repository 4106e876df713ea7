import { isDeepStrictEqual } from 'node:util';
import { audit } from '../../access/audit';
import type { Actor } from '../../access/roles';
import { PlumblineError } from '../../errors';
import { BUILT_IN_RECIPES } from '../../recipes/built-in';
import { difference } from '../../recipes/difference';
import type { AnyRecipe } from '../../recipes/recipe';
import { commit, takeTurn, type Database } from '../database';
import { RECIPES_IN, toStoredRecipe, type StoredRecipe } from './find';

/** Makes a new version, unless the latest is the same. A simulated actor's version never reaches a real line. */
export function saveRecipe(database: Database, actor: Actor, definition: AnyRecipe): Promise<StoredRecipe> {
  const { name } = definition;
  const { simulated } = actor;
  return commit(database, async (transaction) => {
    await takeTurn(transaction, `recipe ${name}`);
    const where = { name, ...RECIPES_IN[simulated ? 'simulated' : 'real'] };
    const row = await transaction.recipe.findFirst({ where, orderBy: { version: 'desc' } });
    const latest = row && toStoredRecipe(row);
    if (latest && isDeepStrictEqual(row.definition, definition)) return latest;
    if (latest && latest.definition.kind !== definition.kind) {
      throw new PlumblineError(
        'conflict',
        `${name} is a recipe for another kind of sensor. Give this one a name of its own.`,
      );
    }
    const version = (await transaction.recipe.count({ where: { name } })) + 1;
    const changes = latest
      ? difference(latest.definition, definition).map(
          ({ path, from, to }) => `${path} ${from ?? 'none'} → ${to ?? 'none'}`,
        )
      : ['a new recipe'];
    const detail = `Version ${version}: ${changes.join('; ') || 'its defaults are written out'}`;
    await audit(transaction, { actor: actor.name, action: 'recipe', subject: name, simulated, detail });
    const data = { name, version, definition, simulated, builtIn: false };
    return toStoredRecipe(await transaction.recipe.create({ data }));
  });
}

/** Adds the built-in recipes that the records lack. An upgrade never changes a recipe that a line may be running. */
export async function addBuiltInRecipes({ prisma }: Database): Promise<void> {
  const present = await prisma.recipe.findMany({ where: { version: 1 }, select: { name: true } });
  const data = BUILT_IN_RECIPES.filter(({ name }) => !present.some((row) => row.name === name)).map((definition) => ({
    name: definition.name,
    version: 1,
    definition,
    builtIn: true,
  }));
  await prisma.recipe.createMany({ data, skipDuplicates: true });
}
