import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PacedClock } from './clock';

/** Stands for real time, and passes only when it is slept on or when the test stalls it. */
function realTime() {
  const real = {
    ms: 0,
    now: () => real.ms,
    date: () => new Date(real.ms),
    sleep: async (ms) => void (real.ms += ms),
  };
  return real;
}

test('a paced clock wakes each sleeper at its own time, however long the machine stalls', async () => {
  const naps = fc.array(fc.record({ ms: fc.nat(500), stallMs: fc.nat(5000) }), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.array(naps, { maxLength: 4 }), fc.constantFrom(1, 20, Infinity), async (sleepers, speed) => {
      const real = realTime();
      const clock = new PacedClock(real);
      clock.hurry(speed);
      await Promise.all(
        sleepers.map(async (own) => {
          for (const { ms, stallMs } of own) {
            const dueMs = clock.now() + ms;
            await clock.sleep(ms);
            real.ms += stallMs;
            expect(clock.now()).toBe(dueMs);
          }
        }),
      );
    }),
  );
});

test.each([
  [1, 10_000],
  [20, 500],
  [Infinity, 0],
])('at a speed of %d, ten seconds take %d ms, and time that was lost is not made up', async (speed, realMs) => {
  const real = realTime();
  const clock = new PacedClock(real);
  clock.hurry(speed);
  real.ms = 60_000;
  for (let i = 0; i < 1000; i++) await clock.sleep(10);
  expect(Math.abs(real.ms - 60_000 - realMs)).toBeLessThanOrEqual(50);
});

test('an idle sleeper wakes when the time comes, and does not make it come', async () => {
  const clock = new PacedClock(realTime());
  const woke = [];
  for (const ms of [10, 30]) void clock.sleep(ms, true).then(() => woke.push(clock.now()));
  await clock.sleep(20);
  for (let turns = 0; turns < 5; turns++) await new Promise(setImmediate);
  expect([woke, clock.now()]).toEqual([[10], 20]);
});
