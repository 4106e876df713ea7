import { z } from 'zod';
import { visibleTo } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { PlumblineError } from '../../errors';
import type { Database } from '../database';
import type { RunFilter } from '../filter';
import type { FullRun, RunRecord, RunSummary } from '../run';
import { FULL, RECORD, SUMMARY, toFullRun, toRecord, toSummary } from './rows';
import { withStandings } from './standing';

const LATEST_FIRST = [{ ordinal: 'desc' as const }, { touchedAt: 'desc' as const }];

export async function findRun(database: Database, id: string, reader?: Actor): Promise<FullRun> {
  const where = { id, ...visibleTo(reader) };
  const row = z.uuid().safeParse(id).success ? await database.prisma.run.findUnique({ where, ...FULL }) : null;
  if (!row) throw new PlumblineError('not-found', 'There is no such run.');
  return toFullRun((await withStandings(database, [row]))[0]);
}

/** The run that locked a serial. */
export async function findLock(database: Database, serial: string, simulated: boolean): Promise<RunSummary | null> {
  const row = await database.prisma.run.findFirst({ where: { serial, simulated, memory: 'locked' }, ...SUMMARY });
  return row && toSummary((await withStandings(database, [row]))[0]);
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

/** Refuses a list in which no serial has a run. If only some have none, it gives a warning that names them. */
export async function checkSerials(
  { prisma }: Database,
  { serial: serials = [], source }: RunFilter,
): Promise<string | null> {
  const where = { serial: { in: serials }, simulated: source && source === 'simulated' };
  const rows = await prisma.run.groupBy({ by: ['serial'], where });
  const known = new Set(rows.map(({ serial }) => serial));
  const unknown = [...new Set(serials)].filter((serial) => !known.has(serial));
  if (unknown.length === 0) return null;
  const message = `There is no run of ${unknown.slice(0, 20).join(', ')}${unknown.length > 20 ? ` or ${unknown.length - 20} more` : ''}.`;
  if (known.size === 0) throw new PlumblineError('not-found', message);
  return message;
}
