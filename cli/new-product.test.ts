import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { examine } from '@/benchmarks/jig';
import { Shop } from '@/benchmarks/population';
import { Random } from '@/hardware/simulator/world/random';
import { surveySchema } from '@/lib/calibration/fixtures/fixture';
import { permute } from '@/lib/calibration/frames';
import { add, scale } from '@/lib/calibration/maths/vector';
import { ROOT } from '@/lib/installation';
import { jigPoses } from '@/lib/jig/shape';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { scalingOf } from '@/lib/recipes/recipe';
import { plumbline, scratchFolder } from '@/test/command';

const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const at = (name) => path.join(folder, name);
const jsonAt = (name) => JSON.parse(fs.readFileSync(at(name), 'utf8'));

const random = new Random(1);
const COUNTS = Array.from({ length: 3000 }, () => add([300, -200, 4096], random.vector(12)).map(Math.round));
fs.writeFileSync(at('still.csv'), `x,y,z\n${COUNTS.join('\n')}`);

test('jig writes the assembled solid, or says why not', async () => {
  const making = (recipe, size, out = at('jig.stl')) =>
    plumbline(['jig', '--recipe', recipe, '--size', size, '--out', out]);
  expect((await making('mma8451-tetrahedron', '20x15x5')).status).toBe(0);
  const downs = jigPoses(builtInRecipe('mma8451-tetrahedron').poses).map(({ gravity }) => gravity);
  expect(examine(fs.readFileSync(at('jig.stl')), downs)).toEqual({
    openEdges: 0,
    offDeg: expect.closeTo(0, 2),
    tipDeg: expect.toSatisfy((deg) => deg > 10),
  });
  expect(await making('mma8451-jig-free', '20x15x5')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no poses on a fixture'),
  });
  expect(await making('mma8451-cube', '300x300x300')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('600 mm across'),
  });
  expect(await making('mma8451-cube', '20x15')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--size: must be three numbers'),
  });
});

test('survey learns a fixture from a file of ordinary units', async () => {
  const shop = new Shop(1);
  const rows = Array.from({ length: 30 }, (_, i) => shop.seated(`SN-${i}`)).flatMap(({ serial, readings }) =>
    readings.map(({ label, u }) => [serial, label, ...scale(u, 4096)]),
  );
  fs.writeFileSync(at('units.csv'), `serial,pose,x,y,z\n${rows.join('\n')}`);
  const { stdout, stderr } = await plumbline([
    'survey',
    at('units.csv'),
    '--poses',
    'cube',
    '--out',
    at('fixture.json'),
  ]);
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('Learned from 30 units'),
    expect.stringMatching(/alignment/i),
  ]);
  expect(shop.usualRadialMg(surveySchema.parse(jsonAt('fixture.json')))).toBeLessThan(0.8);
});

test('characterise gives the density, and a recipe whose limits suit it', async () => {
  const options = ['--rate', '100', '--json', '--recipe', 'mma8451-cube', '--out', at('recipe.json')];
  const { noiseUgPerRootHz } = JSON.parse((await plumbline(['characterise', at('still.csv'), ...options])).stdout);
  // 12 counts are 2.93 mg, over a band of 50 Hz.
  expect(noiseUgPerRootHz.map((density) => Math.abs(density / 414 - 1) < 0.12)).toEqual([true, true, true]);
  expect(await plumbline(['recipes', at('recipe.json')])).toMatchObject({ status: 0, stderr: '' });
  expect(jsonAt('recipe.json').capture.stillness.scatterMg).toBeGreaterThan(12);
});

test("simulate --replay gives the recording's own samples", async () => {
  const child = spawn(process.execPath, ['cli/plumbline.js', 'simulate', '--stdio', '--replay', at('still.csv')], {
    cwd: ROOT,
  });
  onTestFinished(() => child.kill());
  const ask = async (bytes, count) => {
    child.stdin.write(Buffer.from(bytes));
    for (;;) {
      const answer = child.stdout.read(count);
      if (answer) return answer;
      await once(child.stdout, 'readable');
    }
  };
  // By the I2CDriver's bytes: start the MMA8451Q at 100 Hz, and then read its latest sample.
  await ask([0x73, 0x1d << 1], 1);
  await ask([0xc1, 0x2a, 0x19], 1);
  await new Promise((resolve) => setTimeout(resolve, 200));
  const bytes = await ask([0x70, 0x72, 0x1d, 0x01, 6], 6);
  const inChip = [0, 2, 4].map((i) => bytes.readInt16BE(i) >> 2);
  expect(COUNTS.map(String)).toContain(String(permute(scalingOf(CUBE_RECIPE).axes, inChip).map((count) => count + 0)));
});
