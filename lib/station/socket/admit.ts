import { randomUUID } from 'node:crypto';
import { surveyNameOf } from '@/hardware/rig';
import { VERSION } from '../../installation';
import { usesFixture, type AnyRecipe } from '../../recipes/recipe';
import { parseSerial } from '../../recipes/serial';
import { findInForce, findStanding } from '../../records/dispositions/find';
import { saveDisposition } from '../../records/dispositions/save';
import { findFixtureFor } from '../../records/fixtures/find';
import { findGoldenReference, type GoldenReference } from '../../records/golden/find';
import { MIGRATIONS, missingMigrations } from '../../records/postgres/migrate';
import { findRecipe, recipeViewOf, toStoredRecipe } from '../../records/recipes/find';
import { findLock, findRun, findWriter } from '../../records/runs/find';
import { findMtpWrites, findOtherSerial } from '../../records/runs/identity';
import { findWaitingRun, openRun, type RunHeading, type WaitingRun } from '../../records/runs/open';
import type { Chosen } from '../../records/settings/choice';
import { requireReach } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import { askGates, Refusal, type Candidate, type Moment } from '../gates/gate';
import { GATES } from '../gates/gates';
import type { Admission } from '../run/context';
import type { SocketParts } from './parts';
import { requireRigFor } from './suited';

/** A scan that has been let in. */
export interface Ticket {
  runId: string;
  serial: string;
  recipe: AnyRecipe;
  /** Makes the record this socket's. It may be called again after an outage. */
  open(load: string): Promise<Admission>;
}

interface Plan {
  heading: RunHeading;
  recipe: AnyRecipe;
  goldenReference: GoldenReference | null;
}

type Scan = Pick<RunHeading, 'serial' | 'simulated' | 'station' | 'socket'>;

async function planNewRun(parts: SocketParts, scan: Scan, setup: Chosen, actor: Actor): Promise<Plan> {
  const { rig, settings, database } = parts;
  const { serial, simulated } = scan;
  const view = recipeViewOf(actor.simulated, simulated);
  const { id: recipeId, definition: recipe } = await findRecipe(database, setup.recipe, view);
  const standing = await findStanding(database, serial, simulated, setup.lot);
  const golden = standing?.state === 'golden';
  const fixtureName = usesFixture(recipe) ? surveyNameOf(rig, settings) : null;
  const fixtureId = await findFixtureFor(database, { serial, simulated, recipe, fixtureName });
  const lot = (!golden && setup.lot) || null;
  return {
    heading: { ...scan, id: randomUUID(), golden, recipeId, fixtureName, fixtureId, lot },
    recipe,
    goldenReference: golden ? await findGoldenReference(database, standing, recipe.name) : null,
  };
}

async function planReturn({ database }: SocketParts, scan: Scan, waiting: WaitingRun): Promise<Plan> {
  const { id, golden, recipeId, fixtureName, fixtureId, lot } = waiting;
  const { definition } = toStoredRecipe(await database.prisma.recipe.findUniqueOrThrow({ where: { id: recipeId } }));
  const heading = { ...scan, id, golden, recipeId, fixtureName, fixtureId, lot };
  return { heading, recipe: definition, goldenReference: null };
}

/** Finds the run that a scan stands for, and asks the gates about it. `checkAdapter` says whether the rig is simulated. */
export async function admit(
  parts: SocketParts,
  setup: Chosen,
  actor: Actor,
  scanned: string,
  checkAdapter: () => Promise<boolean>,
): Promise<Ticket> {
  const { rig, settings, clock, database } = parts;
  // A serial that no recipe would take is refused even with the database away.
  const serial = parseSerial(scanned);
  const simulated = await checkAdapter();
  requireReach(actor, simulated);
  // Another station may have been upgraded since this one started.
  await missingMigrations(database.pool, MIGRATIONS);

  const scan = { serial, simulated, station: rig.station, socket: settings.name };
  const waiting = await findWaitingRun(database, scan);
  const { heading, recipe, goldenReference } = await (waiting
    ? planReturn(parts, scan, waiting)
    : planNewRun(parts, scan, setup, actor));
  const candidate: Candidate = { ...heading, recipe, resumed: waiting !== null, scannedBy: actor };
  const requireGates = (moment: Moment): Promise<void> => askGates(GATES, moment, candidate, parts);

  // Settling only reads the unit, so no gate stands before it.
  if (waiting?.status === 'unsettled') await requireRigFor(parts, recipe, simulated);
  // A parked run that can never go on is opened, so that the same refusal ends it.
  const doomed = (error: unknown): boolean => waiting !== null && error instanceof Refusal && error.final;
  const unasked =
    waiting?.status !== 'unsettled' &&
    (await requireGates('scan').then(
      () => false,
      (error: unknown) => doomed(error) || Promise.reject(error),
    ));

  const opening = { ...heading, operator: actor.name || null, softwareVersion: VERSION, startedAt: clock.date() };
  let tries = 0;
  const open = async (load: string): Promise<Admission> => {
    const askAgain = unasked || tries++ > 0;
    await openRun(database, { ...opening, load }, waiting);
    return {
      run: await findRun(database, heading.id),
      // Only now is the serial this socket's alone. Before, another station could still have locked it.
      earlierLock: await findLock(database, serial, simulated),
      goldenReference,
      askAgain,
      requireGates,
      otherSerialOf: (unit) => findOtherSerial(database.prisma, { ...unit, serial, simulated }),
      earlierWrites: (chipId) => findMtpWrites(database, { serial, simulated, chipId }, heading.id),
      writerOf: (memory) => findWriter(database, scan, memory),
      async hold(reason) {
        if ((await findInForce(database, serial, simulated)).some((one) => one.reason === reason)) return;
        const station = { name: `(station ${rig.station})`, simulated: false };
        await saveDisposition(database, station, {
          scope: 'unit',
          subject: serial,
          simulated,
          state: 'hold',
          reason,
          toleranceMg: null,
        });
      },
    };
  };
  return { runId: heading.id, serial, recipe, open };
}
