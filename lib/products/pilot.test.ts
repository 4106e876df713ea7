import { beforeAll, expect, test } from 'vitest';
import { trueOverStated } from '@/benchmarks/mishaps/oracle';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { VirtualClock } from '../core/clock';
import { offerFixture } from '../quality/fixtures/learned';
import { impactOf } from '../quality/limits/impact';
import { proposeLimits } from '../quality/limits/propose';
import { pilotUnits } from '../quality/limits/runs';
import { verdictUnder } from '../quality/limits/settings';
import { CUBE_RECIPE } from '../recipes/mma8451';
import { withProposals } from '../recipes/proposal';
import { listAudit } from '../records/audit';
import { saveFixture } from '../records/fixtures/save';
import { findRecipe } from '../records/recipes/find';
import { saveRecipe } from '../records/recipes/save';
import { COMMAND_LINE } from '../roles/roles';
import { defectsOf } from '../simulation/defects';
import { playPilot } from '../simulation/pilot';
import { release } from './release';

// One pilot lot, from its first unit to its release.

const database = await testDatabase();
const ENGINEER = { name: 'engineer', simulated: true };
const CONFIRMED = ['firmware', 'mounting'];
const name = unique('recipe');
const fixture = 'pilot-jig';
const use = { fixture, recipe: name, simulated: true };
const latest = () => findRecipe(database, name, 'simulated');
const onFixture = () =>
  testStation(database, {
    recipe: name,
    fixture,
    jigSeed: fixture,
    clock: new VirtualClock(new Date(Date.now() + 3.6e6)),
  });
const released = async (more) =>
  release(database, ENGINEER, name, { version: (await latest()).version, confirmed: CONFIRMED, ...more });

beforeAll(async () => {
  await saveRecipe(database, ENGINEER, { ...CUBE_RECIPE, name, lockPolicy: 'never' });
  await expect(released({ reason: 'In a hurry' })).rejects.toThrow(/must be met first: A unit has passed/);
  await playPilot(database, { recipe: name, fixture }, { jigs: [] }, new AbortController().signal, 1);
}, 240_000);

test('its limits pass its units, fail each defect, and are not moved by a few bad units', async () => {
  const units = await pilotUnits(database, await latest(), true);
  const { play } = await testStation(database);
  const bad = [];
  for (const defect of defectsOf(CUBE_RECIPE)) bad.push((await play(unique('B'), { defect })).run);
  const wide = {
    ...CUBE_RECIPE,
    limits: { ...CUBE_RECIPE.limits, offsetMg: 1000, gainPercent: 40, crossAxisPercent: 20, checkLengthMg: 1000 },
  };
  const mixed = [...units, ...bad.map((run) => ({ ...units[0], measurements: run.measurements }))];
  const recipe = withProposals(wide, proposeLimits(wide, mixed));
  const outcomes = (runs) => runs.map(({ measurements }) => verdictUnder(recipe, measurements).outcome);
  expect(new Set(outcomes(units))).toEqual(new Set(['pass']));
  expect(recipe.limits.checkLengthMg).toBeLessThan(20);
  expect(outcomes(bad.slice(1))).toEqual(['fail', 'fail', 'fail', 'fail']);
  expect(recipe.limits.offsetMg).toBeLessThan(250);
  expect(proposeLimits(wide, units, 12).find(({ path }) => path === 'limits.worstErrorMg').value).toBe(12);
  expect(() => proposeLimits(wide, units.slice(0, 29))).toThrow(/There are 29/);
});

test('an edited limit names the past runs that would change', async () => {
  const stored = await latest();
  const units = await pilotUnits(database, stored, true);
  const over = units.filter(
    ({ outcome, measurements }) =>
      outcome === 'pass' && measurements.some((one) => /^offset/.test(one.name) && Math.abs(one.value) > 50),
  );
  const impact = await impactOf(
    database,
    stored,
    withProposals(stored.definition, [{ path: 'limits.offsetMg', value: 50 }]),
    true,
  );
  expect(over.length).toBeGreaterThan(3);
  expect(impact.changes.map(({ serial, would }) => [serial, would])).toEqual(
    over.map(({ serial }) => [serial, 'fail']),
  );
  expect((await impactOf(database, stored, stored.definition, true)).changes).toEqual([]);
});

test('its fixture is learned, is never used on a unit that it was learned from, and takes two faces later', async () => {
  const offer = await offerFixture(database, 'simulated', use);
  expect(offer.after.radialMg).toBeLessThan(0.7 * offer.before.radialMg);
  await saveFixture(database, ENGINEER, offer);
  const { play, socket, hands } = await onFixture();
  const { run: fresh } = await play();
  const { run: again } = await play(offer.survey.learned.serials[0]);
  expect([fresh.fixtureVersion, again.fixtureVersion]).toEqual([1, null]);
  expect(Math.abs(fresh.fit.uncertainty.worstRadialMg / offer.after.radialMg - 1)).toBeLessThan(0.15);

  hands.playing = true;
  await socket.survey('only', undefined, 0.02);
  expect((await socket.finished()).result.saved).toBe(true);
  const aligned = (await play()).run;
  expect([aligned.fixtureVersion, aligned.survey.learned]).toEqual([2, offer.survey.learned]);
  expect(aligned.fit.uncertainty.worstVectorMg).toBeLessThan(0.8 * fresh.fit.uncertainty.worstVectorMg);
  expect(trueOverStated(aligned, hands.bench.unit, hands.bench.jig)).toBeLessThan(1);
});

test('its release needs the checklist, is audited, and happens once', async () => {
  await expect(released({ version: 99 })).rejects.toThrow(/has changed/);
  await expect(released({ confirmed: ['mounting'] })).rejects.toThrow(/Confirm this: The product's own firmware/);
  await expect(released()).rejects.toThrow(/give a reason to go without: .*The sensor is characterised/);
  expect(await released({ reason: 'Known part', lockPolicy: 'confirm' })).toMatchObject({
    pilot: false,
    version: 2,
    definition: { lockPolicy: 'confirm' },
  });
  const [entry] = await listAudit(database, ENGINEER, { action: 'release', subject: name, limit: 5 });
  expect([entry.actor, entry.detail]).toEqual([
    'engineer',
    expect.stringMatching(/Passed over: The sensor is characterised.*Known part/),
  ]);
  await expect(released({ reason: 'Again' })).rejects.toThrow(/no pilot/);
  expect((await saveRecipe(database, ENGINEER, { ...CUBE_RECIPE, name })).pilot).toBe(false);
});

test('simulated units release nothing for a real line', async () => {
  const { version, pilot } = await saveRecipe(database, COMMAND_LINE, { ...CUBE_RECIPE, name });
  expect(pilot).toBe(true);
  await expect(
    release(database, COMMAND_LINE, name, { version, confirmed: CONFIRMED, reason: 'Tried' }),
  ).rejects.toThrow(/No real unit has/);
});
