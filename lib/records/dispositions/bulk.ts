import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { parseOrRefuse } from '../../core/errors';
import { reasonSchema } from '../../core/names';
import { phrase } from '../../core/phrase';
import { phraseOf, SpokenError } from '../../core/spoken';
import { counted } from '../../core/voice';
import { parseSerial } from '../../recipes/serial';
import { requireReach } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, type Database, type Transaction } from '../database';
import { runFilterSchema } from '../filter';
import { findSpellings } from '../runs/find';
import { literal, whereSql } from '../runs/sql';
import { listedSerialsSchema, pastedSchema, startOf, type ListedSerial } from '../serial-list';
import { decisionIdsSchema, dispositionSchema, STATE_TITLES, type Disposition } from './disposition';
import { toDisposition } from './find';
import { findNamedHolds, reasonsOf, STEP_SQL, type NamedHold } from './named';
import { takeTurnToDecide } from './save';

const MOST_UNITS = 50_000;
const MOST_HOLDS_LISTED = 1000;

export const bulkSchema = z
  .strictObject({
    filter: runFilterSchema
      .extend({ serial: pastedSchema.optional(), source: runFilterSchema.shape.source.unwrap() })
      .strict(),
    state: z.enum(['hold', 'released']),
    /** For a release: the holds that it ends. The id of any one unit's part in a bulk hold names that whole hold. Left out, all. */
    holds: decisionIdsSchema.optional(),
  })
  .refine(({ state, holds }) => state === 'released' || !holds, 'only a release can name holds');
type Bulk = z.infer<typeof bulkSchema>;

export const bulkDecisionSchema = bulkSchema.safeExtend({
  reason: reasonSchema,
  /** As it was counted. If it has changed since, nothing is decided. */
  units: z.int(),
});

export const bulkCountSchema = z.object({
  /** Those that would get a hold, or lose one. */
  units: z.int(),
  /** Those that it would leave as they are. */
  untouched: z.int(),
  /** Serials of a list that have no run. A hold takes them too. */
  unknown: z.array(z.string()),
  /** For a release: the units that would be on hold after it, whether or not it changes them. */
  stillHeld: z.int().optional(),
  /** For a release: the units that are scrapped, and stay so. */
  scrapped: z.int().optional(),
  /** For a release: the holds on the units that are on hold, the widest first. A bulk hold is given once. */
  holds: z.array(dispositionSchema.extend({ units: z.int() })).optional(),
});
export type BulkCount = z.infer<typeof bulkCountSchema>;

interface Unit {
  serial: string;
  /** What is in force, with the decision that governs first. */
  decisions: [id: number, scope: Disposition['scope'], state: Disposition['state'], step: string][];
}

const stateOf = ({ decisions }: Unit): Disposition['state'] | undefined => decisions.at(0)?.[2];

/** Only a unit that is on hold has any that a bulk release may end. */
const holdsOf = (unit: Unit): { id: number; step: string }[] =>
  stateOf(unit) === 'hold'
    ? unit.decisions.flatMap(([id, , state, step]) => (state === 'hold' ? { id, step } : []))
    : [];

/** A lot's scrap can be undone with no look at its units, so those take a hold for that day. */
const takesHold = (unit: Unit): boolean =>
  stateOf(unit) !== 'golden' && !(stateOf(unit) === 'scrapped' && unit.decisions[0][1] === 'unit');

/** A unit may be held before its first run, but only under a name that a station would take. */
function requireSerial({ serial, line }: ListedSerial): string {
  try {
    return parseSerial(serial);
  } catch (error) {
    throw new SpokenError(
      'bad-input',
      phrase('bulk.badLine', { line: String(line), text: startOf(serial), why: phraseOf(error) }),
    );
  }
}

/** The serials of a list as the runs have them, and those that have no run. */
async function readList(
  transaction: Transaction,
  pasted: string | string[],
  simulated: boolean,
): Promise<{ stored: string[]; unknown: string[] }> {
  const listed = parseOrRefuse(listedSerialsSchema, pasted, 'The list');
  const spellings = await findSpellings(
    transaction,
    listed.map(({ serial }) => serial),
    simulated,
  );
  const unknown = listed.filter((_, i) => spellings[i].length === 0).map(requireSerial);
  return { stored: spellings.flat(), unknown: [...new Set(unknown)].sort() };
}

async function findUnits(transaction: Transaction, { filter }: Bulk): Promise<Pick<Plan, 'units' | 'unknown'>> {
  const { serial: listed, source, ...others } = filter;
  const simulated = source === 'simulated';
  const list = listed === undefined ? undefined : await readList(transaction, listed, simulated);
  const serial = list && [...list.stored, ...list.unknown];
  const isList = list && serial && Object.values(others).every((value) => value === undefined);
  const serials = isList
    ? `SELECT DISTINCT unnest(ARRAY[${serial.map(literal).join()}]) AS serial`
    : `SELECT DISTINCT serial FROM runs WHERE ${whereSql({ ...filter, serial })} LIMIT ${MOST_UNITS + 1}`;
  const rows = await transaction.$queryRawUnsafe<{ serial: string; decisions: string }[]>(`
    SELECT serial, to_json(ARRAY(
      SELECT json_build_array(id, scope, state, ${STEP_SQL}) FROM unnest(decisions_in_force(serial, NULL, ${simulated}))
    ))::text AS decisions
    FROM (${serials}) units ORDER BY serial`);
  if (rows.length > MOST_UNITS) throw new SpokenError('too-large', phrase('quality.tooManyUnits', { n: MOST_UNITS }));
  const units = rows.map((row) => ({ ...row, decisions: JSON.parse(row.decisions) as Unit['decisions'] }));
  return { units, unknown: isList ? list.unknown : [] };
}

interface Plan {
  units: Unit[];
  unknown: string[];
  named: NamedHold[] | undefined;
  /** A release always names the holds that it ends for each unit, so it can end nothing else. */
  changes: { serial: string; holds: number[] }[];
  stillHeld: number;
}

async function plan(transaction: Transaction, bulk: Bulk): Promise<Plan> {
  const named = bulk.holds && (await findNamedHolds(transaction, bulk.holds, bulk.filter.source === 'simulated'));
  const { units, unknown } = await findUnits(transaction, bulk);
  if (bulk.state === 'hold')
    return {
      units,
      unknown,
      named,
      changes: units.filter(takesHold).map(({ serial }) => ({ serial, holds: [] })),
      stillHeld: 0,
    };
  const steps = named && new Set(named.map(({ step }) => step));
  const ends = ({ step }: { step: string }): boolean => steps?.has(step) ?? true;
  const changes = units
    .map((unit) => ({
      serial: unit.serial,
      holds: holdsOf(unit)
        .filter(ends)
        .map(({ id }) => id),
    }))
    .filter(({ holds }) => holds.length > 0);
  return { units, unknown, named, changes, stillHeld: units.filter((unit) => !holdsOf(unit).every(ends)).length };
}

async function listHolds({ prisma }: Database, units: Unit[]): Promise<BulkCount['holds']> {
  const steps = new Map<string, { id: number; serials: Set<string> }>();
  for (const unit of units)
    for (const { id, step } of holdsOf(unit)) {
      const found = steps.get(step) ?? { id, serials: new Set() };
      steps.set(step, { id: Math.min(id, found.id), serials: found.serials.add(unit.serial) });
    }
  const widestFirst = (one: { id: number; units: number }, other: typeof one): number =>
    other.units - one.units || one.id - other.id;
  const listed = [...steps.values()]
    .map(({ id, serials }) => ({ id, units: serials.size }))
    .sort(widestFirst)
    .slice(0, MOST_HOLDS_LISTED);
  const rows = await prisma.disposition.findMany({ where: { id: { in: listed.map(({ id }) => id) } } });
  const reach = new Map(listed.map(({ id, units }) => [id, units]));
  return rows.map((row) => ({ ...toDisposition(row), units: reach.get(row.id) ?? 0 })).sort(widestFirst);
}

export async function countUnits(database: Database, actor: Actor, bulk: Bulk): Promise<BulkCount> {
  requireReach(actor, bulk.filter.source === 'simulated');
  const { units, unknown, changes, stillHeld } = await plan(database.prisma, bulk);
  const count = { units: changes.length, untouched: units.length - changes.length, unknown };
  if (bulk.state === 'hold') return count;
  const scrapped = units.filter((unit) => stateOf(unit) === 'scrapped').length;
  return { ...count, stillHeld, scrapped, holds: await listHolds(database, units) };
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
    await takeTurnToDecide(transaction);
    const { changes, named: holds } = await plan(transaction, decision);
    const units = changes.length;
    if (units !== decision.units) throw new SpokenError('conflict', phrase('quality.countChanged', { n: units }));
    const { serial: listed, source: _source, ...named } = filter;
    // Units that were ticked on a filtered page were chosen by hand.
    const conditions = listed ? [] : Object.entries(named).map((entry) => entry.join(' '));
    const which = conditions.join(', ') || 'a list';
    const detail = `${STATE_TITLES[state]} (${counted(units, 'unit')}, by ${which}${reasonsOf(holds)}): ${reason}`;
    await transaction.$executeRaw`
      INSERT INTO dispositions (scope, subject, simulated, state, reason, decided_by, after_ordinal, supersedes, holds, batch)
      SELECT 'unit', serial, ${simulated}, ${state}, ${reason}, ${actor.name}, (SELECT coalesce(max(ordinal), 0) FROM runs),
        false, holds, ${randomUUID()}::uuid
      FROM json_to_recordset(${JSON.stringify(changes)}::text::json) AS changes (serial text, holds integer[])`;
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
