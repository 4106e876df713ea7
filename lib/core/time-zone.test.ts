import fc from 'fast-check';
import { expect, test } from 'vitest';
import { periodsOver } from '../quality/summaries/periods';
import { phrase } from './phrase';
import { midnightMs, namedTime, timeZoneSchema, typedIn, wallTime } from './time-zone';
import { ENGLISH } from './voice';

const HOUR_MS = 3_600_000;
const anyZone = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
const anyMs = fc.integer({ min: Date.UTC(2015, 0) / 1000, max: Date.UTC(2035, 0) / 1000 }).map((s) => 1000 * s);

test("a time is shown as the system's own calendar has it, and can be typed back", () => {
  fc.assert(
    fc.property(anyZone, anyMs, (timeZone, ms) => {
      const shown = wallTime(ms, timeZone);
      expect(shown).toBe(new Date(ms).toLocaleString('sv-SE', { timeZone }));
      expect(wallTime(typedIn(timeZone, shown.replace(' ', 'T')), timeZone)).toBe(shown);
    }),
  );
});

test.each([
  ['Europe/Berlin', '2026-03-29T02:30', '2026-03-29 03:30 UTC+2'],
  ['Europe/Berlin', '2026-10-25T02:30', '2026-10-25 02:30 UTC+2'],
  ['Europe/Berlin', '2026-10-25T01:30:00Z', '2026-10-25 02:30 UTC+1'],
  ['Europe/Berlin', '2026-10-25T06:00:00+09:00', '2026-10-24 23:00 UTC+2'],
  ['America/Santiago', '2026-09-06', '2026-09-06 01:00 UTC-3'],
  ['America/St_Johns', '2026-01-01', '2026-01-01 00:00 UTC-3:30'],
  ['UTC', '2026-01-01', '2026-01-01 00:00 UTC'],
])('in %s, %s is %s', (timeZone, typed, shown) => {
  expect(namedTime(typedIn(timeZone, typed), timeZone)).toBe(shown);
});

test("a message gives a time in its reader's zone, and to programs in UTC", () => {
  const since = phrase('fixture.since', { since: { at: '2026-07-01T20:00:00.000Z' } });
  expect([ENGLISH, ENGLISH.inZone('Asia/Kathmandu')].map(({ say }) => say(since))).toEqual([
    'It began at 2026-07-01 20:00 UTC.',
    'It began at 2026-07-02 01:45 UTC+5:45.',
  ]);
});

test('a zone is named by its place, in any case', () => {
  const taken = (name) => timeZoneSchema.safeParse(name).data;
  expect([' europe/berlin', 'Asia/Kolkata', 'utc'].map(taken)).toEqual(['Europe/Berlin', 'Asia/Kolkata', 'UTC']);
  expect(['BST', '+01:00', 'Europe/Atlantis', ''].filter(taken)).toEqual([]);
});

test.each([
  ['Europe/Berlin', '2026-03-29', 23],
  ['Europe/Berlin', '2026-10-25', 25],
  ['America/Santiago', '2026-09-06', 23],
])('in %s the day %s has %s hours, and the days after it begin at midnight', (timeZone, day, hours) => {
  const noonMs = Date.parse(typedIn(timeZone, `${day}T12:00`));
  const { edgesMs } = periodsOver(noonMs, noonMs + 240 * HOUR_MS, timeZone, 1);
  expect((edgesMs[1] - edgesMs[0]) / HOUR_MS).toBe(hours);
  expect(new Set(edgesMs.slice(1).map((ms) => wallTime(ms, timeZone).slice(11)))).toEqual(new Set(['00:00:00']));
  expect(midnightMs(edgesMs[7] + HOUR_MS, timeZone, 7)).toBe(edgesMs[0]);
});

test('periods cover any span in order, with none to spare', () => {
  fc.assert(
    fc.property(anyZone, anyMs, fc.integer({ min: 0, max: 40 }), (timeZone, firstMs, power) => {
      const lastMs = firstMs + 2 ** power;
      const { edgesMs } = periodsOver(firstMs, lastMs, timeZone, 1);
      expect(edgesMs).toEqual(edgesMs.toSorted((a, b) => a - b));
      expect([edgesMs.findLastIndex((ms) => ms <= firstMs), edgesMs.findIndex((ms) => ms > lastMs)]).toEqual([
        0,
        edgesMs.length - 1,
      ]);
      expect(edgesMs.length).toBeLessThan(44);
    }),
  );
});
