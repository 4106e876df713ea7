import { z } from 'zod';
import { PlumblineError } from '../errors';
import type { Database } from '../records/database';
import { selectionSchema, type Selection } from '../records/filter';
import { fixtureHealth, fixtureHealthSchema } from './fixtures/health';
import { processOf, processSchema } from './process/process';
import { grouped } from './summaries/facts';
import { summarise } from './summaries/summarise';
import { addCounts, talliesOf, type Tallied } from './summaries/tallies';
import { throughputOf, throughputSchema } from './throughput';
import {
  breakdownOf,
  breakdownSchema,
  causeSchema,
  causesOf,
  MOST_LISTED,
  recipeNames,
  runsIn,
  yieldOf,
  yieldSchema,
} from './yield';

const DEFAULT_DAYS = 30;

export const lineQuerySchema = selectionSchema.extend({ measurement: z.string().max(64).optional() });

export const lineSchema = z.object({
  /** Real and simulated runs are never counted together. */
  source: z.enum(['real', 'simulated']),
  from: z.string(),
  yield: yieldSchema,
  breakdown: breakdownSchema,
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

/** A selection with its source and its start filled in, once the summaries are up to date. */
export async function settled(
  database: Database,
  given: Selection,
): Promise<Selection & Pick<Line, 'source' | 'from'>> {
  const source = given.source ?? (await usualSource(database));
  const from =
    given.from ?? new Date(new Date(given.to ?? Date.now()).setHours(-24 * DEFAULT_DAYS, 0, 0, 0)).toISOString();
  if (given.to && given.to <= from)
    throw new PlumblineError('bad-input', 'The filter\'s "from" must be before its "to".');
  await summarise(database);
  return { ...given, source, from };
}

export async function lineOf(
  database: Database,
  { measurement, ...given }: z.infer<typeof lineQuerySchema>,
): Promise<Line> {
  const selection = await settled(database, given);
  const [tallies, names, causes] = await Promise.all([
    talliesOf(database, selection, MOST_LISTED),
    recipeNames(database),
    causesOf(database, selection),
  ]);
  const nameOf = ({ recipeId }: Tallied): string => names.get(recipeId)?.name ?? '';
  const recipes = grouped(tallies.groups, nameOf)
    .sort((a, b) => runsIn(addCounts(b)) - runsIn(addCounts(a)) || nameOf(a[0]).localeCompare(nameOf(b[0])))
    .map(([first]) => nameOf(first));
  const [process, counts, throughput, fixtures] = await Promise.all([
    processOf(database, { ...selection, recipe: recipes[0] ?? selection.recipe }, measurement),
    yieldOf(database, selection, tallies),
    throughputOf(database, selection, tallies),
    fixtureHealth(database, selection, tallies),
  ]);
  const { source, from } = selection;
  return {
    source,
    from,
    yield: counts,
    breakdown: breakdownOf(tallies, names),
    causes,
    throughput,
    fixtures,
    recipes,
    process,
  };
}
