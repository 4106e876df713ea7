import { describe, expect, test, vi } from 'vitest';
import { LINK_FAULTS } from '@/benchmarks/link';
import { cuttable, testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { claimStationName } from '../../records/claim';
import { findRun } from '../../records/runs/find';
import { listRuns } from '../../records/runs/list';

const database = await testDatabase();
const recipe = 'mma8451-tetrahedron';
/** For both sides of the link. A station's own is ten seconds. */
const DEADLINE_MS = 1000;
const isWaiting = ({ prompt }) => prompt.kind === 'waiting';
const atVerdict = ({ prompt, abortable }) => prompt.text === 'Saving the record' && !abortable;

async function behindLink(options) {
  const link = await cuttable(database.url, DEADLINE_MS);
  return { link, ...(await testStation(link.database, { recipe, ...options })) };
}

test('before the scan, no run starts', async () => {
  const { link, socket } = await behindLink();
  link.cut();
  await expect(socket.scan('U-1')).rejects.toThrow(/database cannot be reached/);
});

describe.each([
  ['that opens the run', null, 0],
  ['of the intent to write', ({ prompt }) => prompt.text === 'Fitting', 0],
  ['of the intent to lock', ({ prompt }) => prompt.text === 'Locking', 1],
  ['of the verdict', atVerdict, 2],
])('the link fails at the commit %s', (_, moment, writes) => {
  test.each(LINK_FAULTS.filter((fault) => moment === atVerdict || /lost answer|silent$/.test(fault)))(
    '%s: the run waits, says so, goes on, and has one record',
    async (fault) => {
      const { link, play, bench, socket, when } = await behindLink();
      let whileAway;
      if (moment) when(moment, () => link.failAt(/COMMIT/, fault));
      else link.failAt(/COMMIT/, fault);
      when(isWaiting, ({ prompt }) => {
        whileAway = [prompt.text, bench.unit.memory.writes, socket.view.result];
        link.mend();
      });
      const { run, result, memory } = await play();
      expect(whileAway).toEqual(['Waiting for the database', writes, null]);
      expect([result.outcome, run.outcome, run.locked, run.captures.length, memory.writes]).toEqual([
        'pass',
        'pass',
        true,
        6,
        2,
      ]);
      expect((await listRuns(database, { serial: [run.serial] }, 10)).runs).toHaveLength(1);
    },
  );
});

describe('a link goes silent inside a transaction, and the server never hears of it', () => {
  test('Abort ends the run with nothing written, and no connection is left waiting for a lock', async () => {
    const { link, play, socket, atText, when } = await behindLink();
    atText('Fitting', () => link.failAt(/INSERT INTO steps/, 'silent'));
    when(isWaiting, ({ id }) => {
      socket.command({ type: 'abort', activity: id });
      link.mend();
    });
    const { run, memory } = await play();
    expect([run.outcome, run.memory, run.captures.length, memory.writes]).toEqual(['aborted', 'untouched', 6, 0]);
    const stuck = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
    expect((await database.pool.query(stuck)).rowCount).toBe(0);
  });

  test('the station starts again, and settles the run', async () => {
    const name = unique('station');
    const { link, play, station, hands, bench, when } = await behindLink({ name });
    let runId;
    when(atVerdict, ({ id }) => {
      runId = id;
      link.failAt(/INSERT INTO steps/, 'silent');
      station.close();
    });
    await expect(play()).rejects.toThrow(/was not saved/);
    await behindLink({ name, clock: bench.clock, shelf: hands.shelf });
    expect(await findRun(database, runId)).toMatchObject({ outcome: 'pass', locked: true });
  });

  test("the station's name is free again", async () => {
    const name = unique('station');
    const link = await cuttable(database.url, DEADLINE_MS);
    const onLost = vi.fn();
    const first = await claimStationName(link.database, name, onLost);
    link.cut('silent');
    const second = await claimStationName(database, name, undefined, 500);
    expect(second).toBeTypeOf('function');
    await link.mend();
    await expect.poll(() => onLost.mock.calls.length, { timeout: 60_000 }).toBe(1);
    first();
    second();
  });
});
