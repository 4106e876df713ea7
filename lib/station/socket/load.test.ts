import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { saveDisposition } from '../../records/dispositions/save';
import { findRun } from '../../records/runs/find';
import { playUnit } from '../../simulation/play';

const database = await testDatabase();

async function fixtureOf(sockets, options = {}) {
  const { station } = await testStation(database, { sockets, recipe: 'mma8451-tetrahedron', ...options });
  const views = () => station.sockets.map(({ view }) => view);
  const scan = async (text = unique('U')) => (await station.scans.scan(text)).view.socket;
  const finished = () => Promise.all(station.sockets.map((socket) => socket.finished()));
  return {
    station,
    views,
    scan,
    seat: (name) => station.act(name, 'seat'),
    pull: (name) => station.act(name, 'pull'),
    outcomes: () => views().map(({ result }) => result?.outcome ?? null),
    next: () => views().find(({ next }) => next)?.socket,
    /** Turns the fixture to the end, and gives the records. */
    async turn() {
      for (const hands of station.allHands) hands.playing = true;
      await station.hands.act('shake');
      return Promise.all((await finished()).flatMap(({ result }) => (result ? findRun(database, result.runId) : [])));
    },
    abort() {
      for (const socket of station.sockets)
        if (socket.view.activity) socket.command({ type: 'abort', activity: socket.view.activity.id });
      return finished();
    },
  };
}

test.each([{}, { multiplexed: true }])(
  'a scan goes to the socket that was just filled, and a new load clears the last: %j',
  async (options) => {
    const { seat, pull, scan, turn, outcomes, views, next } = await fixtureOf(4, options);
    for (const name of ['3', '1', '4']) {
      await seat(name);
      expect([next(), await scan(), next()]).toEqual([name, name, undefined]);
    }
    const first = await turn();
    expect(outcomes()).toEqual(['pass', null, 'pass', 'pass']);
    expect(new Set(first.map(({ load }) => load))).toEqual(new Set([views()[0].load]));

    await pull('4');
    await seat('3');
    expect(outcomes()).toEqual(['pass', null, null, 'pass']);
    expect(await scan()).toBe('3');
    expect(outcomes()).toEqual([null, null, null, null]);
    expect(views().map(({ present }) => present)).toEqual([true, false, true, false]);
    const [second] = await turn();
    expect([second.locked, second.load === first[0].load]).toEqual([true, false]);
  },
);

test('where two sockets could be meant, the scan is refused until one is chosen', async () => {
  const { seat, scan, next, abort } = await fixtureOf(3);
  await seat('1');
  await seat('3');
  await expect(scan()).rejects.toThrow(/Sockets 1, 3 each hold a unit that is not scanned/);
  expect([await scan('socket-3'), next()]).toEqual(['3', '3']);
  const serial = unique('U');
  expect(await scan(serial)).toBe('3');
  await expect(scan('SOCKET-3')).rejects.toThrow(/busy/);
  // The same label again is still that unit, though its neighbour waits for a scan.
  await expect(scan(serial)).rejects.toThrow(/already running in socket 3/);
  await expect(scan('SOCKET-12')).rejects.toThrow(/no socket of this station/);
  await abort();
  expect([next(), await scan(serial), await scan()]).toEqual(['1', '3', '1']);
});

test('a unit that is left over from the last load takes no scan unless its socket is chosen', async () => {
  const { seat, scan, abort } = await fixtureOf(2);
  for (const name of ['1', '2']) await seat(name).then(() => scan());
  await abort();
  await expect(scan()).rejects.toThrow(/No socket holds a new unit/);
});

test('a refused scan moves and erases nothing', async () => {
  const { seat, scan, turn, outcomes, next } = await fixtureOf(3);
  const held = unique('H');
  const hold = { scope: 'unit', subject: held, simulated: true, state: 'hold', reason: 'Dropped' };
  await saveDisposition(database, { name: 'QA', simulated: true }, hold);
  for (const name of ['1', '2']) await seat(name).then(() => scan());
  await turn();
  await seat('3');
  for (const [text, reason] of [
    [held, /is on hold/],
    ['A B', /holds a space/],
  ]) {
    await expect(scan(text)).rejects.toThrow(reason);
    expect([outcomes(), next()]).toEqual([['pass', 'pass', null], '3']);
  }
  await scan('SOCKET-1');
  await expect(scan(held)).rejects.toThrow(/is on hold/);
  expect([outcomes(), next()]).toEqual([['pass', 'pass', null], '1']);
});

test('a unit that is turned away at once keeps its verdict while its load is filled', async () => {
  const { station, seat, scan, turn, outcomes } = await fixtureOf(2);
  station.hands.nextUnit = { defect: 'self-test' };
  await seat('1').then(() => scan());
  await station.sockets[0].finished();
  await seat('2').then(() => scan());
  const [failed, passed] = await turn();
  expect([outcomes(), failed.load]).toEqual([['fail', 'pass'], passed.load]);
});

test('a seated unit stays in its socket with its memory, whatever is scanned', async () => {
  const { seat, scan, turn } = await fixtureOf(2);
  await seat('2').then(() => scan());
  await turn();
  await scan('SOCKET-2').then(() => scan());
  expect(await turn()).toMatchObject([{ outcome: 'error', cause: 'wrong-serial' }]);
});

test('the verdict of a unit that was taken out does not come back when the rig can no longer sense', async () => {
  const { station, seat, pull, scan, turn, outcomes } = await fixtureOf(2);
  await seat('1').then(() => scan());
  await turn();
  await pull('1');
  await station.sockets[0].changeSetup({ recipe: 'console-cube' });
  await seat('1');
  expect(outcomes()).toEqual([null, null]);
});

test('a verdict outlives a glitch of the adapter, but not an absence in which its unit could be swapped', async () => {
  const { station, seat, scan, turn, outcomes } = await fixtureOf(2);
  await seat('1').then(() => scan());
  await turn();
  const after = [];
  for (const looks of [1, 5]) {
    station.hands.bench.cable.unplug();
    for (let look = 0; look < looks; look++) await station.scans.look();
    station.hands.bench.cable.plugIn();
    await station.scans.look();
    after.push(outcomes()[0]);
  }
  expect(after).toEqual(['pass', null]);
});

test('a rig that cannot sense its units takes a scan only for a socket that was chosen', async () => {
  const { seat, scan, views } = await fixtureOf(2, { recipe: 'console-cube' });
  await seat('2');
  await expect(scan()).rejects.toThrow(/No socket is chosen/);
  await scan('SOCKET-2');
  expect([await scan(), views().map(({ present }) => present)]).toEqual(['2', [null, null]]);
  await expect(scan()).rejects.toThrow(/No socket is chosen/);
});

test('the hands play one socket of a fixture through, load after load', async () => {
  const { station } = await fixtureOf(2);
  const hands = station.handsAt('2');
  for (const seed of [1, 2]) expect((await playUnit({ hands }, unique('U'), { seed })).outcome).toBe('pass');
});

test('each run of a lone socket is a load of its own, and a parked run takes that of its latest visit', async () => {
  const thermal = await recipeLike(database, (one) => (one.thermal.stableSeconds = 5), 'mma8451-thermal');
  const { station, socket, hands } = await testStation(database, { recipe: thermal });
  const serial = unique('U');
  hands.playing = true;
  await socket.scan(serial);
  const { result, load } = await socket.finished();
  expect((await findRun(database, result.runId)).load).toBe(load);
  await playUnit(station, serial);
  expect([(await findRun(database, result.runId)).load, socket.view.load === load]).toEqual([socket.view.load, false]);
});

test('in any order of seating, pulling and scanning, a serial reaches its own unit or none', async () => {
  const name = fc.constantFrom('1', '2', '3');
  const step = fc.tuple(fc.constantFrom('seat', 'seat and scan', 'pull', 'choose and scan', 'abort'), name);
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
      const { station, seat, pull, scan, abort, views } = await fixtureOf(3);
      const labels = new Map();
      for (const [action, at] of steps) {
        if (action === 'abort') await abort();
        if (action === 'abort' || station.socket(at).view.activity) continue;
        if (action === 'pull') await pull(at).then(() => labels.delete(at));
        if (action.startsWith('seat')) await seat(at).then(() => labels.set(at, unique('U')));
        if (action.endsWith('scan') && labels.has(at)) {
          if (action === 'choose and scan') await scan(`SOCKET-${at}`);
          accepted += await scan(labels.get(at)).then(
            () => 1,
            (error) => (expect(error.message).toMatch(/each hold a unit/), 0),
          );
        }
        for (const { socket, present, activity, result } of views())
          if (present && (activity ?? result)) expect(activity?.title ?? result.serial).toBe(labels.get(socket));
      }
      await station.close();
    }),
    { numRuns: 10 },
  );
  expect(accepted).toBeGreaterThan(5);
});
