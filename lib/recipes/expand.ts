import { parseOrRefuse, PlumblineError } from '../errors';
import { nameSchema } from '../names';
import type { AnyRecipe } from './recipe';

/** Where the names in a recipe's file are looked up. */
export interface RecipeSources {
  recipe(name: string): Promise<AnyRecipe> | AnyRecipe;
  /** `version` is null for the latest. */
  sensor(name: string, version: number | null): Promise<{ description: unknown; version?: number }>;
}

type Fields = Record<string, unknown>;
const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A group that names its `part` or `kind` is given whole. Any other only gives what differs. */
function overlay(base: Fields, changes: Fields): Fields {
  const merged = Object.entries(changes).map(([key, change]) => {
    const old = Object.hasOwn(base, key) ? base[key] : undefined;
    const partial = isFields(old) && isFields(change) && !['part', 'kind', 'name'].some((tag) => tag in change);
    return [key, partial ? overlay(old, change) : change];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

/** Writes out what a recipe only names: the recipe that it `extends`, and its sensor's description. It checks nothing else. */
export async function expandRecipe(given: unknown, sources: RecipeSources): Promise<unknown> {
  if (!isFields(given)) return given;
  const { extends: base, ...own } = given;
  if (base !== undefined && (typeof base !== 'string' || typeof own.name !== 'string'))
    throw new PlumblineError(
      'bad-input',
      '"extends" takes the name of a recipe, and needs a "name" of its own beside it.',
    );
  const recipe =
    base === undefined ? own : overlay(await sources.recipe(parseOrRefuse(nameSchema, base, '"extends"')), own);
  const { sensor } = recipe;
  if (!isFields(sensor) || typeof sensor.description !== 'string') return recipe;
  const version = isFields(own.sensor) && Number.isSafeInteger(own.sensor.version) ? Number(own.sensor.version) : null;
  return {
    ...recipe,
    sensor: { ...sensor, version: undefined, ...(await sources.sensor(sensor.description, version)) },
  };
}
