import { expect, test } from 'vitest';
import german from '@/messages/de.json';
import { testDatabase } from '@/test/database';
import { exportOf } from '@/test/exports';
import { testStation, unique } from '@/test/station';
import { phrase } from '../../core/phrase';
import { voiceOf } from '../../core/voice';
import { playHistory } from '../../simulation/plant/history';
import { GATES } from '../../station/gates/gates';
import { saveDisposition } from '../dispositions/save';
import { streamFullRuns } from '../runs/list';
import { whyOf } from '../runs/why';
import { causeTitle } from '../titles';
import { earlierStep } from './earlier';
import { stepInEnglish, stepPhrases } from './wording';

const database = await testDatabase();
const voice = voiceOf('de', german);
const { say } = voice;
const captured = { putOff: false, samples: 64, noiseMg: 0.1, slow: null, strayedC: null };
const reason = phrase('runs.unitHold');

test.each([
  ['resume', { operator: null, station: 'a' }, 'resume', 'By nobody named, at a'],
  ['mark', { mark: '0a1b' }, 'mark', '0a1b'],
  ['soak', { setpointC: -10.5, reachedC: -10 }, 'soak at -10.5 °C', 'Stable at -10.00 °C'],
  ['soak', { setpointC: 60, reachedC: null }, 'soak at 60 °C', 'Parked by the operator'],
  ['pose', { label: '3', putOff: true }, 'pose 3', 'Put off, to redo an earlier pose'],
  ['pose', { ...captured, label: 'right' }, 'right-side pose', '64 samples, to 0.100 mg.'],
  ['pose', { ...captured, label: 'fall', samples: 1200 }, 'free fall', '1200 samples, to 0.100 mg.'],
  [
    'pose',
    { ...captured, label: 'check2', strayedC: 31 },
    'check pose 2',
    '64 samples, to 0.100 mg. Not used: the unit was at 31.0 °C.',
  ],
  ['compare-poses', { outlier: null }, 'compare poses', 'None stands out'],
  [
    'compare-poses',
    { outlier: '4', redone: false },
    'compare poses',
    'The pose 4 capture disagrees with the others. It is kept, and the limits decide.',
  ],
  ['fit', { model: 'linear12', redundancy: 0, rmsMg: 0 }, 'fit', 'linear12, no redundancy'],
  ['fit', { model: 'linear12', redundancy: 6, rmsMg: 1.5 }, 'fit', 'linear12, 1.50 mg RMS'],
  ['fit', { curve: 'multi-point', worstDeg: 0.25 }, 'fit', 'multi-point, known to 0.250°'],
  ['turn', { purpose: 'fine', trial: 7, points: 90 }, 'fine gain and offset, trial 7', '90 points'],
  ['turn', { purpose: 'check', points: 90 }, 'checking the outputs from MTP', '90 points'],
  ['write', { bytes: 128 }, 'write', '128 bytes'],
  ['read-back', { error: reason }, 'read back', 'This unit is on hold.'],
  [
    'no-lock',
    { because: 'pilot' },
    'no lock',
    'The recipe is a pilot, and locks nothing until an engineer releases it.',
  ],
  ['positioner-flat', {}, 'positioner to flat', ''],
  ['chamber-safe', {}, 'chamber to its safe temperature', ''],
  [
    'gate',
    { gate: 'disposition', moment: 'lock', reason },
    'gate',
    'Refused by "disposition" at the lock. This unit is on hold.',
  ],
])('the step %s %j keeps its released English, from which its kind can be told', (kind, values, name, detail) => {
  expect(stepInEnglish({ kind, values })).toEqual({ name, detail });
  const earlier = earlierStep({ name, detail, ok: true });
  expect({ kind, values }).toMatchObject(earlier);
  expect(stepInEnglish(earlier).name).toBe(name);
});

test('a step that this release does not know is left to its English', () => {
  const unknown = [earlierStep({ name: 'constructor', detail: '', ok: true }), { kind: 'toString', values: {} }];
  expect(unknown.map(stepPhrases)).toEqual(unknown.map(() => ({ title: null, detail: null })));
});

test('every gate has a name in other languages', () => {
  expect(GATES.filter(({ name }) => voice.word(name) === name)).toEqual([]);
});

test("a refused run's steps and reason come back from the database in the reader's language, and are said once", async () => {
  const { play, atPose, bench } = await testStation(database, { recipe: 'mma8451-tetrahedron' });
  const subject = unique('S');
  const hold = { scope: 'unit', subject, state: 'hold', simulated: true, reason: 'Riss' };
  atPose('1', () => {
    const { clock } = bench;
    const { sleep } = clock;
    // The run's time stands still until the hold is in the database.
    const held = saveDisposition(database, { name: 'QS', simulated: false }, hold);
    clock.sleep = (...wait) => held.then(() => (clock.sleep = sleep).apply(clock, wait));
  });
  const { run } = await play(subject);
  const why = `${subject} ist zurückgestellt (QS: Riss). Nur die QS kann freigeben.`;

  expect(run.steps.map(stepInEnglish)).toEqual(run.steps.map(({ name, detail }) => ({ name, detail })));
  const said = run.steps.map(stepPhrases).map(({ title, detail }) => [say(title), detail && say(detail)]);
  expect(said).toContainEqual(['Lage 2', expect.stringMatching(/^\d+ Messwerte, auf 0,\d+ mg genau\.$/)]);
  expect(said.at(-1)).toEqual(['Kontrolle', expect.stringContaining(why)]);
  const { ended, since } = whyOf(run);
  expect([causeTitle(run.outcome, run.cause, voice), say(ended), since]).toEqual([
    'Von der Station abgewiesen',
    `Dieser Lauf wurde vor dem Schreiben abgewiesen. ${why}`,
    null,
  ]);
});

test('a simulated history has no steps, and still gives OpenHTF every measurement and capture', async () => {
  const { station } = await playHistory(database, { days: 1, seed: 4 });
  const lines = String(await exportOf(database, 'openhtf', { station }))
    .trim()
    .split('\n');
  const runs = [];
  for await (const run of streamFullRuns(database, { station })) runs.push(run);
  expect(runs.filter(({ steps, captures }) => steps.length === 0 && captures.length > 0).length).toBeGreaterThan(30);
  for (const [i, { measurements, captures, outcome, message, messagePhrase }] of runs.entries()) {
    const { phases } = JSON.parse(lines[i]);
    expect(phases.flatMap((phase) => Object.keys(phase.measurements))).toEqual(measurements.map(({ name }) => name));
    expect(phases.flatMap(({ attachments }) => attachments['samples.csv'] ?? []).map(({ data }) => atob(data))).toEqual(
      captures.map(({ samples }) => `x,y,z\n${samples.join('\n')}\n`),
    );
    expect(phases.some((phase) => phase.outcome === 'FAIL')).toBe(outcome === 'fail');
    expect(messagePhrase && voiceOf('en', {}).say(messagePhrase)).toBe(message);
  }
});
