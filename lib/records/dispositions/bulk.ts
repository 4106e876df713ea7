import { z } from 'zod';
import { audit } from '../../access/audit';
import { requireReach } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import { textSchema } from '../../names';
import { parseSerial } from '../../recipes/serial';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import { runFilterSchema } from '../filter';
import { literal, whereSql } from '../runs/sql';
import { counted } from '../titles';
import { STATE_TITLES } from './disposition';

const MOST_UNITS = 50_000;

export const bulkSchema = z.strictObject({
  filter: runFilterSchema.extend({ source: runFilterSchema.shape.source.unwrap() }).strict(),
  state: z.enum(['hold', 'released']),
});
type Bulk = z.infer<typeof bulkSchema>;

export const bulkDecisionSchema = bulkSchema.extend({
  reason: textSchema(500).min(1, 'must be given'),
  /** As it was counted. If it has changed since, nothing is decided. */
  units: z.int(),
});

export const bulkCountSchema = z.object({
  /** Those that the decision would change. */
  units: z.int(),
  /** Those that it would leave as they are: a hold leaves the held, scrapped and golden, and a release all but the held. */
  untouched: z.int(),
  /** Serials of a list that have no run. A hold takes them too. */
  unknown: z.array(z.string()),
});
export type BulkCount = z.infer<typeof bulkCountSchema>;

async function unitsOf(transaction: Transaction, { filter, state }: Bulk): Promise<BulkCount & { serials: string[] }> {
  const { serial: listed, source, ...others } = filter;
  const isList = listed && Object.values(others).every((value) => value === undefined);
  const serials = isList
    ? `SELECT DISTINCT unnest(ARRAY[${listed.map((one) => literal(parseSerial(one))).join()}]) AS serial`
    : `SELECT DISTINCT serial FROM runs WHERE ${whereSql(filter)} LIMIT ${MOST_UNITS + 1}`;
  const simulated = source === 'simulated';
  const rows = await transaction.$queryRawUnsafe<{ serial: string; state: string | null; known: boolean }[]>(`
    SELECT serial, (standing_of(serial, NULL, ${simulated})).state,
      EXISTS (SELECT FROM runs WHERE name_key(serial) = name_key(units.serial) AND simulated = ${simulated}) AS known
    FROM (${serials}) units ORDER BY serial`);
  if (rows.length > MOST_UNITS) throw new SpokenError('too-large', phrase('quality.tooManyUnits', { n: MOST_UNITS }));
  const changed = rows.filter((row) => (state === 'hold' ? [null, 'released'] : ['hold']).includes(row.state));
  return {
    serials: changed.map(({ serial }) => serial),
    units: changed.length,
    untouched: rows.length - changed.length,
    unknown: rows.filter(({ known }) => !known).map(({ serial }) => serial),
  };
}

export async function countUnits(database: Database, actor: Actor, bulk: Bulk): Promise<BulkCount> {
  requireReach(actor, bulk.filter.source === 'simulated');
  const { units, untouched, unknown } = await unitsOf(database.prisma, bulk);
  return { units, untouched, unknown };
}

/** Holds or releases every unit of a filter or a list, all or none. */
export function decideUnits(
  database: Database,
  actor: Actor,
  decision: z.infer<typeof bulkDecisionSchema>,
): Promise<{ units: number }> {
  const { filter, state, reason } = decision;
  const simulated = filter.source === 'simulated';
  requireReach(actor, simulated);
  return commit(database, async (transaction) => {
    await takeTurn(transaction, 'bulk decision');
    const { serials, units } = await unitsOf(transaction, decision);
    if (units !== decision.units) throw new SpokenError('conflict', phrase('quality.countChanged', { n: units }));
    const { serial: _listed, source: _source, ...named } = filter;
    const which =
      Object.entries(named)
        .map((entry) => entry.join(' '))
        .join(', ') || 'a list';
    const detail = `${STATE_TITLES[state]} (${counted(units, 'unit')}, by ${which}): ${reason}`;
    await transaction.$executeRaw`
      INSERT INTO dispositions (scope, subject, simulated, state, reason, decided_by, after_ordinal)
      SELECT 'unit', unnest(${serials}::text[]), ${simulated}, ${state}, ${reason}, ${actor.name}, (SELECT coalesce(max(ordinal), 0) FROM runs)`;
    await audit(transaction, {
      actor: actor.name,
      action: 'disposition',
      subject: counted(units, 'unit'),
      simulated,
      detail,
    });
    return { units };
  });
}
