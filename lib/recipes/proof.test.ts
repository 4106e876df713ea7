import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { OWN_STRUCT } from '@/benchmarks/examples';
import { FIRST_ADMINISTRATOR, plumbline, scratchFolder, signedIn, startStation } from '@/test/command';
import { emptyDatabaseUrl, testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { release } from '../products/release';
import { findRecipe, listRecipes } from '../records/recipes/find';
import { findProof } from '../records/recipes/proof';
import { saveRecipe, saveRelease } from '../records/recipes/save';
import { COMMAND_LINE } from '../roles/roles';
import { checkStored } from '../setup/check-records';
import { builtInRecipe } from './built-in';
import { CUBE_RECIPE } from './mma8451';

const database = await testDatabase();
const proofOf = (stored) => findProof(database.pool, stored);
const toldAtStart = async (name) => (await checkStored(database.pool)).some(({ what }) => what === `Recipe ${name}`);

async function released(base = CUBE_RECIPE) {
  const recipe = { ...base, name: unique('recipe') };
  await saveRelease(database, COMMAND_LINE, await saveRecipe(database, COMMAND_LINE, recipe), recipe, 'for a test');
  return recipe;
}

const EDITS = Object.entries({
  sensor: builtInRecipe('lsm6dso-cube').sensor,
  mounting: { x: 'left', y: 'forward', z: 'down' },
  frame: 'android',
  store: { ...CUBE_RECIPE.store, part: 'm24512-d' },
});

test.each(EDITS)('a page that changes the %s of a released recipe makes it a pilot again', async (setting, value) => {
  const saved = await saveRecipe(database, COMMAND_LINE, { ...(await released()), [setting]: value }, 'pilot');
  expect([saved.pilot, await proofOf(saved)]).toEqual([true, { unproved: true, changed: [setting], warning: null }]);
});

test.each(EDITS)(
  'a file that changes the %s goes on locking, and is warned of until a release',
  async (setting, value) => {
    const edited = { ...(await released()), [setting]: value };
    expect((await saveRecipe(database, COMMAND_LINE, edited)).pilot).toBe(false);
    const later = await saveRecipe(database, COMMAND_LINE, { ...edited, maxRetests: 5 });
    expect([(await proofOf(later)).warning.values.settings, await toldAtStart(edited.name)]).toEqual([setting, true]);
    await saveRelease(database, COMMAND_LINE, later, later.definition, 'for a test');
    expect(await toldAtStart(edited.name)).toBe(false);
  },
);

test('a byte order counts, a limit does not, and going back to the released block ends the warning', async () => {
  const recipe = await released({ ...OWN_STRUCT, store: CUBE_RECIPE.store, lockPolicy: 'automatic' });
  const tighter = { ...recipe, limits: { ...recipe.limits, offsetMg: 90 } };
  const saved = await saveRecipe(database, COMMAND_LINE, tighter, 'pilot');
  expect([saved.pilot, (await proofOf(saved)).unproved]).toEqual([false, false]);
  const swapped = await saveRecipe(database, COMMAND_LINE, {
    ...recipe,
    layout: { ...recipe.layout, byteOrder: 'big' },
  });
  expect((await proofOf(swapped)).changed).toEqual(['layout']);
  expect((await proofOf(await saveRecipe(database, COMMAND_LINE, recipe))).unproved).toBe(false);
});

test('turning the lock off for the edit, and on again after it, gets round nothing', async () => {
  for (const way of ['pilot', 'warn']) {
    const edited = { ...(await released()), frame: 'android' };
    const off = await saveRecipe(database, COMMAND_LINE, { ...edited, lockPolicy: 'never' }, way);
    const on = await saveRecipe(database, COMMAND_LINE, edited, way);
    expect([(await proofOf(off)).warning, on.pilot, await toldAtStart(edited.name)]).toEqual([
      null,
      way === 'pilot',
      way === 'warn',
    ]);
  }
});

test('a page that changes only the description of a built-in recipe leaves it locking', async () => {
  const engineer = { name: 'engineer', simulated: true };
  for (const { definition } of (await listRecipes(database, 'real')).filter(({ builtIn }) => builtIn))
    expect(
      (await saveRecipe(database, engineer, { ...definition, description: 'Ours' }, 'pilot')).pilot,
      definition.name,
    ).toBe(false);
});

test("a built-in recipe's release needs a unit, and a simulated one proves nothing for a real line", async () => {
  const engineer = { name: 'engineer', simulated: true };
  const { name, version } = await findRecipe(database, 'mma8451-cube', 'simulated');
  const given = { version, confirmed: ['firmware', 'mounting'], reason: 'A known product' };
  await expect(release(database, engineer, name, given)).rejects.toThrow(/must be met first/);
  await (await testStation(database)).play();
  expect((await proofOf(await release(database, engineer, name, given))).unproved).toBe(false);
  expect((await proofOf(await findRecipe(database, name, 'real'))).warning.key).toBe('proof.builtInNeverReleased');
  await expect(release(database, COMMAND_LINE, name, { ...given, version: 1 })).rejects.toThrow(/No real unit has/);
});

test('a real rig is warned at its start, by the API and by doctor', async () => {
  const folder = scratchFolder();
  const [rig, edit] = ['rig.json', 'edit.json'].map((name) => path.join(folder, name));
  const sockets = [{ name: '1', adapter: { type: 'i2cdriver', port: path.join(folder, 'tty') } }];
  fs.writeFileSync(rig, JSON.stringify({ station: 'line', sockets }));
  const env = { DATABASE_URL: await emptyDatabaseUrl() };
  const station = await startStation(['--rig', rig, '--data', folder], env);
  onTestFinished(() => station.stop().then(() => fs.rmSync(folder, { recursive: true })));
  const call = await signedIn(station.url, { key: station.key, ...FIRST_ADMINISTRATOR });
  expect(station.output()).toMatch(/Warning: mma8451-cube is a built-in recipe/);
  expect((await call('GET', '/recipes/mma8451-cube/proof')).body.warning).toMatch(/is a built-in recipe/);

  const changed = (name) => ({ extends: name, name, frame: 'android' });
  expect((await call('POST', '/recipes', changed('lsm6dso-cube'))).body).toMatchObject({
    pilot: false,
    warnings: [expect.stringMatching(/nobody has proved this change on the product: frame/)],
  });
  fs.writeFileSync(edit, JSON.stringify(changed('mma8451-octahedron')));
  const { stderr } = await plumbline(['run', '--serial', 'A-1', '--recipe', edit, '--data', folder], env);
  expect(stderr).toMatch(/Warning: mma8451-octahedron locks units, but nobody has proved/);

  const { status, stdout } = await plumbline(['doctor', '--data', folder], env);
  expect([status, stdout.match(/^warn +.*ecipe [\w-]+:/gm)]).toEqual([
    0,
    ['warn  Recipe lsm6dso-cube:', 'warn  Recipe mma8451-cube:', 'warn  Simulated recipe mma8451-octahedron:'],
  ]);
});
