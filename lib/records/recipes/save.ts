import { isDeepStrictEqual } from 'node:util';
import type { DescribedSettings } from '@/hardware/sensors/described/settings';
import { PlumblineError } from '../../core/errors';
import { BUILT_IN_RECIPES } from '../../recipes/built-in';
import { changesText, difference } from '../../recipes/difference';
import { changesNeedingPilot } from '../../recipes/proof';
import type { AnyRecipe } from '../../recipes/recipe';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import type { Prisma } from '../generated/client';
import { addShippedDescriptions, versionOfDescription } from '../sensors/save';
import { RECIPES_IN, toStoredRecipe, type RecipeView, type StoredRecipe } from './find';

/** Another sensor's description differs in thousands of characters. */
const MOST_TOLD = 1000;

const describedIn = (recipe: AnyRecipe): DescribedSettings | null =>
  recipe.kind === 'accelerometer' && recipe.sensor.part === 'described' ? recipe.sensor : null;

const ownedBy = ({ simulated }: Actor, name: string): Prisma.RecipeWhereInput => ({
  name,
  ...RECIPES_IN[simulated ? 'simulated' : 'real'],
});

function columnsOf(
  definition: AnyRecipe,
): Pick<Prisma.RecipeCreateInput, 'definition' | 'sensorDescription' | 'sensorVersion'> {
  const sensor = describedIn(definition);
  return {
    definition: definition as Prisma.InputJsonObject,
    sensorDescription: sensor?.description.name,
    sensorVersion: sensor?.version,
  };
}

/** A description that came within the recipe goes into the records too, so the version that a run names is always there. */
async function withSensorVersion(transaction: Transaction, actor: Actor, recipe: AnyRecipe): Promise<AnyRecipe> {
  const sensor = describedIn(recipe);
  if (!sensor || recipe.kind !== 'accelerometer') return recipe;
  const { definition: description, version } = await versionOfDescription(transaction, actor, sensor.description);
  return { ...recipe, sensor: { ...sensor, description, version } };
}

/** Postgres's JSON has no room for these, and a plug-in's options may hold any text. */
function requireStorable(recipe: AnyRecipe): void {
  const unfit = difference({}, recipe).find(({ path, to }) => /[\0\p{Cs}]/u.test(`${path} ${to}`));
  if (!unfit) return;
  const where = JSON.stringify(unfit.path);
  throw new PlumblineError(
    'bad-input',
    `The recipe's ${where} holds a NUL or half a surrogate pair, which cannot be stored.`,
  );
}

/** The version that an edit started from, among those that its author sees. 0 is none: the name must be new. */
interface Base {
  version: number;
  view: RecipeView;
}

/** Refuses an edit that would undo a version which its author has not seen, and says what that version changed. */
async function requireLatest(transaction: Transaction, name: string, { version, view }: Base): Promise<void> {
  const rows = await transaction.recipe.findMany({
    where: { name, ...RECIPES_IN[view] },
    orderBy: { version: 'desc' },
  });
  const [latest] = rows;
  if (version === (latest?.version ?? 0)) return;
  if (version === 0) throw new PlumblineError('conflict', `The name ${name} is taken.`);
  const base = rows.find((row) => row.version === version);
  if (!base) throw new PlumblineError('conflict', `${name} has no version ${version}.`);
  throw new PlumblineError(
    'conflict',
    `${name} is not saved. ${changedSince(toStoredRecipe(base), toStoredRecipe(latest))}`,
  );
}

export function changedSince(base: StoredRecipe, latest: StoredRecipe): string {
  const changes = changesText(difference(base.definition, latest.definition)).slice(0, MOST_TOLD);
  const released = base.pilot && !latest.pilot ? ', and is released' : '';
  return `It has changed since version ${base.version}. It is at version ${latest.version}${released}${changes && `: ${changes}`}.`;
}

/**
 * Makes a new version, unless the latest is the same. A new name starts as a pilot. A simulated actor's version never reaches a real line.
 * A released recipe whose block changes becomes a pilot again, or else goes on locking, and `findProof` then warns of it.
 */
export async function saveRecipe(
  database: Database,
  actor: Actor,
  given: AnyRecipe,
  ifBlockChanges: 'pilot' | 'warn' = 'warn',
  base?: Base,
): Promise<StoredRecipe> {
  requireStorable(given);
  const { name } = given;
  const { simulated } = actor;
  return commit(database, async (transaction) => {
    await takeTurn(transaction, `recipe ${name}`);
    if (base) await requireLatest(transaction, name, base);
    const definition = await withSensorVersion(transaction, actor, given);
    const row = await transaction.recipe.findFirst({ where: ownedBy(actor, name), orderBy: { version: 'desc' } });
    const latest = row && toStoredRecipe(row);
    if (latest && isDeepStrictEqual(row.definition, definition)) return latest;
    if (latest && latest.definition.kind !== definition.kind) {
      throw new PlumblineError(
        'conflict',
        `${name} is a recipe for another kind of sensor. Give this one a name of its own.`,
      );
    }
    const version = (await transaction.recipe.count({ where: { name } })) + 1;
    const changes = latest ? changesText(difference(latest.definition, definition)) : 'a new recipe';
    const isPilotAgain =
      ifBlockChanges === 'pilot' &&
      latest?.pilot === false &&
      changesNeedingPilot(latest.definition, definition).length > 0;
    const detail = `Version ${version}${isPilotAgain ? ', a pilot again' : ''}: ${changes || 'its defaults are written out'}`;
    await audit(transaction, { actor: actor.name, action: 'recipe', subject: name, simulated, detail });
    const pilot = isPilotAgain || (latest?.pilot ?? true);
    const data = { name, version, ...columnsOf(definition), simulated, builtIn: false, pilot };
    return toStoredRecipe(await transaction.recipe.create({ data }));
  });
}

/**
 * Releases a recipe as a new version, if the one that was looked at is still the latest. `evidence` goes into the audit log,
 * where `findProof` knows the entry by the version at its start.
 */
export function saveRelease(
  database: Database,
  actor: Actor,
  checked: StoredRecipe,
  definition: AnyRecipe,
  evidence: string,
): Promise<StoredRecipe> {
  const { name } = checked;
  const { simulated } = actor;
  return commit(database, async (transaction) => {
    await takeTurn(transaction, `recipe ${name}`);
    const latest = await transaction.recipe.findFirst({ where: ownedBy(actor, name), orderBy: { version: 'desc' } });
    if (latest?.id !== checked.id)
      throw new PlumblineError(
        'conflict',
        `${name} has changed since version ${checked.version}. Go through the checklist again.`,
      );
    const version = (await transaction.recipe.count({ where: { name } })) + 1;
    const detail = `Version ${version}: ${evidence}`;
    await audit(transaction, { actor: actor.name, action: 'release', subject: name, simulated, detail });
    const data = { name, version, ...columnsOf(definition), simulated, builtIn: false, pilot: false };
    return toStoredRecipe(await transaction.recipe.create({ data }));
  });
}

/** Adds the built-in recipes that the records lack. An upgrade never changes a recipe that a line may be running. */
export async function addBuiltInRecipes(database: Database): Promise<void> {
  const { prisma } = database;
  await addShippedDescriptions(database);
  const present = await prisma.recipe.findMany({ where: { version: 1 }, select: { name: true } });
  const data = BUILT_IN_RECIPES.filter(({ name }) => !present.some((row) => row.name === name)).map((definition) => ({
    name: definition.name,
    version: 1,
    ...columnsOf(definition),
    builtIn: true,
  }));
  await prisma.recipe.createMany({ data, skipDuplicates: true });
}
