import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { visibleTo } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import type { Database, Transaction } from '../database';
import type { Disposition as DispositionRow } from '../generated/client';
import { dispositionSchema, type Disposition } from './disposition';

export const toDisposition = (row: DispositionRow): Disposition =>
  dispositionSchema.parse({
    ...row,
    holds: row.state === 'released' && !row.supersedes ? row.holds : null,
    decidedAt: row.decidedAt.toISOString(),
  });

/** The columns of `dispositions` under Prisma's names. */
const ROW_SQL = `id, scope, subject, simulated, state, reason, supersedes, holds,
  decided_by AS "decidedBy", decided_at AS "decidedAt", tolerance_mg AS "toleranceMg"`;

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

/**
 * Every decision that is in force for a unit, which may be about to join `lot`; or, with no serial, for a lot. The one that
 * governs comes first. The SQL has the rule.
 */
export async function findInForce(
  { prisma }: { prisma: Transaction },
  serial: string | undefined,
  simulated: boolean,
  lot?: string,
): Promise<Disposition[]> {
  const sql = `SELECT ${ROW_SQL} FROM unnest(decisions_in_force($1, $2, $3)) WITH ORDINALITY ORDER BY ordinality`;
  const rows = await prisma.$queryRawUnsafe<DispositionRow[]>(sql, serial || null, lot || null, simulated);
  return rows.map(toDisposition);
}

/** The one decision that governs: a scrap, else the latest open hold, else its being golden, else a release. */
export async function findStanding(...subject: Parameters<typeof findInForce>): Promise<Disposition | null> {
  return (await findInForce(...subject)).at(0) ?? null;
}

/** Every open hold, the unit's own and its lots', oldest first. A scrap hides none of them. */
export async function findHolds(...subject: Parameters<typeof findInForce>): Promise<Disposition[]> {
  return (await findInForce(...subject)).filter(({ state }) => state === 'hold').reverse();
}

interface Wanted {
  states?: Disposition['state'][];
  /** The id of the last entry of the page before. */
  before?: number;
  limit?: number;
}

/** Each open hold of every unit and lot that is on hold, and what made each of the others scrapped or golden. Newest first. */
export async function listStandings(
  { prisma }: Database,
  reader: Actor,
  { states = ['hold', 'scrapped', 'golden'], before, limit }: Wanted = {},
): Promise<Disposition[]> {
  // Most decisions have ended. They are left out together first, since standing_of takes one unit at a time.
  const rows = await prisma.$queryRawUnsafe<DispositionRow[]>(
    `WITH unended AS (
       SELECT id, scope FROM (
         SELECT id, scope, state,
           max(id) FILTER (WHERE supersedes) OVER (PARTITION BY scope, name_key(subject), simulated) AS since
         FROM dispositions WHERE simulated = coalesce($1, simulated) AND (supersedes OR state <> 'released')) decided
       WHERE state = ANY ($2::text[]) AND id >= coalesce(since, 0) AND ($3::int IS NULL OR id < $3)
       EXCEPT SELECT unnest(holds), scope FROM dispositions WHERE state = 'released')
     SELECT ${ROW_SQL} FROM (SELECT * FROM dispositions JOIN unended USING (id, scope) ORDER BY id DESC OFFSET 0) own
     WHERE state = (standing_of(CASE scope WHEN 'unit' THEN subject END, CASE scope WHEN 'lot' THEN subject END, simulated)).state
     ORDER BY id DESC LIMIT $4::int`,
    visibleTo(reader).simulated ?? null,
    states,
    before ?? null,
    limit ?? null,
  );
  return rows.map(toDisposition);
}

/** How many units of a lot have a hold or a scrap that is not this lot's, and that its release would therefore leave. */
export async function countStoppedOtherwise({ prisma }: Database, lot: string, simulated: boolean): Promise<number> {
  const [{ units }] = await prisma.$queryRaw<[{ units: number }]>`
    SELECT count(*)::int AS units
    FROM (SELECT DISTINCT serial FROM runs WHERE name_key(lot) = name_key(${lot}) AND simulated = ${simulated}) units
    WHERE EXISTS (
      SELECT FROM unnest(decisions_in_force(serial, NULL, ${simulated}))
      WHERE state IN ('hold', 'scrapped') AND (scope = 'unit' OR name_key(subject) <> name_key(${lot})))`;
  return units;
}

/** Refuses a unit that is on hold or scrapped. */
export function requireFree(standing: Disposition | null): void {
  if (standing?.state !== 'hold' && standing?.state !== 'scrapped') return;
  const { scope, subject, state, decidedBy, reason } = standing;
  const what = scope === 'lot' ? phrase('scan.lot', { subject }) : subject;
  const text = state === 'hold' ? 'scan.holdOnlyQa' : 'scan.scrappedOnlyQa';
  // The operator's screen, a terminal and a log each give a refusal one line.
  throw new SpokenError('conflict', phrase(text, { what, why: `${decidedBy}: ${reason.replace(/\s*\n\s*/g, ' / ')}` }));
}
