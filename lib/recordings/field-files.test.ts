import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, openRecordings } from '@/cli/files';
import { AXES, invert, length, scale, transform } from '../calibration/maths/vector';
import { fitRecording } from './fit';
import { fitOptionsSchema } from './options';
import { openTable } from './reading/table';

const FOLDER = 'test/field-files';
const { cases } = JSON.parse(fs.readFileSync(`${FOLDER}/cases.json`, 'utf8'));

async function fit([, ...given]) {
  const at = given.findIndex((word) => word.startsWith('--'));
  const flags = at < 0 ? [] : given.slice(at);
  const files = given.slice(0, given.length - flags.length).map((file) => path.join(FOLDER, file));
  const options = Object.fromEntries(flags.flatMap((word, i) => (i % 2 ? [] : [[word.slice(2), flags[i + 1]]])));
  return fitRecording(await openRecordings(filesIn(files)), fitOptionsSchema.parse(options));
}

function expectRight({ matrix, offset }, right) {
  const response = invert(matrix);
  const bias = scale(transform(response, offset), -1);
  AXES.forEach((_, axis) => {
    expect(Math.abs(bias[axis] - right.bias[axis])).toBeLessThanOrEqual(right.biasTolerance);
    expect(Math.abs(length(response[axis]) - right.sensitivity[axis])).toBeLessThanOrEqual(right.sensitivityTolerance);
  });
}

const REFUSALS = {
  'wrapped-with-offset': /signed 16-bit counts that were logged as unsigned.*--signed-bits 16/,
  'stuck-axis': /z hardly changes .* may be stuck/,
  saturated: /Every row is the same .* ends of the 16-bit range/,
};
const WARNINGS = {
  'own-angles': /"Pitch" and "Roll" are not used.*--angles truth/,
  'sparse-angles': /"Pitch" and "Roll" are not used: \d+ of the \d+ rows lack them/,
  'clipped-pose': [/2 poses .* z is saturated there: it is clipped at 32767/, /the model is too simple/],
  'compass-slow-disturbance': /taken as a magnetometer's/,
  'prompts-between-poses': /Left out \d+ lines of words/,
  'zero-rows': /rows of zeros, from line 365/,
  'held-rows': /Left out 30\d rows that repeat one reading/,
  'table-then-hand': /as in a hand/,
};
const WITHHELD = { 'faces-twice': /cross-axis terms/, 'compass-slow-disturbance': /not independent poses/ };

test.each(cases)('$id gives its right result', async ({ id, arguments: given, right }) => {
  if (REFUSALS[id]) return expect(fit(given)).rejects.toThrow(REFUSALS[id]);
  const report = await fit(given);
  const warnings = report.warnings.filter((warning) => !/^There is no redundancy/.test(warning));
  expect(warnings).toEqual([WARNINGS[id] ?? []].flat().map((pattern) => expect.stringMatching(pattern)));
  if (right.bias) expectRight(report, right);
  if (WITHHELD[id]) {
    expect(report.withheld).toMatch(WITHHELD[id]);
    expect(report.uncertainty.worstRadialMg).toBeGreaterThan(right.trueWorstLengthErrorMg);
  }
});

test.each([
  ['wrapped-with-offset', 'wrapped-with-offset.txt --signedBits 16'],
  ['sparse-angles', 'sparse-angles.txt'],
  ['one-file-a-pose', 'six-files'],
  ['compass-large-offset', 'compass-large-offset.csv --rows poses'],
  ['compass-stretched', 'compass-stretched.csv --rows poses'],
])('%s gives it as "fit %s" too', async (id, given) => {
  expectRight(await fit(['fit', ...given.split(' ')]), cases.find((one) => one.id === id).right);
});

test.each(['compass-large-offset', 'compass-stretched', 'compass-rest-then-turn', 'compass-pauses'])(
  '%s is recognised with no header',
  async (id) => {
    const rows = fs.readFileSync(`${FOLDER}/${id}.csv`, 'utf8').replace(/.*\n/, '');
    const report = await fitRecording(await openTable([Buffer.from(rows)]), {});
    expectRight(report, cases.find((one) => one.id === id).right);
    expect(report.field.hardIron[2]).toBeCloseTo(transform(invert(report.matrix), report.offset)[2] * -1, 6);
  },
);
