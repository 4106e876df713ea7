import { storedUsername, type Actor } from '../roles/roles';
import type { Database } from './database';

/**
 * What else a scan is known to be: somebody's badge, or a lot. `lot` is the one that is chosen, which may have no runs yet.
 * A unit that has been written under this serial keeps it.
 */
export async function otherMeaningOf(
  { prisma }: Database,
  { serial, simulated, lot }: { serial: string; simulated: boolean; lot: string | null },
  reader: Actor,
): Promise<'badge' | 'lot' | null> {
  // A simulated account must not find out which real names are taken.
  const badges = [...(reader.simulated ? [] : [serial]), ...(simulated ? [storedUsername(serial, true)] : [])];
  const [{ meaning }] = await prisma.$queryRaw<[{ meaning: 'badge' | 'lot' | null }]>`
    SELECT CASE
      WHEN EXISTS (SELECT FROM runs WHERE serial = ${serial} AND simulated = ${simulated} AND memory <> 'untouched') THEN NULL
      WHEN EXISTS (SELECT FROM users WHERE active AND username = ANY (${badges}::text[])) THEN 'badge'
      WHEN name_key(${serial}) = name_key(${lot})
        OR EXISTS (SELECT FROM runs WHERE name_key(lot) = name_key(${serial}) AND simulated = ${simulated})
        OR EXISTS (
          SELECT FROM dispositions WHERE scope = 'lot' AND name_key(subject) = name_key(${serial}) AND simulated = ${simulated})
        THEN 'lot'
    END AS meaning`;
  return meaning;
}
