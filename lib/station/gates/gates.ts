import { surveyNameOf } from '@/hardware/rig';
import type { PlumblineError } from '../../core/errors';
import { phrase, type Phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { findStop } from '../../quality/fixtures/stop';
import { usesFixture } from '../../recipes/recipe';
import { parseSerial } from '../../recipes/serial';
import { findStanding, requireFree } from '../../records/dispositions/find';
import { findFixtureFor, isWithdrawn } from '../../records/fixtures/find';
import { goldenFailure, goldenObstacle, type GoldenGate } from '../../records/golden/find';
import { otherMeaningOf } from '../../records/labels';
import { findRetests } from '../../records/retests/find';
import { findSetting } from '../../records/settings/settings';
import type { SocketParts } from '../socket/parts';
import { requireRigFor } from '../socket/suited';
import { FinalObstacle, MOMENTS, type Candidate, type Gate } from './gate';

const refuse = (reason: Phrase): PlumblineError => new SpokenError('conflict', reason);

async function checkLabel(run: Candidate, { database }: SocketParts): Promise<void> {
  const meaning = run.resumed ? null : await otherMeaningOf(database, run, run.scannedBy);
  if (meaning === 'badge') throw new SpokenError('bad-input', phrase('gate.scanIsBadge'));
  if (meaning === 'lot') throw new SpokenError('bad-input', phrase('gate.scanIsLot', { lot: run.serial }));
}

async function checkOffered({ recipe, resumed, simulated }: Candidate, { database, rig }: SocketParts): Promise<void> {
  if (resumed) return;
  const { recipes } = await findSetting(database, 'offered', rig.station, simulated);
  if (recipes.length > 0 && !recipes.includes(recipe.name))
    throw refuse(phrase('scan.recipeNotOffered', { name: recipe.name }));
}

/** The run keeps the survey that it began with, which is of no use on another fixture. */
function checkSameFixture(run: Candidate, { rig, settings }: SocketParts): void {
  const { serial, recipe, fixtureName } = run;
  if (run.resumed && usesFixture(recipe) && fixtureName !== surveyNameOf(rig, settings))
    throw refuse(phrase('scan.parkedRunFixture', { serial, fixtureName }));
}

async function checkDecisions(run: Candidate, { database }: SocketParts): Promise<void> {
  const { serial, simulated, lot } = run;
  const standing = await findStanding(database, serial, simulated, lot ?? undefined);
  requireFree(standing);
  if (standing?.state === 'golden' && !run.golden)
    throw refuse(phrase(run.resumed ? 'scan.goldenButParked' : 'gate.madeGolden', { serial }));
}

const goldenGate =
  (obstacleAt: (database: SocketParts['database'], place: GoldenGate) => Promise<Phrase | null>): Gate['check'] =>
  async ({ golden, simulated, recipe }, { database, rig, settings }) => {
    const place = { station: rig.station, socket: settings.name, fixture: surveyNameOf(rig, settings) };
    const what = golden ? null : await obstacleAt(database, { ...place, simulated, recipe: recipe.name });
    if (what) throw refuse(phrase('scan.scanGoldenUnit', { what }));
  };

async function checkFixture(run: Candidate, { database }: SocketParts): Promise<void> {
  const { golden, simulated, recipe, fixtureName: fixture, fixtureId: surveyId } = run;
  if (golden || !fixture || recipe.kind !== 'accelerometer' || recipe.poses.kind !== 'fixture') return;
  if (surveyId !== null && (await isWithdrawn(database, surveyId)))
    throw new FinalObstacle(phrase('gate.surveyWithdrawn', { fixture }));
  const stop = await findStop(database, { fixture, simulated, recipe: recipe.name, surveyId });
  if (!stop) return;
  if (!stop.resurveyed) throw refuse(phrase('scan.fixtureStopped', { pose: stop.pose, fixture }));
  // A new survey starts the line again, but does not mend the angles of a run that began before it.
  if ((await findFixtureFor(database, run)) !== surveyId)
    throw new FinalObstacle(phrase('gate.surveyReplaced', { pose: stop.pose, fixture }));
}

async function checkRetests(run: Candidate, { database }: SocketParts): Promise<void> {
  const { serial, simulated, recipe } = run;
  if (run.golden || run.resumed) return;
  const { counted } = await findRetests(database.prisma, serial, simulated);
  if (counted > recipe.maxRetests) throw refuse(phrase('scan.usedUpRetests', { serial }));
}

/** Everything that may refuse a run, in the order in which it is asked. */
export const GATES: Gate[] = [
  { name: 'label', at: ['scan'], check: checkLabel },
  { name: 'serial rule', at: ['scan'], check: ({ serial, recipe }) => void parseSerial(serial, recipe.serial) },
  { name: 'offered recipes', at: ['scan'], check: checkOffered },
  { name: 'rig', at: ['scan'], check: ({ recipe, simulated }, parts) => requireRigFor(parts, recipe, simulated) },
  { name: 'disposition', at: MOMENTS, check: checkDecisions },
  { name: 'parked fixture', at: ['scan'], check: checkSameFixture },
  { name: 'failed golden check', at: MOMENTS, check: goldenGate(goldenFailure) },
  // A check that falls due during a run says nothing against the run.
  { name: 'due golden check', at: ['scan'], check: goldenGate(goldenObstacle) },
  { name: 'stopped fixture', at: MOMENTS, check: checkFixture },
  { name: 'retests', at: ['scan'], check: checkRetests },
];
