import { expect, onTestFinished, test } from 'vitest';
import { describeFailure, openSite, playSeed, replay } from '@/benchmarks/plant-trial/history';
import { PRODUCTS } from '@/benchmarks/plant-trial/products';
import { editedFiles, UNMENDED } from '@/benchmarks/plant-trial/unmended';
import { migratedDatabaseUrl } from '@/test/database';

const FIRST_SEED = Number(process.env.SEED ?? 0);

async function site() {
  const opened = await openSite(await migratedDatabaseUrl());
  onTestFinished(opened.close);
  return opened;
}

test('a sample of the plant trial breaks no rule', async () => {
  const seeds = Array.from({ length: 16 }, (_, i) => FIRST_SEED + i);
  const played = [];
  // A history waits out deadlines, so several are played at once.
  const work = async (own) => {
    for (let seed; (seed = seeds.shift()) !== undefined;) played.push(await playSeed(own, seed));
  };
  await Promise.all([site(), site(), site()].map((opening) => opening.then(work)));
  expect(
    played
      .filter(({ violations }) => violations.length > 0)
      .map(describeFailure)
      .join('\n'),
  ).toBe('');
  const tally = played.flatMap((one) => one.tally);
  expect(tally).toEqual(expect.arrayContaining(['run: pass, locked', 'run: error', 'fault: lost answer']));
});

test("each of the trial's products passes when nothing goes wrong", async () => {
  const own = await site();
  const visit = [
    { do: 'scan', at: 'A1', label: 'U1' },
    { do: 'work', at: 'A1', prompts: 99 },
  ];
  for (const { name, recipe, automated } of PRODUCTS) {
    const steps = [{ do: 'seat', at: 'A1', unit: 'U1' }, ...visit, ...(recipe.thermal && !automated ? visit : [])];
    const { violations, tally } = await replay(own, { seed: 1, product: name, lockPolicy: 'automatic', steps });
    expect([name, violations, tally]).toEqual([name, [], [expect.stringMatching(/^run: pass/)]]);
  }
});

test('a chip whose write was cut off under one serial is not locked under another', async () => {
  const steps = [
    { do: 'seat', at: 'A1', unit: 'U1' },
    { do: 'scan', at: 'A1', label: 'U2' },
    { do: 'lay', station: 'A', fault: 'crash', doing: 'lock', after: 0 },
    { do: 'work', at: 'A1', prompts: 99 },
    { do: 'seat', at: 'B1', unit: 'U1' },
    { do: 'scan', at: 'B1', label: 'U1' },
    { do: 'work', at: 'B1', prompts: 99 },
    { do: 'seat', at: 'A1', unit: 'U1' },
  ];
  const { violations, tally } = await replay(await site(), {
    seed: 1,
    product: 'angle sensor',
    lockPolicy: 'automatic',
    steps,
  });
  expect([violations, tally]).toEqual([[], ['run: error', 'run: error', 'fault: crash']]);
});

test.each(Object.entries(UNMENDED))('the trial can still take a safeguard out: %s', (_, edits) => {
  expect(editedFiles(edits).size).toBeGreaterThan(0);
});
