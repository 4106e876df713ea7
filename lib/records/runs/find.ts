import { z } from 'zod';
import { visibleTo } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { PlumblineError } from '../../errors';
import type { Database } from '../database';
import type { RunFilter } from '../filter';
import type { FullRun, RunRecord, RunSummary } from '../run';
import { FULL, RECORD, SUMMARY, toFullRun, toRecord, toSummary } from './rows';

export async function findRun({ prisma }: Database, id: string, reader?: Actor): Promise<FullRun> {
  const where = { id, ...visibleTo(reader) };
  const row = z.uuid().safeParse(id).success ? await prisma.run.findUnique({ where, ...FULL }) : null;
  if (!row) throw new PlumblineError('not-found', 'There is no such run.');
  return toFullRun(row);
}

/** The run that locked a serial. */
export async function findLock({ prisma }: Database, serial: string, simulated: boolean): Promise<RunSummary | null> {
  const row = await prisma.run.findFirst({ where: { serial, simulated, memory: 'locked' }, ...SUMMARY });
  return row && toSummary(row);
}

/** A serial's latest run, by one recipe, that got as far as coefficients. */
export async function findLastFitted(
  { prisma }: Database,
  { serial, simulated, recipe }: Pick<RunSummary, 'serial' | 'simulated' | 'recipe'>,
): Promise<RunRecord | null> {
  const where = { serial, simulated, recipe: { name: recipe }, coefficients: { isEmpty: false } };
  const row = await prisma.run.findFirst({ where, orderBy: { startedAt: 'desc' }, ...RECORD });
  return row && toRecord(row);
}

export async function findLastRunAt(
  { prisma }: Database,
  station: string,
  sockets: string[],
): Promise<RunSummary | null> {
  const row = await prisma.run.findFirst({
    where: { station, socket: { in: sockets } },
    orderBy: { startedAt: 'desc' },
    ...SUMMARY,
  });
  return row && toSummary(row);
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
