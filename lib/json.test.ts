import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { plumbline, scratchFolder } from '@/test/command';
import { readJson } from './http/request';

const nested = (depth, [open, close] = ['{"a":', '}']) => `${open.repeat(depth)}1${close.repeat(depth)}`;
const read = (text) => readJson([Buffer.from(text)]);

test('a request may be nested 100 deep, and no more', async () => {
  expect(await read(nested(100))).toHaveProperty('a.a.a');
  for (const text of [nested(101), nested(50_000), nested(50_000, '[]')])
    await expect(read(text)).rejects.toMatchObject({ code: 'bad-input', message: expect.stringMatching(/100 deep/) });
});

test('each kind of file that is nested too deeply is refused by name', async () => {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const [deep, recipe] = ['deep.json', 'recipe.json'].map((name) => path.join(folder, name));
  fs.writeFileSync(deep, `{"sensor":{"options":${nested(50_000)}}}`);
  fs.writeFileSync(
    recipe,
    JSON.stringify({ extends: 'lsm6dso-cube', name: 'a', sensor: { description: 'deep.json' } }),
  );
  for (const [kind, ...args] of [
    ['recipe', 'recipes', deep],
    ['sensor', 'recipes', recipe],
    ['rig', 'run', '--serial', 'A', '--rig', deep, '--data', folder],
    ['fixture', 'fit', deep, '--fixture', deep],
    ['calibration', 'apply', deep, deep],
  ])
    expect(await plumbline(args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`^The ${kind} .*deep.json has lists or objects nested more than 100 deep.\n$`),
    });
});
