import { visibleTo } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import type { Database, Transaction } from '../database';
import type { Disposition as DispositionRow } from '../generated/client';
import { dispositionSchema, type Disposition } from './disposition';

export const toDisposition = (row: DispositionRow): Disposition =>
  dispositionSchema.parse({ ...row, decidedAt: row.decidedAt.toISOString() });

/** What was decided about a unit and about every lot that it has been in, or about a lot alone, in any spelling. Newest first. */
export async function findDispositions(
  { prisma }: Database,
  { serial, lot }: { serial?: string; lot?: string },
  simulated: boolean,
): Promise<Disposition[]> {
  const found = await prisma.$queryRaw<{ id: number }[]>`
    SELECT id FROM dispositions
    WHERE simulated = ${simulated} AND scope = 'unit' AND name_key(subject) = name_key(${serial || null})
    UNION ALL
    SELECT id FROM dispositions WHERE simulated = ${simulated} AND scope = 'lot' AND name_key(subject) IN (
      SELECT name_key(${lot || null}) UNION
      SELECT name_key(lot) FROM runs WHERE name_key(serial) = name_key(${serial || null}) AND simulated = ${simulated})`;
  if (found.length === 0) return [];
  const where = { id: { in: found.map(({ id }) => id) } };
  return (await prisma.disposition.findMany({ where, orderBy: { id: 'desc' } })).map(toDisposition);
}

/** The entry that decides a unit, which may be about to join `lot`; or, with no serial, a lot. The SQL has the rule. */
export async function findStanding(
  { prisma }: { prisma: Transaction },
  serial: string | undefined,
  simulated: boolean,
  lot?: string,
): Promise<Disposition | null> {
  const [{ id }] = await prisma.$queryRaw<[{ id: number | null }]>`
    SELECT id FROM standing_of(${serial || null}, ${lot || null}, ${simulated})`;
  return id === null ? null : toDisposition(await prisma.disposition.findUniqueOrThrow({ where: { id } }));
}

/** Every unit and lot that is now held, scrapped or golden. Newest first. */
export async function listStandings({ prisma }: Database, reader: Actor): Promise<Disposition[]> {
  const latest = await prisma.$queryRaw<{ id: number }[]>`
    SELECT max(id) AS id FROM dispositions GROUP BY scope, name_key(subject), simulated`;
  const where = { ...visibleTo(reader), id: { in: latest.map(({ id }) => id) }, state: { not: 'released' } };
  return (await prisma.disposition.findMany({ where, orderBy: { id: 'desc' } })).map(toDisposition);
}

/** Refuses a unit that is on hold or scrapped. */
export function requireFree(standing: Disposition | null): void {
  if (standing?.state !== 'hold' && standing?.state !== 'scrapped') return;
  const { scope, subject, state, decidedBy, reason } = standing;
  const what = scope === 'lot' ? phrase('scan.lot', { subject }) : subject;
  const text = state === 'hold' ? 'scan.holdOnlyQa' : 'scan.scrappedOnlyQa';
  throw new SpokenError('conflict', phrase(text, { what, why: `${decidedBy}: ${reason}` }));
}
