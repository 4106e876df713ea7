import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, scratchFolder, signedIn, startStation } from './command';

const PROGRAM = `
import { applyCalibration, decodeBlock, encodeBlock, fitPoses, gravityAt, knownPose, POSE_SETS, type Fit } from 'plumbline';

const fit: Fit = fitPoses(
  POSE_SETS.cube.map(gravityAt).map(([x, y, z]) => ({ u: [x + 0.05, y, 1.02 * z], noiseG: 1e-4, pose: knownPose([x, y, z], null) })),
  { model: 'linear12' },
);
console.log(applyCalibration(decodeBlock(encodeBlock('A1', fit.calibration)).calibration, [0.05, 0, 1.02]).g[2].toFixed(5));
// @ts-expect-error The types are real ones.
export const wrong: Fit['calibration']['model'] = 'linear13';
`;

const PLUG_IN = `
import { storeContract } from 'plumbline/contract';
import { definePlugin, type PluginStore } from 'plumbline/plugin';

const memory = new Uint8Array(64);
const part: PluginStore = { read: async (at, count) => memory.slice(at, at + count), write: async (at, bytes) => memory.set(bytes, at) };
for (const { run } of storeContract(() => ({ part, bytes: 64, sleep: async () => undefined }))) await run();
console.log(definePlugin({ name: 'mine', stores: { ram: () => part } }).name, memory[1]);
`;

/** The recipes that the guide prints, as a user would copy them out. */
const recipesInGuide = (installed) =>
  [
    ...fs
      .readFileSync(path.join(installed, 'docs', 'your-own-product.md'), 'utf8')
      .matchAll(/```json\n(\{\s*"extends".*?)```/gs),
  ].map(([, text]) => text);

const filesIn = (folder) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => `${name} ${fs.statSync(path.join(folder, name)).mtimeMs}`);

test.each(['a packed file', 'a git URL'])('installed from %s into an empty folder, it works', async (from) => {
  const scratch = scratchFolder();
  onTestFinished(() => fs.rmSync(scratch, { recursive: true }));
  const [folder, home] = ['installed here', 'user'].map((name) => path.join(scratch, name));
  const own = { XDG_DATA_HOME: home, DATABASE_URL: '', PLUMBLINE_DATA: '', PLUMBLINE_POSTGRES: 'packaged' };
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== 'NODE_ENV')), ...own };
  const run = async (cwd, command, ...args) =>
    (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  fs.mkdirSync(folder);

  const packed = async () => (await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)).trim();
  const source = from === 'a git URL' ? `git+${pathToFileURL(ROOT)}` : path.join(scratch, await packed());
  await run(folder, 'npm', 'install', '--prefix', '.', '--no-audit', '--no-fund', '--prefer-offline', source);
  const [command, installed] = ['.bin/plumbline', 'plumbline'].map((name) => path.join(folder, 'node_modules', name));
  expect(fs.existsSync(path.join(folder, 'node_modules', 'typescript'))).toBe(false);
  const before = filesIn(installed);

  const fitted = await run(folder, command, 'fit', path.join(installed, 'examples', 'octahedron.csv'), '--json');
  expect(JSON.parse(fitted)).toMatchObject({ model: 'linear12', poses: 6 });
  await run(folder, command, 'demo', '--units', '3', '--seed', '1');
  expect(await run(folder, command, 'doctor')).toContain('Migrations: all applied');
  expect(fs.existsSync(path.join(home, 'plumbline', 'postgres'))).toBe(true);

  const station = await startStation([], own, command);
  try {
    const call = await signedIn(station.url, { role: 'engineer' });
    const { runs } = (await call('GET', '/runs?source=simulated')).body;
    expect(runs).toHaveLength(3);
    const get = (place) => fetch(station.url + place, { headers: call.headers, redirect: 'manual' });
    const script = /\/_next\/static\/[^"]+\.js/.exec(await (await get('/')).text())[0];
    const exported = ['pdf', 'xlsx', 'csv'].map((format) => `/api/v1/exports?format=${format}&run=${runs[0].runId}`);
    for (const place of [script, '/icon.svg', '/setup', `/runs/${runs[0].runId}`, ...exported])
      expect((await get(place)).status, place).toBe(200);
  } finally {
    await station.stop();
  }

  const products = [
    ...recipesInGuide(installed),
    ...['mpu6050-struct', 'uart-commands'].map((name) =>
      fs.readFileSync(path.join(installed, 'examples', 'products', `${name}.json`)),
    ),
  ];
  const results = [];
  for (const [i, recipe] of products.entries()) {
    fs.writeFileSync(path.join(folder, 'product.json'), recipe);
    const lines = await run(
      folder,
      command,
      'run',
      '--recipe',
      'product.json',
      '--serial',
      `OWN-${i}`,
      '--world',
      'rough',
    );
    const { outcome, memory, steps } = JSON.parse(lines.trim().split('\n').at(-1));
    results.push([outcome, memory, steps.some(({ name, ok }) => name === 'read back' && ok)]);
  }
  expect(results).toEqual(['written', 'locked', 'locked', 'written', 'locked'].map((memory) => ['pass', memory, true]));

  fs.cpSync(path.join(installed, 'examples', 'plugin-bmi270'), path.join(folder, 'line'), { recursive: true });
  fs.writeFileSync(path.join(folder, 'line', 'bmi270-image.bin'), Buffer.alloc(100));
  await expect(run(folder, command, 'run', '--rig', 'line/rig.json', '--serial', 'A')).rejects.toThrow(
    /bmi270\.mjs.*The image has 100 bytes/,
  );
  expect(filesIn(installed)).toEqual(before);

  fs.writeFileSync(path.join(folder, 'program.mts'), PROGRAM);
  fs.writeFileSync(path.join(folder, 'plug-in.mts'), PLUG_IN);
  await run(
    folder,
    path.join(ROOT, 'node_modules', '.bin', 'tsc'),
    '--strict',
    '--module',
    'nodenext',
    'program.mts',
    'plug-in.mts',
  );
  expect(await run(folder, process.execPath, 'plug-in.mjs')).toBe('mine 38\n');
  expect(await run(folder, process.execPath, 'program.mjs')).toBe('1.00000\n');
});
