import { z } from 'zod';
import { PlumblineError } from '../core/errors';
import { midnightMs } from '../core/time-zone';
import type { Database } from '../records/database';
import { isReversed, selectionSchema, type Selection } from '../records/filter';
import { findTimeZone } from '../records/settings/time-zone';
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
  /** Periods count from midnight in this zone, which is the plant's. */
  timeZone: z.string(),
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

type Settled = Selection & Pick<Line, 'source' | 'from'>;

/** A selection with its source and its start filled in. The start is a midnight, by default in the zone of the source. */
export async function filledIn(database: Database, given: Selection, timeZone?: string): Promise<Settled> {
  const source = given.source ?? (await usualSource(database));
  if (given.from) return { ...given, source, from: given.from };
  const zone = timeZone ?? (await findTimeZone(database, source === 'simulated'));
  const fromMs = midnightMs(new Date(given.to ?? Date.now()).getTime(), zone, DEFAULT_DAYS);
  return { ...given, source, from: new Date(fromMs).toISOString() };
}

/** The same, once the summaries are up to date. It refuses a period that is reversed. */
export async function settled(database: Database, given: Selection, timeZone?: string): Promise<Settled> {
  const selection = await filledIn(database, given, timeZone);
  if (isReversed(selection)) throw new PlumblineError('bad-input', 'The filter\'s "from" must be before its "to".');
  await summarise(database);
  return selection;
}

export async function lineOf(
  database: Database,
  { measurement, ...given }: z.infer<typeof lineQuerySchema>,
  timeZone: string = 'UTC',
): Promise<Line> {
  const selection = await settled(database, given, timeZone);
  const [tallies, names, causes] = await Promise.all([
    talliesOf(database, selection, MOST_LISTED, timeZone),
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
    timeZone,
    yield: counts,
    breakdown: breakdownOf(tallies, names),
    causes,
    throughput,
    fixtures,
    recipes,
    process,
  };
}
