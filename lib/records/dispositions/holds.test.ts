import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyDatabaseUrl, testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { connectDatabase } from '../postgres/connect';
import { applyMigration, connect, knownMigrations, lockMigrations, migrate, MIGRATIONS } from '../postgres/migrate';
import { bulkSchema, countUnits, decideUnits } from './bulk';
import { decisionSchema } from './disposition';
import { countStoppedOtherwise, findHolds, findStanding, listStandings } from './find';
import { saveDisposition } from './save';

const database = await testDatabase();
const QA = { name: 'QA', simulated: true };
const source = 'simulated';

const decide = (scope, subject, state, more = {}) =>
  saveDisposition(
    database,
    QA,
    decisionSchema.parse({
      scope,
      subject,
      state,
      simulated: true,
      reason: 'A test',
      toleranceMg: state === 'golden' ? 5 : null,
      ...more,
    }),
  );

async function decideAll(filter, state, more = {}, on = database) {
  const bulk = { filter: { ...filter, source }, state, reason: 'A test', ...more };
  const count = await countUnits(on, QA, bulk);
  await decideUnits(on, QA, { ...bulk, units: count.units });
  return count;
}

/** The rules need to know only that the unit has had a run in the lot. */
const putInLot = (client, serial, lot) =>
  client.query(
    `INSERT INTO runs (id, serial, lot, simulated, golden, recipe_id, station, socket, software_version, started_at, status, memory, outcome, finished_at)
     SELECT gen_random_uuid(), $1, $2, true, false, min(id), 'a', '1', '0', now(), 'finished', 'untouched', 'aborted', now() FROM recipes`,
    [serial, lot],
  );

const stateOf = async (serial) => (await findStanding(database, serial, true))?.state;
const reasonsOf = async (serial, on = database) => (await findHolds(on, serial, true)).map(({ reason }) => reason);

test("a lot's scrap reaches its held units, and no release of holds lets one be locked", async () => {
  const { socket } = await testStation(database);
  const lot = unique('L');
  const serial = unique('U');
  const golden = unique('G');
  for (const one of [serial, golden]) await putInLot(database.pool, one, lot);
  await decide('unit', golden, 'golden');
  await decideAll({ lot }, 'hold');
  await decide('lot', lot, 'scrapped');
  expect(await decideAll({ lot }, 'released')).toMatchObject({ units: 0, untouched: 2, scrapped: 1 });
  await decide('unit', serial, 'released', { holds: (await findHolds(database, serial, true)).map(({ id }) => id) });
  await expect(socket.scan(serial)).rejects.toThrow(/The lot .* is scrapped/);
  expect(await stateOf(golden)).toBe('golden');
  await decide('unit', serial, 'released');
  expect(await stateOf(serial)).toBe('released');
});

test("releasing one finding's hold leaves the units that it shares with another", async () => {
  const first = unique('U');
  const shared = unique('U');
  const second = unique('U');
  await decideAll({ serial: [first, shared] }, 'hold', { reason: 'noise' });
  expect(await decideAll({ serial: [shared, second] }, 'hold', { reason: 'a bent pose' })).toMatchObject({ units: 2 });
  const filter = { serial: [first, shared], source };
  const { holds } = await countUnits(database, QA, { filter, state: 'released' });
  expect(holds).toMatchObject([
    { reason: 'noise', units: 2 },
    { reason: 'a bent pose', units: 1 },
  ]);
  const reason = unique('why');
  expect(await decideAll(filter, 'released', { holds: [holds[0].id], reason })).toMatchObject({
    units: 2,
    stillHeld: 1,
  });
  expect([await reasonsOf(first), await reasonsOf(shared)]).toEqual([[], ['a bent pose']]);
  const { rows } = await database.pool.query('SELECT detail FROM audit_entries WHERE strpos(detail, $1) > 0', [reason]);
  expect(rows).toEqual([{ detail: `Released (2 units, by a list, from the hold for "noise"): ${reason}` }]);
});

test('a release may name only holds that are its own to end', async () => {
  const serial = unique('U');
  const other = unique('U');
  const lot = unique('L');
  const hold = await decide('unit', serial, 'hold');
  const scrap = await decide('unit', serial, 'scrapped');
  const ofLot = await decide('lot', lot, 'hold');
  const real = await saveDisposition(
    database,
    { name: 'QA' },
    { scope: 'unit', subject: serial, state: 'hold', simulated: false, reason: 'x' },
  );
  for (const [scope, subject, id] of [
    ['unit', other, hold.id],
    ['lot', serial, hold.id],
    ['lot', unique('L'), ofLot.id],
    ['unit', serial, scrap.id],
    ['unit', serial, real.id],
    ['unit', serial, 2 ** 31 - 1],
  ])
    await expect(decide(scope, subject, 'released', { holds: [id] })).rejects.toThrow(`decision ${id} is not a hold`);
  await expect(decideAll({ serial: [serial] }, 'released', { holds: [scrap.id] })).rejects.toThrow(/is not a hold/);
  expect(() => decide('unit', serial, 'hold', { holds: [hold.id] })).toThrow(/only a release/);
  expect(() => bulkSchema.parse({ filter: { source }, state: 'hold', holds: [] })).toThrow(/only a release/);
});

test('a decision that ends everything is refused if a hold has come since its page was drawn', async () => {
  const serial = unique('U');
  const shown = [(await decide('unit', serial, 'scrapped')).id];
  const late = await decide('unit', serial, 'hold', { reason: 'from the other tab' });
  for (const state of ['released', 'golden'])
    await expect(decide('unit', serial, state, { shown })).rejects.toThrow(/meanwhile \(QA: from the other tab\)/);
  await decide('unit', serial, 'released', { shown: [...shown, late.id] });
  expect(await stateOf(serial)).toBe('released');
});

test('stored decisions keep their meaning through the migration, but for held units in a scrapped lot', async () => {
  const url = await emptyDatabaseUrl();
  const client = await connect(url);
  const upgraded = connectDatabase(url);
  try {
    await client.query('BEGIN');
    await lockMigrations(client);
    for (const name of await knownMigrations(MIGRATIONS))
      if (name < '0009') await applyMigration(client, MIGRATIONS, name);
    await client.query(
      "COMMIT; INSERT INTO recipes (name, version, definition, built_in) VALUES ('r', 1, '{}', false)",
    );
    const store = (scope, subjects, state, reason = 'A test') =>
      client.query(
        `INSERT INTO dispositions (scope, subject, simulated, state, reason, decided_by) SELECT $1, unnest($2::text[]), true, $3, $4, 'QA'`,
        [scope, subjects, state, reason],
      );
    const history = fc.record({
      lots: fc.subarray(['A', 'B']),
      decisions: fc.array(
        fc.oneof(
          fc.tuple(fc.constant('U'), fc.constantFrom('hold', 'released', 'scrapped', 'golden')),
          fc.tuple(fc.constantFrom('A', 'B', 'C'), fc.constantFrom('hold', 'released', 'scrapped')),
        ),
        { maxLength: 9 },
      ),
    });
    const histories = fc.sample(history, 5 * fc.readConfigureGlobal().numRuns);
    await client.query('BEGIN');
    for (const [n, { lots, decisions }] of histories.entries()) {
      for (const lot of lots) await putInLot(client, `U${n}`, `${lot}${n}`);
      for (const [i, [name, state]] of decisions.entries())
        await store(name === 'U' ? 'unit' : 'lot', [`${i % 2 ? name : name.toLowerCase()}${n}`], state);
    }
    await client.query('COMMIT');
    await store('unit', ['X', 'Y'], 'hold', 'in bulk');
    await store('unit', ['Z'], 'hold', 'alone');
    const standings = async () =>
      (
        await client.query(
          `SELECT n, unit, lot, standing.id, state
           FROM generate_series(0, $1 - 1) n, (VALUES ('U', NULL), ('U', 'C'), (NULL, 'A')) asked (unit, lot),
             standing_of(unit || n, lot || n, true) standing ORDER BY n, unit, lot`,
          [histories.length],
        )
      ).rows;
    const before = await standings();
    await migrate(url, MIGRATIONS);

    let exceptions = 0;
    for (const [row, after] of (await standings()).entries()) {
      const { lots, decisions } = histories[after.n];
      const last = (name, state) => decisions.findLastIndex((one) => one[0] === name && (!state || one[1] === state));
      const inScrappedLot = [...lots, after.lot].some(
        (lot) => last(lot) === last(lot, 'scrapped') && last(lot) > last('U', 'released'),
      );
      const isException = after.unit && before[row].state === 'hold' && inScrappedLot;
      exceptions += Number(Boolean(isException));
      // A held unit is now told by its latest hold, which may be its lot's.
      const { id, state } = before[row];
      expect(after, JSON.stringify(histories[after.n])).toMatchObject(
        isException ? { state: 'scrapped' } : state === 'hold' ? { state } : { state, id },
      );
    }
    expect(exceptions).toBeGreaterThan(0);

    const serial = ['X', 'Y', 'Z'];
    const { holds } = await countUnits(upgraded, QA, { filter: { serial, source }, state: 'released' });
    expect(holds).toMatchObject([
      { reason: 'in bulk', units: 2 },
      { reason: 'alone', units: 1 },
    ]);
    await decideAll({ serial }, 'released', { holds: [holds[0].id] }, upgraded);
    expect(await Promise.all(serial.map((one) => reasonsOf(one, upgraded)))).toEqual([[], [], ['alone']]);
  } finally {
    await Promise.all([client.end(), upgraded.close()]);
  }
});

/** The rules of docs/qa.md, played forwards. A hold or a scrap is known by its reason, which says at which step it came. */
class Model {
  subjects = new Map();
  placed = [];

  of(name) {
    if (!this.subjects.has(name))
      this.subjects.set(name, { stops: [], spared: [], lots: [], golden: false, decided: false });
    return this.subjects.get(name);
  }

  stops(name, state) {
    const { stops, spared, lots, golden } = this.of(name);
    const reaching = golden ? [] : lots.flatMap((lot) => this.of(lot).stops).filter((stop) => !spared.includes(stop));
    return this.placed.filter((stop) => stop.state === state && [...stops, ...reaching].includes(stop));
  }

  state(name) {
    const { golden, lots } = this.of(name);
    const stopped = ['scrapped', 'hold'].find((state) => this.stops(name, state).length > 0);
    return (
      stopped ?? (golden ? 'golden' : [name, ...lots].some((one) => this.of(one).decided) ? 'released' : undefined)
    );
  }

  decide(name, state, reason, named) {
    const subject = Object.assign(this.of(name), { decided: true });
    if (state === 'hold' || state === 'scrapped') {
      this.placed.push({ name, state, reason });
      subject.stops.push(this.placed.at(-1));
    } else if (state === 'golden') Object.assign(subject, { stops: [], golden: true });
    else if (!named) Object.assign(subject, { stops: [], golden: false, spared: [...this.placed] });
    else {
      subject.stops = subject.stops.filter((stop) => !named.includes(stop.reason));
      subject.spared.push(...this.placed.filter((stop) => named.includes(stop.reason)));
    }
  }
}

test('any history of single and bulk decisions gives what a simple model does', async () => {
  const UNITS = ['U', 'V'];
  const LOTS = ['A', 'B'];
  const unit = fc.constantFrom(...UNITS);
  const lot = fc.constantFrom(...LOTS);
  const some = fc.subarray(UNITS, { minLength: 1 });
  const picks = fc.option(fc.array(fc.nat(5), { minLength: 1, maxLength: 2 }), { nil: undefined, freq: 3 });
  const step = fc.oneof(
    fc.record({ name: unit, joins: lot }),
    fc.record({ name: unit, state: fc.constantFrom('hold', 'scrapped', 'golden') }),
    fc.record({ name: lot, state: fc.constantFrom('hold', 'scrapped') }),
    fc.record({ name: fc.oneof(unit, lot), state: fc.constant('released'), picks }),
    fc.record({ names: some, state: fc.constant('hold') }),
    fc.record({ names: some, state: fc.constant('released'), picks }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 14, size: 'max' }), async (steps) => {
      const tag = randomUUID().slice(0, 8);
      const model = new Model();
      const argumentsFor = (name) => (LOTS.includes(name) ? [undefined, true, name + tag] : [name + tag, true]);
      for (const [i, { name, names, joins, state, picks }] of [{ name: 'U', joins: 'A' }, ...steps].entries()) {
        const reason = `step ${i}`;
        const open = picks ? await findHolds(database, ...argumentsFor(name ?? names[0])) : [];
        const picked = picks && (open.length > 0 ? picks.map((pick) => open[pick % open.length]) : []);
        const holds = picked?.map(({ id }) => id);
        const named = picked?.map((hold) => hold.reason);
        if (joins) {
          await putInLot(database.pool, name + tag, joins + tag);
          model.of(name).lots.push(joins);
        } else if (name) {
          await decide(LOTS.includes(name) ? 'lot' : 'unit', name + tag, state, { reason, holds });
          model.decide(name, state, reason, named);
        } else {
          const ending = (one) =>
            model
              .stops(one, 'hold')
              .map((hold) => hold.reason)
              .filter((why) => named?.includes(why) ?? true);
          const changed = names.filter((one) =>
            state === 'hold'
              ? model.state(one) !== 'golden' && !model.of(one).stops.some((stop) => stop.state === 'scrapped')
              : model.state(one) === 'hold' && ending(one).length > 0,
          );
          for (const one of changed) model.decide(one, state, reason, ending(one));
          const count = await decideAll({ serial: names.map((one) => one + tag) }, state, { reason, holds });
          const inState = (wanted) => names.filter((one) => model.state(one) === wanted).length;
          expect(count).toMatchObject({
            units: changed.length,
            ...(state === 'released' && { stillHeld: inState('hold'), scrapped: inState('scrapped') }),
          });
        }
        for (const one of new Set([...UNITS, name ?? 'A'])) {
          const standing = await findStanding(database, ...argumentsFor(one));
          const found = (await findHolds(database, ...argumentsFor(one))).map((hold) => hold.reason);
          expect([one, standing?.state, found]).toEqual([
            one,
            model.state(one),
            model.stops(one, 'hold').map((hold) => hold.reason),
          ]);
          if (standing?.state === 'hold') expect(standing.reason).toBe(found.at(-1));
        }
      }

      const listed = (await listStandings(database, QA)).filter(({ subject }) => subject.endsWith(tag));
      const expected = [...model.subjects].flatMap(([name, { stops }]) =>
        model.state(name) === 'golden'
          ? [{ state: 'golden', name }]
          : stops.filter(({ state }) => state === model.state(name)),
      );
      expect(listed.map(({ subject, state }) => subject[0] + state).sort()).toEqual(
        expected.map(({ name, state }) => name + state).sort(),
      );
      const otherwise = UNITS.filter(
        (one) =>
          model.of(one).lots.includes('A') &&
          [...model.stops(one, 'hold'), ...model.stops(one, 'scrapped')].some(({ name }) => name !== 'A'),
      );
      expect(await countStoppedOtherwise(database, `A${tag}`, true)).toBe(otherwise.length);
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) },
  );
});
