import { sensorSettingsSchema } from '@/hardware/sensors/catalogue';
import { parseOrRefuse, PlumblineError } from '../core/errors';
import { nameSchema } from '../core/names';
import { limit } from './fields';
import { isFields, type Fields } from './merge';
import { inheritable } from './part';
import { settingAt } from './proposal';
import type { AnyRecipe } from './recipe';

/** Where the names in a recipe's file are looked up. */
export interface RecipeSources {
  recipe(name: string): Promise<AnyRecipe> | AnyRecipe;
  /** `version` is null for the latest. */
  sensor(name: string, version: number | null): Promise<{ description: unknown; version?: number }>;
}

/** A group that names its `part` or `kind` is given whole. Any other only gives what differs. */
function overlay(base: Fields, changes: Fields): Fields {
  const merged = Object.entries(changes).map(([key, change]) => {
    const old = Object.hasOwn(base, key) ? base[key] : undefined;
    const partial = isFields(old) && isFields(change) && !['part', 'kind', 'name'].some((tag) => tag in change);
    return [key, partial ? overlay(old, change) : change];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

async function withDescription(recipe: Fields, own: Fields, sources: RecipeSources): Promise<Fields> {
  const { sensor } = recipe;
  if (!isFields(sensor) || typeof sensor.description !== 'string') return recipe;
  const version = isFields(own.sensor) && Number.isSafeInteger(own.sensor.version) ? Number(own.sensor.version) : null;
  return {
    ...recipe,
    sensor: { ...sensor, version: undefined, ...(await sources.sensor(sensor.description, version)) },
  };
}

/** Another name is another product, which does not inherit a description. Nor does another sensor inherit the facts of this one. */
function inheritedFrom(base: AnyRecipe, own: Fields, sensor: unknown): Fields {
  const { data: part } = sensorSettingsSchema.safeParse(sensor);
  const noiseLimitMg = limit.safeParse(settingAt(own, 'limits.noiseMg')).data;
  const inherited = part && base.kind === 'accelerometer' ? inheritable(base, part, noiseLimitMg) : base;
  return own.name === base.name ? inherited : { ...inherited, description: '' };
}

/** Writes out what a recipe only names: the recipe that it `extends`, and its sensor's description. It checks nothing else. */
export async function expandRecipe(given: unknown, sources: RecipeSources): Promise<unknown> {
  if (!isFields(given)) return given;
  const { extends: baseName, ...own } = given;
  if (baseName === undefined) return withDescription(own, own, sources);
  if (typeof baseName !== 'string' || typeof own.name !== 'string')
    throw new PlumblineError(
      'bad-input',
      '"extends" takes the name of a recipe, and needs a "name" of its own beside it.',
    );
  const base = await sources.recipe(parseOrRefuse(nameSchema, baseName, '"extends"'));
  const { sensor } = await withDescription(overlay(base, own), own, sources);
  return { ...overlay(inheritedFrom(base, own, sensor), own), ...(sensor !== undefined && { sensor }) };
}
