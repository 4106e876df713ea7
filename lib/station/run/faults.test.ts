import { expect, test } from 'vitest';
import { sweep } from '@/benchmarks/faults';
import { cuttable, testDatabase } from '@/test/database';
import { mustFire } from '@/test/hooks';
import { testStation, unique } from '@/test/station';

const database = await testDatabase();

// `npm run bench` runs every case for every store. A stride that shares no factor with the number of faults takes some of each.
test.each([
  ['m24m01-d', 7],
  ['module-mtp', 79],
  ['mlx90381', 97],
  ['24c32', 59],
  ['console', 11],
  ['commands', 17],
  ['tool', 13],
])(
  'no fault on the way to a lock breaks a rule: %s, one case in %i',
  async (store, stride) => {
    const { verdicts } = await sweep(database, store, stride);
    expect(new Set(verdicts.map(({ fault }) => fault)).size).toBeGreaterThanOrEqual(8);
    expect(verdicts.filter(({ broken }) => broken.length > 0)).toEqual([]);
  },
  600_000,
);

/** Flips bits in the last byte of the first frame that matches. The test fails if none does. */
function flipOnce(wire, frame, mask) {
  const flip = mustFire(`the frame ${frame}`, (byte) => ((wire.disturb = null), byte ^ mask));
  let sent = [];
  wire.disturb = (byte, kind) => {
    sent = kind === 'address' ? [] : [...sent, byte];
    return kind === 'write' && sent.join() === frame.join() ? flip(byte) : byte;
  };
}

test('a flipped address bit that locks an EEPROM with no block in it is caught, recorded and never passed', async () => {
  const { play, bench, atText } = await testStation(database);
  atText('Writing the block', () => flipOnce(bench.wire, [0x00], 0x04));
  const { run, result, memory } = await play();
  expect([memory.locked, run.locked, run.outcome, run.cause]).toEqual([true, true, 'error', 'read-back']);
  expect(result.advice).toMatch(/Scrap it/);
  expect((await play(run.serial)).result.message).toMatch(/holds no valid block. Do not ship it/);
});

test.each([
  [
    'an unused bit of the lock word',
    'module-mtp',
    'Locking',
    [0x00, 0x0c, 0x00, 0x01],
    0x10,
    { dead: true, locked: true },
  ],
  ['the diagnostics bit', 'module-mtp', 'Locking', [0x00, 0x0c, 0x00, 0x01], 0x02, { dead: false, locked: true }],
])('a bit that flips into %s is caught, and the unit is not passed', async (_, recipe, moment, frame, mask, state) => {
  const { play, bench, atText } = await testStation(database, { recipe });
  atText(moment, () => flipOnce(bench.programmerWire, frame, mask));
  const { run, result, memory } = await play();
  expect({ dead: memory.dead, locked: memory.locked }).toEqual(state);
  expect([run.outcome, run.locked, result.advice]).toEqual(['error', true, expect.stringMatching(/Scrap it/)]);
});

test('a bit that flips into an unused bit of an MLX90381 is caught before the lock', async () => {
  const { play, bench, atText } = await testStation(database, { recipe: 'mlx90381' });
  atText('Writing the block', () => {
    let sent = [];
    bench.programmerWire.disturb = (byte, kind) => {
      sent = kind === 'write' ? [...sent, byte] : [];
      return sent.length === 3 && sent[1] === 0x00 ? byte | 0x80 : byte;
    };
  });
  const { run, memory } = await play();
  expect([memory.dead, memory.locked, run.outcome]).toEqual([true, false, 'error']);
  expect(run.message).toMatch(/bit outside the map.*ruined/);
});

test('a flipped bit in the read key does not make a locked part seem unlocked', async () => {
  const { play, bench, atText } = await testStation(database, { recipe: 'module-mtp' });
  atText(
    'Locking',
    () => (bench.unit.memory.onChange = () => flipOnce(bench.programmerWire, [0x00, 0x46, 0x00, 0x07], 0x08)),
  );
  const { run, memory } = await play();
  expect([bench.programmerWire.disturb, memory.locked, run.locked, run.outcome]).toEqual([null, true, true, 'pass']);
});

test("one bad read does not hide another serial's block", async () => {
  const { play, bench, atText } = await testStation(database);
  const other = await play();
  atText('Checking the unit', () => {
    bench.unit.memory.idPage.set(other.memory.idPage);
    // The twentieth byte is beyond the first glance, so this spoils the first whole reading of the block.
    const flip = mustFire('the bad read', (byte) => ((bench.wire.disturb = null), byte ^ 1));
    const start = other.run.block.slice(0, 40);
    let read = '';
    bench.wire.disturb = (byte, kind) => {
      if (kind === 'read') read = (read + byte.toString(16).padStart(2, '0')).slice(-start.length);
      return read === start ? flip(byte) : byte;
    };
  });
  const { run, memory } = await play();
  expect([run.cause, memory.writes]).toEqual(['wrong-serial', 0]);
});

test('a lock that cannot be confirmed is unsettled, and only the same unit settles it', async () => {
  const { play, bench, atText } = await testStation(database);
  atText('Locking', () => (bench.unit.memory.onChange = () => bench.cable.unplug()));
  const { run, result, memory } = await play();
  expect([run.status, run.locked, memory.locked, result.advice]).toEqual([
    'unsettled',
    false,
    true,
    expect.stringMatching(/Do not ship/),
  ]);
  memory.onChange = null;
  bench.cable.plugIn();

  const elsewhere = await testStation(database);
  expect((await elsewhere.play(run.serial)).run).toMatchObject({
    status: 'unsettled',
    message: expect.stringMatching(/does not hold the block/),
  });
  expect((await play(run.serial)).run).toMatchObject({ runId: run.runId, outcome: 'pass', locked: true });
  expect(memory.writes).toBe(2);
});

test.each([
  ['Writing the block', 'error', 'written', /holds the whole block, and is not locked/],
  ['Locking', 'pass', 'locked', null],
])('a station that dies at "%s" asks the unit at its next start', async (moment, outcome, memory, message) => {
  const name = unique('station');
  const link = await cuttable(database.url);
  const { play, bench, hands, station, atText } = await testStation(link.database, { name });
  atText(moment, () => {
    bench.unit.memory.onChange = () => {
      link.cut();
      bench.cable.unplug();
      station.close();
    };
  });
  await expect(play()).rejects.toThrow(/was not saved/);
  bench.unit.memory.onChange = null;
  bench.cable.plugIn();
  const { result } = (await testStation(database, { name, clock: bench.clock, shelf: hands.shelf })).socket.view;
  expect(result).toMatchObject({
    status: 'finished',
    outcome,
    memory,
    message: message && expect.stringMatching(message),
  });
});

test('a half-written block is told to the operator, and replaced', async () => {
  const { play, bench, atText, when } = await testStation(database);
  atText('Writing the block', () => {
    bench.unit.memory.onChange = () => {
      bench.unit.memory.onChange = null;
      bench.unit.powerCycle();
    };
  });
  const first = await play();
  expect(first.run).toMatchObject({ outcome: 'error', cause: 'read-back', memory: 'writing' });
  let told;
  when(
    ({ note }) => note,
    ({ note }) => (told = note),
  );
  expect((await play(first.run.serial)).run.outcome).toBe('pass');
  expect(told).toMatch(/half-written block/);
});
