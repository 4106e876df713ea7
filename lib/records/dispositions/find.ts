import { visibleTo } from '../../access/confine';
import type { Actor } from '../../access/roles';
import type { Database } from '../database';
import type { Disposition as DispositionRow } from '../generated/client';
import { dispositionSchema, standingOf, type Disposition } from './disposition';

export const toDisposition = (row: DispositionRow): Disposition =>
  dispositionSchema.parse({ ...row, decidedAt: row.decidedAt.toISOString() });

/** What was decided about a unit and about every lot that it has been in, or about a lot alone. Newest first. */
export async function findDispositions(
  { prisma }: Database,
  { serial, lot }: { serial?: string; lot?: string },
  simulated: boolean,
): Promise<Disposition[]> {
  const runs = serial ? await prisma.run.findMany({ where: { serial, simulated }, select: { lot: true } }) : [];
  const lots = [lot, ...runs.map((run) => run.lot)].flatMap((name) => name || []);
  const OR = [
    { scope: 'unit', subject: { in: serial ? [serial] : [] } },
    { scope: 'lot', subject: { in: lots } },
  ];
  return (await prisma.disposition.findMany({ where: { simulated, OR }, orderBy: { id: 'desc' } })).map(toDisposition);
}

export const findStanding = async (
  database: Database,
  serial: string,
  simulated: boolean,
  lot?: string,
): Promise<Disposition | null> => standingOf(await findDispositions(database, { serial, lot }, simulated));

/** Every unit and lot that is now held, scrapped or golden. Newest first. */
export async function listStandings({ prisma }: Database, reader: Actor): Promise<Disposition[]> {
  const rows = await prisma.disposition.findMany({
    where: visibleTo(reader),
    distinct: ['scope', 'subject', 'simulated'],
    orderBy: { id: 'desc' },
  });
  return rows.filter(({ state }) => state !== 'released').map(toDisposition);
}
