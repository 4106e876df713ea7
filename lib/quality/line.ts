import { z } from 'zod';
import { PlumblineError } from '../errors';
import type { Database } from '../records/database';
import { runFilterSchema, type RunFilter } from '../records/filter';
import { select } from '../records/query';
import { fixtureHealth, fixtureHealthSchema } from './fixtures/health';
import { processOf, processSchema } from './process/process';
import { throughputOf, throughputSchema } from './throughput';
import { causeSchema, causesOf, production, yieldOf, yieldSchema } from './yield';

const DEFAULT_DAYS = 30;

export const lineQuerySchema = runFilterSchema
  .omit({ run: true, serial: true, outcome: true })
  .extend({ measurement: z.string().max(64).optional() });

export const lineSchema = z.object({
  /** Real and simulated runs are never counted together. */
  source: z.enum(['real', 'simulated']),
  from: z.string(),
  yield: yieldSchema,
  causes: z.array(causeSchema),
  throughput: throughputSchema,
  fixtures: z.array(fixtureHealthSchema),
  /** The recipes in the filter, commonest first. Limits differ between recipes, so `process` is of the first alone. */
  recipes: z.array(z.string()),
  process: processSchema,
});
export type Line = z.infer<typeof lineSchema>;

/** Real runs, unless there are only simulated ones. */
export async function usualSource({ prisma }: Database): Promise<'real' | 'simulated'> {
  const first = await prisma.run.findFirst({ orderBy: { simulated: 'asc' }, select: { simulated: true } });
  return first?.simulated ? 'simulated' : 'real';
}

export async function lineOf(
  database: Database,
  { measurement, ...given }: z.infer<typeof lineQuerySchema>,
): Promise<Line> {
  const source = given.source ?? (await usualSource(database));
  const from =
    given.from ?? new Date(new Date(given.to ?? Date.now()).setHours(-24 * DEFAULT_DAYS, 0, 0, 0)).toISOString();
  if (given.to && given.to <= from)
    throw new PlumblineError('bad-input', 'The filter\'s "from" must be before its "to".');
  const filter: RunFilter = { ...given, source, from };
  const used = await select(
    database,
    z.object({ name: z.string() }),
    `
    SELECT name FROM runs JOIN recipes ON recipes.id = recipe_id WHERE ${production(filter)} GROUP BY name ORDER BY count(*) DESC, name`,
  );
  const recipes = used.map(({ name }) => name);
  const [counts, causes, throughput, fixtures, process] = await Promise.all([
    yieldOf(database, filter),
    causesOf(database, filter),
    throughputOf(database, filter),
    fixtureHealth(database, filter),
    processOf(database, { ...filter, recipe: recipes[0] ?? filter.recipe }, measurement),
  ]);
  return { source, from, yield: counts, causes, throughput, fixtures, recipes, process };
}
