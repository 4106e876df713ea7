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

/** Another serial under which a chip was given a whole block. */
export async function findOtherSerial(
  { prisma }: Database,
  { chipId, serial, simulated }: { chipId: string; serial: string; simulated: boolean },
): Promise<string | null> {
  const where = { chipId, simulated, serial: { not: serial }, memory: { in: ['written', 'locking', 'locked'] } };
  return (await prisma.run.findFirst({ where, select: { serial: true } }))?.serial ?? null;
}

/** The recipe of the run that a scan of this serial would take up again. */
export async function findWaitingRecipe(
  { prisma }: Database,
  serial: string,
  simulated: boolean,
): Promise<string | null> {
  const where = { serial, simulated, status: { not: 'finished' }, stagesDone: { gt: 0 } };
  const row = await prisma.run.findFirst({ where, select: { recipe: { select: { name: true } } } });
  return row?.recipe.name ?? null;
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

export async function findLastRunAt(
  database: Database,
  station: string,
  sockets: string[],
): Promise<RunSummary | null> {
  const row = await database.prisma.run.findFirst({
    where: { station, socket: { in: sockets } },
    orderBy: LATEST_FIRST,
    ...SUMMARY,
  });
  return row && toSummary((await withStandings(database, [row]))[0]);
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

export async function findMtpWrites({ prisma }: Database, serial: string, simulated: boolean): Promise<number[]> {
  const rows = await prisma.run.findMany({
    where: { serial, simulated, status: 'finished' },
    select: { mtpWrites: true },
  });
  return rows.flatMap(({ mtpWrites }) => mtpWrites);
}
