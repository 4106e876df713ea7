import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { COMMAND, FIRST_ADMINISTRATOR, inOwnProcess, scratchFolder, signedIn, startStation } from '@/test/command';
import { emptyDatabaseUrl } from '@/test/database';

// These errors reach the process itself, so each test has a process of its own.

const PLUGIN = `
  void Promise.reject(new Error('While loading.'));
  const mishaps = {
    none() {},
    rejection: () => void Promise.reject(new Error('Lost promise.')),
    timer: () => void setTimeout(() => { throw 'Bad tick.'; }),
    hang: () => new Promise(() => setTimeout(() => { throw new Error('Never settled.'); })),
    bus: ({ bus }) => void bus.write(0x20, [0]),
  };
  export default {
    name: 'careless',
    deadlineMs: 3000,
    adapters: { own: () => ({ ping() {}, write: () => false, read: () => null }) },
    sensors: {
      own: (context) => {
        let count = 0;
        return {
          identify() {},
          start: () => mishaps[context.options.mishap](context),
          read: () => [[++count % 7, count % 5, 4096 + (count % 3)]],
        };
      },
    },
  };`;

const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const env = { DATABASE_URL: await emptyDatabaseUrl() };
function file(name, content) {
  fs.writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return path.join(folder, name);
}
const rig = file('rig.json', {
  station: 'line',
  plugins: [{ module: file('careless.mjs', PLUGIN) }],
  sockets: ['1', '2'].map((name) => ({ name, adapter: { type: 'plugin', name: 'own', port: name } })),
});
const recipeWith = (mishap) => ({
  extends: 'mma8451-cube',
  name: mishap,
  sensor: {
    part: 'plugin',
    name: 'own',
    address: '0x1D',
    countsPerG: 4096,
    rangeG: 2,
    rateHz: 100,
    options: { mishap },
  },
  store: null,
  lockPolicy: 'never',
  limits: { selfTestMg: null },
});

test("a plug-in's stray error ends its own run by name, and the other socket goes on", async () => {
  const station = await startStation(['--rig', rig, '--data', folder], env, COMMAND);
  onTestFinished(() => station.stop());
  const call = await signedIn(station.url, { key: station.key, ...FIRST_ADMINISTRATOR });
  const viewOf = async (socket) => (await call('GET', '/sockets')).body.find((view) => view.socket === socket);
  const begin = async (socket, mishap) => {
    expect((await call('POST', '/recipes', recipeWith(mishap))).body).toMatchObject({ name: mishap });
    await call('PUT', `/sockets/${socket}/setup`, { recipe: mishap, lot: '' });
    expect(await call('POST', `/sockets/${socket}/scan`, { serial: mishap })).toMatchObject({ status: 200 });
  };
  await begin('2', 'none');
  for (const [mishap, why] of [
    ['rejection', 'Lost promise'],
    ['timer', 'Bad tick'],
    ['hang', 'Never settled'],
    ['bus', '0x20'],
  ]) {
    await begin('1', mishap);
    await expect
      .poll(async () => (await viewOf('1')).result, { timeout: 20_000 })
      .toMatchObject({
        serial: mishap,
        outcome: 'error',
        message: expect.stringMatching(`The plug-in careless failed in own.* unhandled.*${why}`),
      });
  }
  expect((await viewOf('2')).activity).toMatchObject({ title: 'none', prompt: { kind: 'pose' } });
  expect(station.output()).toMatch(/While loading.*careless.mjs left an error unhandled/);
});

test('"run" gives such a run its record', async () => {
  const recipe = file('recipe.json', recipeWith('timer'));
  const options = ['--rig', rig, '--socket', '1', '--recipe', recipe, '--serial', 'A-1', '--data', folder];
  const { status, stdout } = await inOwnProcess(['run', ...options], env);
  expect([status, JSON.parse(stdout.trim().split('\n').at(-1))]).toMatchObject([
    1,
    { outcome: 'error', message: expect.stringMatching(/careless.*Bad tick/) },
  ]);
});

test("an error that is not a plug-in's still ends the process", async () => {
  const preload = file(
    'fault.cjs',
    `setInterval(() => {
      if (process.listenerCount('unhandledRejection') > 0) throw new Error('A fault of our own.');
    }, 1).unref();`,
  );
  expect(
    await inOwnProcess(['doctor', '--rig', rig, '--data', folder], {
      ...env,
      NODE_OPTIONS: `-r ${JSON.stringify(preload)}`,
    }),
  ).toMatchObject({ status: 1, stderr: expect.stringMatching(/A fault of our own/) });
});
