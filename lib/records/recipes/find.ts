import { z } from 'zod';
import { phrase, phraseSchema } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { inEnglish } from '../../core/voice';
import { recipeCautions } from '../../recipes/cautions';
import { storedRecipeSchema } from '../../recipes/recipe';
import type { Database } from '../database';
import type { Prisma, Recipe as RecipeRow } from '../generated/client';

export const recipeVersionSchema = z.object({
  id: z.int(),
  name: z.string(),
  version: z.int(),
  builtIn: z.boolean(),
  /** Saved by a simulated account. No real line sees it. */
  simulated: z.boolean(),
  /** Not yet released: on a real rig it writes, and never locks. */
  pilot: z.boolean(),
  createdAt: z.iso.datetime(),
  definition: storedRecipeSchema,
  /** The name and version of its sensor's description, if it has one. */
  sensorDescription: z.string().nullable(),
  sensorVersion: z.int().nullable(),
  /** Where the station is stricter than this version says. */
  cautions: z.array(z.string()),
  cautionPhrases: z.array(phraseSchema),
});
export type StoredRecipe = z.infer<typeof recipeVersionSchema>;

export function toStoredRecipe(row: RecipeRow): StoredRecipe {
  const recipe = recipeVersionSchema.parse({
    ...row,
    createdAt: row.createdAt.toISOString(),
    cautions: [],
    cautionPhrases: [],
  });
  const cautionPhrases = recipeCautions(recipe.definition, row.definition);
  return { ...recipe, cautions: cautionPhrases.map((caution) => inEnglish(caution)), cautionPhrases };
}

/** Whose recipes are seen, besides the built-in ones. */
export type RecipeView = 'real' | 'simulated' | 'all';

export const recipeViewOf = (accountSimulated: boolean, rigSimulated: boolean): RecipeView =>
  accountSimulated ? 'simulated' : rigSimulated ? 'all' : 'real';

export const RECIPES_IN: Record<RecipeView, Prisma.RecipeWhereInput & Prisma.SensorDescriptionWhereInput> = {
  real: { simulated: false },
  simulated: { OR: [{ simulated: true }, { builtIn: true }] },
  all: {},
};

/** Every version, newest first. */
export async function findRecipeVersions(
  { prisma }: Database,
  name: string,
  view: RecipeView,
): Promise<StoredRecipe[]> {
  const rows = await prisma.recipe.findMany({ where: { name, ...RECIPES_IN[view] }, orderBy: { version: 'desc' } });
  if (rows.length === 0) throw new SpokenError('not-found', phrase('recipes.thereNoRecipe', { name }));
  return rows.map(toStoredRecipe);
}

export const findRecipe = async (database: Database, name: string, view: RecipeView): Promise<StoredRecipe> =>
  (await findRecipeVersions(database, name, view))[0];

/** The latest version of each. */
export async function listRecipes({ prisma }: Database, view: RecipeView): Promise<StoredRecipe[]> {
  const orderBy: Prisma.RecipeOrderByWithRelationInput[] = [{ name: 'asc' }, { version: 'desc' }];
  return (await prisma.recipe.findMany({ where: RECIPES_IN[view], distinct: 'name', orderBy })).map(toStoredRecipe);
}
