import { z } from 'zod';
import { PlumblineError } from '../../core/errors';
import { plainName } from '../../core/names';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { visibleTo } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import type { Database, Transaction } from '../database';
import type { RunFilter } from '../filter';
import type { FullRun, RunRecord, RunSummary } from '../run';
import { FULL, RECORD, SUMMARY, toFullRun, toRecord, toSummary } from './rows';
import { withStandings } from './standing';

const LATEST_FIRST = [{ ordinal: 'desc' as const }, { touchedAt: 'desc' as const }];

export async function findRun(database: Database, id: string, reader?: Actor): Promise<FullRun> {
  const where = { id, ...visibleTo(reader) };
  const row = z.uuid().safeParse(id).success ? await database.prisma.run.findUnique({ where, ...FULL }) : null;
  if (!row) throw new SpokenError('not-found', phrase('runs.noSuchRun'));
  return toFullRun((await withStandings(database, [row]))[0]);
}

/** The run that locked a serial. */
export async function findLock(database: Database, serial: string, simulated: boolean): Promise<RunSummary | null> {
  const row = await database.prisma.run.findFirst({ where: { serial, simulated, memory: 'locked' }, ...SUMMARY });
  return row && toSummary((await withStandings(database, [row]))[0]);
}

/** The first run of a serial that set out to write the block with which this memory begins. */
export async function findWriter(
  database: Database,
  { serial, simulated }: Pick<RunSummary, 'serial' | 'simulated'>,
  memory: Uint8Array,
): Promise<FullRun | null> {
  const rows = await database.prisma.run.findMany({
    where: { serial, simulated, memory: { not: 'untouched' } },
    orderBy: { ordinal: 'asc' },
    select: { id: true, block: true },
  });
  const writer = rows.find(({ block }) => block?.every((byte, i) => byte === memory[i]));
  return writer ? findRun(database, writer.id) : null;
}

/** A serial's latest run, by one recipe, that got as far as coefficients. */
export async function findLastFitted(
  database: Database,
  { serial, simulated, recipe }: Pick<RunSummary, 'serial' | 'simulated' | 'recipe'>,
): Promise<RunRecord | null> {
  const where = { serial, simulated, recipe: { name: recipe }, coefficients: { isEmpty: false } };
  const row = await database.prisma.run.findFirst({ where, orderBy: LATEST_FIRST, ...RECORD });
  return row && toRecord((await withStandings(database, [row]))[0]);
}

/**
 * For each serial as it was typed, the serials that runs have for it: that very one if any run has it, or else each of its
 * other spellings. A station never asks this, since a scanned serial is exact.
 */
export async function findSpellings(
  prisma: Transaction,
  typed: string[],
  simulated: boolean | undefined,
): Promise<string[][]> {
  const rows = await prisma.$queryRaw<{ name: string; stored: string[] | null }[]>`
    SELECT name, (
      SELECT array_agg(DISTINCT serial) FROM runs
      WHERE name_key(serial) = name_key(name) AND simulated = coalesce(${simulated ?? null}, simulated)) AS stored
    FROM unnest(${typed.map(plainName)}::text[]) WITH ORDINALITY typed (name, place) ORDER BY place`;
  return rows.map(({ name, stored }) => (stored?.includes(name) ? [name] : (stored ?? [])));
}

/** The serial of the one unit that was meant. Where that cannot be told, it is the typed one. */
export async function serialMeant(prisma: Transaction, typed: string, simulated: boolean): Promise<string> {
  const [stored] = await findSpellings(prisma, [typed], simulated);
  return stored.length === 1 ? stored[0] : plainName(typed);
}

/** A filter that a person gave, with its serials spelt as the runs have them. One that has no run stays as it is. */
export async function withStoredSerials<Filter extends RunFilter>(
  { prisma }: Database,
  filter: Filter,
): Promise<Filter> {
  const { serial: typed, source } = filter;
  if (!typed) return filter;
  const spellings = await findSpellings(prisma, typed, source && source === 'simulated');
  return { ...filter, serial: [...new Set(spellings.flatMap((stored, i) => (stored.length > 0 ? stored : typed[i])))] };
}

/** Refuses a list in which no serial has a run. If only some have none, it gives a warning that names them. */
export async function checkSerials({ prisma }: Database, { serial, source }: RunFilter): Promise<string | null> {
  if (!serial) return null;
  const serials = [...new Set(serial)];
  const spellings = await findSpellings(prisma, serials, source && source === 'simulated');
  const unknown = serials.filter((_, i) => spellings[i].length === 0);
  if (unknown.length === 0) return null;
  const message = `There is no run of ${unknown.slice(0, 20).join(', ')}${unknown.length > 20 ? ` or ${unknown.length - 20} more` : ''}.`;
  if (unknown.length === serials.length) throw new PlumblineError('not-found', message);
  return message;
}
