import { isDeepStrictEqual } from 'node:util';
import type { Description } from '@/hardware/sensors/described/description';
import { SHIPPED } from '@/hardware/sensors/described/settings';
import { changesText, difference } from '../../recipes/difference';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import { RECIPES_IN } from '../recipes/find';
import { toStoredDescription, type StoredDescription } from './find';

/** Makes a new version, unless one of the `last` few is the same. */
export async function versionOfDescription(
  transaction: Transaction,
  { name: actor, simulated }: Actor,
  { $schema: _, ...definition }: Description,
  last?: number,
): Promise<StoredDescription> {
  const { name } = definition;
  await takeTurn(transaction, `sensor ${name}`);
  const where = { name, ...RECIPES_IN[simulated ? 'simulated' : 'real'] };
  const rows = await transaction.sensorDescription.findMany({ where, orderBy: { version: 'desc' }, take: last });
  const same = rows.find((row) => isDeepStrictEqual(row.definition, definition));
  if (same) return toStoredDescription(same);
  const version = (await transaction.sensorDescription.count({ where: { name } })) + 1;
  const changes = rows[0] ? changesText(difference(rows[0].definition, definition)) : 'a new description';
  await audit(transaction, {
    actor,
    action: 'sensor',
    subject: name,
    simulated,
    detail: `Version ${version}: ${changes}`,
  });
  return toStoredDescription(
    await transaction.sensorDescription.create({ data: { name, version, definition, simulated, builtIn: false } }),
  );
}

/** No recipe changes by this. Each keeps the version that it was saved with. */
export const saveDescription = (
  database: Database,
  actor: Actor,
  description: Description,
): Promise<StoredDescription> =>
  commit(database, (transaction) => versionOfDescription(transaction, actor, description, 1));

export async function addShippedDescriptions({ prisma }: Database): Promise<void> {
  const present = await prisma.sensorDescription.findMany({ where: { version: 1 }, select: { name: true } });
  const data = Object.values(SHIPPED)
    .filter(({ name }) => !present.some((row) => row.name === name))
    .map((definition) => ({ name: definition.name, version: 1, definition, builtIn: true }));
  await prisma.sensorDescription.createMany({ data, skipDuplicates: true });
}
