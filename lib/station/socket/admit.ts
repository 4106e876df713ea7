import { surveyNameOf } from '@/hardware/rig';
import { requireReach } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { VERSION } from '../../installation';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import { fixtureObstacle } from '../../quality/fixtures/stop';
import { usesFixture } from '../../recipes/recipe';
import { parseSerial } from '../../recipes/serial';
import { findStanding, requireFree } from '../../records/dispositions/find';
import { findFixture, poseSetKey } from '../../records/fixtures/find';
import { findGoldenReference, goldenObstacle } from '../../records/golden/find';
import { MIGRATIONS, missingMigrations } from '../../records/postgres/migrate';
import { findRecipe, recipeViewOf } from '../../records/recipes/find';
import { findLock, findMtpWrites, findOtherSerial, findWaitingRecipe } from '../../records/runs/find';
import { openRun } from '../../records/runs/open';
import { findSetting } from '../../records/settings/settings';
import type { Admission } from '../run/context';
import type { SocketParts } from './parts';
import { requireSuited, usesProgrammer } from './suited';
import type { Setup } from './view';

/** Decides whether a scan may start a run, and if so opens its record. `checkAdapter` says whether the rig is simulated. */
export async function admit(
  parts: SocketParts,
  setup: Setup,
  actor: Actor,
  scanned: string,
  checkAdapter: () => Promise<boolean>,
): Promise<Admission> {
  const { rig, settings, programmer, clock, database } = parts;
  const { station } = rig;
  // A serial that no recipe would take is refused even with the database away.
  parseSerial(scanned);
  const simulated = await checkAdapter();
  requireReach(actor, simulated);
  // Another station may have been upgraded since this one started.
  await missingMigrations(database.pool, MIGRATIONS);
  const view = recipeViewOf(actor.simulated, simulated);
  const { id: recipeId, definition: recipe } = await findRecipe(database, setup.recipe, view);
  const serial = parseSerial(scanned, recipe.serial);
  // A parked run goes on under its own recipe, and a lock that was cut off must be settled.
  const hasWaitingRun = async (status: string[] = ['parked', 'unsettled']): Promise<boolean> =>
    (await database.prisma.run.count({ where: { serial, simulated, status: { in: status } } })) > 0;
  const { recipes: offered } = await findSetting(database, 'offered', station, simulated);
  if (offered.length > 0 && !offered.includes(recipe.name) && !(await hasWaitingRun()))
    throw new SpokenError('conflict', phrase('scan.recipeNotOffered', { name: recipe.name }));
  requireSuited(parts, recipe, simulated);
  if (programmer && usesProgrammer(recipe) && (await programmer.check()).simulated !== simulated) {
    throw new SpokenError('conflict', phrase('scan.oneSocketAdapters'));
  }

  const standing = await findStanding(database, serial, simulated, setup.lot);
  const golden = standing?.state === 'golden';
  requireFree(standing);
  const name = surveyNameOf(rig, settings);
  if (!golden) {
    // A parked run goes on under its own recipe, whichever is chosen now.
    const running = (await findWaitingRecipe(database, serial, simulated)) ?? recipe.name;
    const gate = { station, socket: settings.name, simulated, fixture: name, recipe: running };
    const obstacle = await goldenObstacle(database, gate);
    if (obstacle) throw new SpokenError('conflict', phrase('scan.scanGoldenUnit', { what: obstacle }));
  }

  const poses = recipe.kind === 'accelerometer' ? recipe.poses : null;
  const fixture =
    poses?.kind === 'fixture' && name
      ? await findFixture(database, { name, simulated, poseSet: poseSetKey(poses.set, poses.angles) }, serial)
      : null;
  const use = name &&
    poses?.kind === 'fixture' && { fixture: name, simulated, recipe: recipe.name, surveyId: fixture?.id ?? null };
  const stopped = use && !golden && (await fixtureObstacle(database, use));
  if (stopped && !(await hasWaitingRun(['unsettled']))) throw new SpokenError('conflict', stopped);
  const goldenReference = golden ? await findGoldenReference(database, standing, recipe.name) : null;
  const place = {
    station,
    socket: settings.name,
    fixtureName: (usesFixture(recipe) && name) || null,
    fixtureId: fixture?.id ?? null,
  };
  const work = { recipeId, lot: (!golden && setup.lot) || null, operator: actor.name || null };
  const opening = { serial, simulated, golden, ...place, ...work, softwareVersion: VERSION, startedAt: clock.date() };
  const run = await openRun(database, opening, {
    fixture: name,
    maxRetests: recipe.maxRetests,
    requireSuited: (waiting) => requireSuited(parts, waiting, simulated),
  });
  // Only now is the serial this socket's alone. Before, another station could still have locked it.
  const earlierLock = await findLock(database, serial, simulated);
  const earlierWrites = await findMtpWrites(database, serial, simulated);
  const otherSerialOf = (chipId: string): Promise<string | null> =>
    findOtherSerial(database, { chipId, serial, simulated });
  return { run, earlierLock, goldenReference, earlierWrites, otherSerialOf };
}
