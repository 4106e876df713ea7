import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { VirtualClock } from '../../core/clock';
import { saveDisposition } from '../../records/dispositions/save';
import { storable, storableJson } from '../../records/storable';

const database = await testDatabase();
const recipe = 'mma8451-tetrahedron';
const MS_PER_DAY = 86_400_000;

test.each([
  [-4, 'back'],
  [4, 'forward'],
])("a clock that jumps by %i days is flagged, and the record's times go on evenly", async (days, way) => {
  const clock = new VirtualClock();
  const { play, atPose } = await testStation(database, { recipe, clock });
  atPose('2', () => clock.setWrong(days * MS_PER_DAY));
  const { run } = await play();
  expect(run.steps.filter(({ ok }) => !ok)).toMatchObject([
    { name: 'clock', detail: expect.stringContaining(`${way} by 5760 min`) },
  ]);
  const times = [run.startedAt, ...run.captures.map(({ capturedAt }) => capturedAt), run.finishedAt];
  expect(times).toEqual(times.toSorted());
  expect(Date.parse(run.finishedAt) - Date.parse(run.startedAt)).toBeLessThanOrEqual(clock.now() + 1);
});

test('an error whose text Postgres cannot hold does not keep the end of the run from being saved', async () => {
  const { play, bench, atPose } = await testStation(database, { recipe });
  atPose('2', () => {
    const { sleep } = bench.clock;
    bench.clock.sleep = () => ((bench.clock.sleep = sleep), Promise.reject(new Error('a\0b\ud800c')));
  });
  const { run, result } = await play();
  expect([run.outcome, run.message, run.steps.at(-1).detail]).toEqual(['error', result.message, 'a\ufffdb\ufffdc']);
});

test('any text can be stored, as text and as JSON, and sound text is left as it is', async () => {
  const codeUnit = fc.oneof(fc.constantFrom(0, 0xd83d, 0xde00, 0xffff), fc.integer({ min: 0, max: 0xffff }));
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: codeUnit.map((code) => String.fromCharCode(code)) }), async (text) => {
      const { rows } = await database.pool.query('SELECT $1::text AS plain, $2::jsonb AS json', [
        storable(text),
        storableJson(text),
      ]);
      expect(rows).toEqual([{ plain: storable(text), json: storable(text) }]);
      expect(storable(text) === text).toBe(text.isWellFormed() && !text.includes('\0'));
    }),
  );
});

test('the chosen recipe and lot outlive a restart, whatever was run last', async () => {
  const name = unique('station');
  const golden = {
    scope: 'unit',
    subject: unique('G'),
    state: 'golden',
    simulated: true,
    reason: 'a test',
    toleranceMg: 3,
  };
  await saveDisposition(database, { name: 'QA', simulated: false }, golden);
  const first = await testStation(database, { name, recipe });
  await first.socket.changeSetup({ lot: 'LOT-1' });
  await first.play(golden.subject);
  // Two screens change one thing each, at the same time.
  await Promise.all([
    first.socket.changeSetup({ lot: 'LOT-2' }),
    first.socket.changeSetup({ recipe: 'mma8451-octahedron' }),
  ]);
  await first.station.close();
  expect((await testStation(database, { name })).socket.view.setup).toMatchObject({
    recipe: 'mma8451-octahedron',
    lot: 'LOT-2',
  });
});

test('a scan does not overtake the change of lot that came before it', async () => {
  const { socket, play } = await testStation(database, { recipe });
  const [, { run }] = await Promise.all([socket.changeSetup({ lot: 'LOT-3' }), play()]);
  expect(run.lot).toBe('LOT-3');
});
