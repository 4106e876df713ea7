import path from 'node:path';
import { z } from 'zod';
import { loadPlugins } from '@/hardware/plugins/load';
import type { PluginKind, Plugins } from '@/hardware/plugins/plugins';
import { catchStrayErrors } from '@/hardware/plugins/stray-errors';
import { rigSchema, type Rig, type SocketSettings } from '@/hardware/rig';
import { descriptionSchema } from '@/hardware/sensors/described/flaws';
import { SHIPPED } from '@/hardware/sensors/described/settings';
import { isPlumblineError, parseOrRefuse, PlumblineError } from '@/lib/core/errors';
import type { Phrase } from '@/lib/core/phrase';
import { inEnglish } from '@/lib/core/voice';
import { log } from '@/lib/log';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { expandRecipe, type RecipeSources } from '@/lib/recipes/expand';
import { limitWarningTexts } from '@/lib/recipes/limit-warnings';
import { recipeSchema } from '@/lib/recipes/problems';
import { canLock, type AnyRecipe } from '@/lib/recipes/recipe';
import type { Database } from '@/lib/records/database';
import { findRecipe, listRecipes } from '@/lib/records/recipes/find';
import { findProof } from '@/lib/records/recipes/proof';
import { saveRecipe } from '@/lib/records/recipes/save';
import { sourcesIn } from '@/lib/records/sensors/find';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { readJsonFile, warn } from './files';

// Recipes and rigs, as a command is given them.

export const isFileName = (given: string): boolean => /\.json$|[\\/]/i.test(given);

const SHIPPED_SOURCES: RecipeSources = {
  recipe: builtInRecipe,
  async sensor(name) {
    const description = Object.values(SHIPPED).find((one) => one.name === name);
    if (description) return { description };
    throw new PlumblineError(
      'not-found',
      `There is no shipped sensor "${name}". There are: ${Object.keys(SHIPPED).join(', ')}. A file's name ends in .json.`,
    );
  },
};

export const shippedSensor = async (name: string): Promise<unknown> =>
  (await SHIPPED_SOURCES.sensor(name, null)).description;

/** A recipe's file may name its sensor's, from its own folder. */
async function readRecipeFile(file: string, sources: RecipeSources): Promise<AnyRecipe> {
  const sensor: RecipeSources['sensor'] = async (name, version) =>
    isFileName(name)
      ? { description: await readJsonFile(path.resolve(file, '..', name), descriptionSchema, 'sensor') }
      : sources.sensor(name, version);
  const expanded = await expandRecipe(await readJsonFile(file, z.unknown(), 'recipe'), { ...sources, sensor });
  return parseOrRefuse(recipeSchema, expanded, `The recipe file ${file}`);
}

/** For a command that opens no records: a built-in recipe, or a file that names only what is shipped. */
export const readRecipe = async (given: string): Promise<AnyRecipe> =>
  isFileName(given) ? readRecipeFile(given, SHIPPED_SOURCES) : builtInRecipe(given);

/** Refuses a broken file before anything is started. A name in it that only the records may know is left for later. */
export async function checkRecipeFile(given: string | undefined): Promise<void> {
  if (!given || !isFileName(given)) return;
  await readRecipe(given).catch((error: unknown) => {
    if (!isPlumblineError(error, 'not-found')) throw error;
  });
}

const withRelease = (name: string, warning: Phrase): string => `${inEnglish(warning)} See "plumbline release ${name}".`;

/** Gives the recipe's name. A file is added to the records first. */
export async function chooseRecipe(database: Database, given: string, simulated: boolean): Promise<string> {
  const view = simulated ? 'all' : 'real';
  const stored = isFileName(given)
    ? await saveRecipe(database, { ...COMMAND_LINE, simulated }, await readRecipeFile(given, sourcesIn(database, view)))
    : await findRecipe(database, given, view);
  const { name, pilot, definition } = stored;
  warn(limitWarningTexts(definition));
  const { changed, warning } = await findProof(database.pool, stored);
  if (warning && changed.length > 0) warn([withRelease(name, warning)]);
  if (pilot && !simulated && canLock(definition))
    warn([`${name} is a pilot: a real unit is written, and not locked. See "plumbline release ${name}".`]);
  return name;
}

/** For the recipes that a real rig has chosen. One that was changed is told of where it is saved, and at every start. */
export async function warnOfBuiltIn(database: Database, names: string[]): Promise<void> {
  for (const stored of await listRecipes(database, 'real')) {
    if (!names.includes(stored.name)) continue;
    const { changed, warning } = await findProof(database.pool, stored);
    if (warning && changed.length === 0) warn([withRelease(stored.name, warning)]);
  }
}

export interface LoadedRig {
  /** Where the file is, and its programs run. */
  folder: string;
  rig: Rig;
  plugins: Plugins;
}

export async function readRig(file: string): Promise<LoadedRig> {
  const rig = await readJsonFile(file, rigSchema, 'rig');
  if (rig.plugins?.length)
    catchStrayErrors((plugin, err) => log.error({ plugin, err }, `The plug-in ${plugin} left an error unhandled.`));
  const plugins = await loadPlugins(rig.plugins ?? [], file);
  for (const { adapter, thermometer, positioner, chamber } of rig.sockets) {
    const parts = { adapters: adapter, thermometers: thermometer, positioners: positioner, chambers: chamber };
    for (const [kind, part] of Object.entries(parts))
      if (part && 'options' in part) plugins.find(kind as PluginKind, part.name);
  }
  return { rig, plugins, folder: path.dirname(path.resolve(file)) };
}

export function socketIn({ sockets }: Rig, name: string | undefined): SocketSettings {
  const socket = name === undefined && sockets.length === 1 ? sockets[0] : sockets.find((one) => one.name === name);
  if (socket) return socket;
  throw new PlumblineError(
    'not-found',
    `Name a socket of this rig with --socket: ${sockets.map((one) => one.name).join(', ')}.`,
  );
}
