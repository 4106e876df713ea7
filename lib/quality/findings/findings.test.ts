import { expect, test } from 'vitest';
import { Random } from '@/hardware/simulator/world/random';
import { findingsAmong } from './findings';

const shape = { measurements: [], poses: ['1'] };
const usual = { recipeId: 1, station: 'a', socket: '1', fixture: 'jig', surveyId: 1, operator: null, shape };

/** 120 passing runs, whose pose steps at the 60th. */
function runsWith(stepMg, newLotAt) {
  const random = new Random('step', 1);
  return Array.from({ length: 120 }, (_, i) => {
    const errors = Buffer.alloc(12);
    for (const axis of [0, 1]) errors.writeFloatBE(random.normal(0.5) + (axis && i >= 60 ? stepMg : 0), 4 * axis);
    const lot = i < newLotAt ? 'L1' : 'L2';
    return { ...usual, serial: `U${i}`, startedMs: 60_000 * i, lot, outcome: 'pass', isFirst: true, errors };
  });
}

test.each([
  [2.5, 60, []],
  [2.5, 20, ['jig']],
  [4, 60, ['jig']],
])('a step of %f mg at run 60, with a new lot at run %i, is blamed on %j', async (stepMg, newLotAt, blamed) => {
  const findings = await findingsAmong(runsWith(stepMg, newLotAt), new Map());
  expect(findings.map(({ value }) => value)).toEqual(blamed);
});
