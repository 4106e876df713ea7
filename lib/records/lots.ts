import { distance } from 'fastest-levenshtein';
import { plainName } from '../core/names';
import { anyOf, phrase, sentences, type Phrase } from '../core/phrase';
import type { Database } from './database';

const RECENT_RUNS = 50_000;
const MOST_EDITS = 2;
const MOST_SUGGESTED = 3;

/** Null for a lot that has runs. A lot may be held before its first unit, so a name that is new cannot simply be refused. */
export async function doubtAboutLot({ prisma }: Database, lot: string, simulated: boolean): Promise<Phrase | null> {
  const [{ known }] = await prisma.$queryRaw<[{ known: boolean }]>`
    SELECT EXISTS (SELECT FROM runs WHERE name_key(lot) = name_key(${lot}) AND simulated = ${simulated}) AS known`;
  if (known) return null;
  const recent = await prisma.$queryRaw<{ lot: string }[]>`
    SELECT DISTINCT lot FROM (
      SELECT lot FROM runs WHERE simulated = ${simulated} ORDER BY started_at DESC LIMIT ${RECENT_RUNS}) runs
    WHERE lot IS NOT NULL ORDER BY lot`;
  const near = recent
    .map((row) => ({ name: row.lot, edits: distance(plainName(row.lot).toLowerCase(), plainName(lot).toLowerCase()) }))
    .filter(({ edits }) => edits <= MOST_EDITS)
    .sort((a, b) => a.edits - b.edits)
    .slice(0, MOST_SUGGESTED);
  return sentences(
    simulated ? phrase('quality.noSimulatedRun', { lot }) : phrase('quality.noRealRun', { lot }),
    near.length > 0 ? phrase('quality.didYouMean', { lots: anyOf(near.map(({ name }) => name)) }) : null,
  );
}
