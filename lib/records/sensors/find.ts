import { z } from 'zod';
import { descriptionShape } from '@/hardware/sensors/described/description';
import { parseOrRefuse, PlumblineError } from '../../core/errors';
import { nameSchema } from '../../core/names';
import type { RecipeSources } from '../../recipes/expand';
import type { Database } from '../database';
import type { SensorDescription as DescriptionRow } from '../generated/client';
import { findRecipe, RECIPES_IN, type RecipeView } from '../recipes/find';

export const descriptionVersionSchema = z.object({
  name: z.string(),
  version: z.int(),
  builtIn: z.boolean(),
  /** Saved by a simulated account. No real line sees it. */
  simulated: z.boolean(),
  createdAt: z.iso.datetime(),
  definition: descriptionShape,
});
export type StoredDescription = z.infer<typeof descriptionVersionSchema>;

export const toStoredDescription = (row: DescriptionRow): StoredDescription =>
  descriptionVersionSchema.parse({ ...row, createdAt: row.createdAt.toISOString() });

/** Every version of each, by name and newest first. */
export async function listDescriptions(
  { prisma }: Database,
  view: RecipeView,
  name?: string,
): Promise<StoredDescription[]> {
  const rows = await prisma.sensorDescription.findMany({
    where: { name, ...RECIPES_IN[view] },
    orderBy: [{ name: 'asc' }, { version: 'desc' }],
  });
  return rows.map(toStoredDescription);
}

/** The names in a recipe, as the records have them. No file is read for a name. */
export const sourcesIn = (database: Database, view: RecipeView): RecipeSources => ({
  recipe: async (name) => (await findRecipe(database, name, view)).definition,
  async sensor(name, wanted) {
    const versions = await listDescriptions(database, view, parseOrRefuse(nameSchema, name, 'sensor.description'));
    const found = versions.find(({ version }) => version === (wanted ?? version));
    if (found) return { description: found.definition, version: found.version };
    throw new PlumblineError(
      'not-found',
      `sensor.description: the records have no ${name}${wanted ? ` of version ${wanted}` : ''}. Import it first.`,
    );
  },
});
