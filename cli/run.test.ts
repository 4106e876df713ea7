import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readExample } from '@/benchmarks/examples';
import { Link } from '@/benchmarks/link';
import { failAfterLock, runThrough } from '@/benchmarks/outage';
import { COMMAND, plumbline, scratchFolder } from '@/test/command';
import { testDatabase } from '@/test/database';

const { url } = await testDatabase();

function scratch() {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const save = (name, value) => (
    fs.writeFileSync(path.join(folder, name), JSON.stringify(value)),
    path.join(folder, name)
  );
  const run = async (...args) => {
    const { stdout, ...ended } = await plumbline(['run', '--data', folder, ...args], { DATABASE_URL: url });
    const lines = stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    return { ...ended, lines, last: lines.at(-1) };
  };
  return { folder, save, run };
}

test('run prints each pose, then the record as it is exported, and its exit tells the outcome', async () => {
  const { run, save } = scratch();
  const { status, lines, last } = await run('--serial', 'RUN-1', '--lot', 'L7', '--operator', 'Robot 2');
  const poses = lines.filter(({ type }) => type === 'pose');
  expect([status, poses.length, poses[0]]).toEqual([
    0,
    10,
    expect.objectContaining({ label: '3', pitchDeg: 5, rollDeg: 17, byHand: false }),
  ]);
  const [exported] = JSON.parse(
    (await plumbline(['export', '--format', 'json', '--serial', 'RUN-1'], { DATABASE_URL: url })).stdout,
  );
  expect(last).toEqual({ type: 'result', ...exported, outcome: 'pass', locked: true, lot: 'L7', operator: 'Robot 2' });
  expect(await run('--serial', 'RUN-1')).toMatchObject({
    status: 1,
    last: { outcome: 'error', cause: 'already-locked' },
  });
  const strict = save('strict.json', { extends: 'mma8451-cube', name: 'strict', limits: { offsetMg: 0.1 } });
  expect(await run('--serial', 'RUN-2', '--recipe', strict)).toMatchObject({
    status: 3,
    last: { outcome: 'fail', memory: 'untouched' },
  });
  expect(await run('--serial', 'RUN 3')).toMatchObject({
    status: 1,
    lines: [],
    stderr: expect.stringMatching(/holds a space/),
  });
  expect((await run()).status).toBe(2);
});

test('after a crash just after the lock, the next call answers with the run that it settled', async () => {
  const { folder, run } = scratch();
  const link = await Link.open(url);
  onTestFinished(() => link.close());
  const first = runThrough(link, folder, 'CRASH-1');
  await failAfterLock(link, 'reset');
  first.kill();
  expect((await first.ended).stdout).not.toContain('"result"');
  expect(await run('--serial', 'CRASH-1')).toMatchObject({
    status: 0,
    lines: [{ type: 'result', outcome: 'pass', locked: true }],
    stderr: expect.stringMatching(/The run of CRASH-1 was cut off earlier. Its record now says: pass/),
  });
});

test("a recipe's file may name its sensor's, and a broken one is refused before any run", async () => {
  const { run, save } = scratch();
  const recipe = save('recipe.json', {
    extends: 'mma8451-cube',
    name: 'mine',
    sensor: { part: 'described', description: 'part.json', address: '0x1D', rangeG: 2, rateHz: 100 },
  });
  const description = readExample('sensor-mma8451q.json');
  save('part.json', { ...description, fifo: undefined });
  expect(await run('--serial', 'OWN-1', '--recipe', recipe)).toMatchObject({
    status: 1,
    lines: [],
    stderr: expect.stringMatching(/part\.json is not valid. ready: give either/),
  });
  save('part.json', description);
  expect(await run('--serial', 'OWN-1', '--recipe', recipe)).toMatchObject({
    status: 0,
    last: { sensorDescription: 'mma8451q', sensorVersion: 1 },
  });
  expect(await plumbline(['bring-up', '--recipe', recipe])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ok +Mounting/),
    stderr: expect.stringMatching(/proves nothing/),
  });
});

test.each([
  ['lock\n', { outcome: 'pass', locked: true }],
  ['SN-0002\n', { outcome: 'aborted', locked: false }],
])('a lock that must be confirmed takes the line "lock", and no other: %j', async (answer, expected) => {
  const { folder, save } = scratch();
  const recipe = save('asking.json', { extends: 'mma8451-tetrahedron', name: 'asking', lockPolicy: 'confirm' });
  const args = [COMMAND, 'run', '--serial', `ASK-${expected.outcome}`, '--recipe', recipe, '--data', folder];
  const child = spawn(process.execPath, args, { env: { ...process.env, DATABASE_URL: url } });
  let output = '';
  child.stdout.on('data', (text) => (output += text).endsWith('"confirm-lock"}\n') && child.stdin.write(answer));
  await once(child, 'close');
  expect(JSON.parse(output.trim().split('\n').at(-1))).toMatchObject(expected);
});
