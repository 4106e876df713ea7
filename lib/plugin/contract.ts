// What `plumbline/contract` exports: what the station relies on in each kind of part, as cases for any test runner.
import assert from 'node:assert/strict';
import type {
  PluginAdapter,
  PluginChamber,
  PluginPositioner,
  PluginSensor,
  PluginStore,
  PluginThermometer,
  Reading,
} from './index';

export interface ContractCase {
  name: string;
  /** Rejects if the part breaks the contract. */
  run(): Promise<void>;
}

/** A part on a real bench, or over the author's own model of it. Each case makes its own, and closes it. */
export interface Trial<Part> {
  part: Part;
  sleep(ms: number): Promise<void>;
}

type Checks<Given> = Record<string, (given: Given) => Promise<void>>;

function cases<Given extends Trial<{ close?(): Promise<void> }>>(
  make: () => Given | Promise<Given>,
  checks: Checks<Given>,
): ContractCase[] {
  return Object.entries(checks).map(([name, check]) => ({
    name,
    async run() {
      const given = await make();
      await check(given).finally(() => given.part.close?.());
    },
  }));
}

function requireNear(found: number, wanted: number, within: number, what: string): void {
  assert.ok(Math.abs(found - wanted) <= within, `${what} is ${found}, and should be ${wanted} ± ${within}`);
}

export interface SensorTrial extends Trial<PluginSensor> {
  countsPerG: number;
  rateHz: number;
  /** Cuts the part's power and gives it back. A part that has `isUndisturbed` needs this. */
  powerCycle?(): Promise<void>;
}

async function secondOfSamples({ part, sleep, rateHz }: SensorTrial): Promise<Reading[]> {
  await part.identify();
  await part.start();
  const samples: Reading[] = [];
  for (let polls = 0; polls < 2 * rateHz; polls++) samples.push(...(await sleep(500 / rateHz).then(() => part.read())));
  return samples;
}

/** The unit must lie still. */
export const sensorContract = (make: () => SensorTrial | Promise<SensorTrial>): ContractCase[] =>
  cases(make, {
    'reads 1 g at rest': async (trial) => {
      const samples = await secondOfSamples(trial);
      assert.ok(samples.length >= trial.rateHz / 2, `it gave only ${samples.length} samples in a second`);
      for (const sample of samples) requireNear(Math.hypot(...sample) / trial.countsPerG, 1, 0.25, 'A sample, in g,');
    },
    'gives each sample once': async (trial) => {
      const samples = (await secondOfSamples(trial)).map(String);
      const repeats = samples.filter((sample, i) => sample === samples[i - 1]).length;
      assert.ok(repeats < 0.25 * samples.length, `${repeats} of ${samples.length} samples repeat the one before`);
    },
    'starts again after a first use': async (trial) => {
      await secondOfSamples(trial);
      assert.notEqual((await secondOfSamples(trial)).length, 0, 'it gave no samples the second time');
    },
    'knows when it has lost power, if it claims to': async (trial) => {
      const { part, powerCycle } = trial;
      if (!part.isUndisturbed) return;
      assert.ok(powerCycle, 'the trial needs powerCycle, because the part has isUndisturbed');
      await secondOfSamples(trial);
      assert.equal(await part.isUndisturbed(), true, 'it says that it was disturbed when it was not');
      await powerCycle();
      assert.equal(await part.isUndisturbed(), false, 'it did not notice a loss of power');
    },
  });

export interface StoreTrial extends Trial<PluginStore> {
  bytes: number;
}

const pattern = (count: number, seed: number): Uint8Array =>
  Uint8Array.from({ length: count }, (_, i) => (seed + 37 * i) % 251);

/** It overwrites the memory. With `lock`, the last case also locks it for ever. */
export function storeContract(
  make: () => StoreTrial | Promise<StoreTrial>,
  { lock = false }: { lock?: boolean } = {},
): ContractCase[] {
  const locking: Checks<StoreTrial> = {
    'locks, says so, and then takes no write': async ({ part, bytes }) => {
      await part.write(0, pattern(bytes, 3));
      assert.equal(await part.isLocked?.(), false, 'it was locked before the lock');
      await part.lock?.();
      assert.equal(await part.isLocked?.(), true, 'it does not say that it is locked');
      await part.write(0, pattern(bytes, 4)).catch(() => undefined);
      assert.deepEqual([...(await part.read(0, bytes))], [...pattern(bytes, 3)], 'it took a write after the lock');
    },
  };
  return cases(make, {
    'reads back all that was written': async ({ part, bytes }) => {
      await part.write(0, pattern(bytes, 1));
      assert.deepEqual([...(await part.read(0, bytes))], [...pattern(bytes, 1)]);
    },
    'changes no byte outside a write': async ({ part, bytes }) => {
      const expected = pattern(bytes, 1);
      await part.write(0, expected);
      expected.set(pattern(bytes - 4, 2), 2);
      await part.write(2, pattern(bytes - 4, 2));
      assert.deepEqual([...(await part.read(0, bytes))], [...expected]);
      assert.deepEqual([...(await part.read(4, 2))], [...expected.subarray(4, 6)]);
    },
    ...(lock && locking),
  });
}

export interface AdapterTrial extends Trial<PluginAdapter> {
  /** A part on the bus, one of its registers, and what that holds. */
  known: { address: number; register: number; value: number };
}

/** Reserved by the I²C specification, so no part answers it. Unlike 0x7F, it upsets no I3C part. */
const NOBODY = 0x7d;

export const adapterContract = (make: () => AdapterTrial | Promise<AdapterTrial>): ContractCase[] =>
  cases(make, {
    'reads a register': async ({ part, known }) => {
      await part.ping();
      assert.equal(await part.write(known.address, new Uint8Array()), true, 'the known part was not acknowledged');
      assert.deepEqual([...((await part.read(known.address, Uint8Array.of(known.register), 1)) ?? [])], [known.value]);
    },
    'tells of an absent part by its result, and goes on working': async ({ part, known }) => {
      assert.equal(await part.write(NOBODY, Uint8Array.of(0)), false);
      assert.equal(await part.read(NOBODY, Uint8Array.of(0), 1), null);
      assert.equal(await part.write(known.address, new Uint8Array()), true);
    },
  });

type ThermometerTrial = Trial<PluginThermometer> & { trueC: number };

export const thermometerContract = (make: () => ThermometerTrial | Promise<ThermometerTrial>): ContractCase[] =>
  cases(make, {
    'reads in degrees Celsius': async ({ part, trueC }) =>
      requireNear(await part.readCelsius(), trueC, 2, 'Its reading'),
  });

type PositionerTrial = Trial<PluginPositioner> & { angles(): Promise<[pitchDeg: number, rollDeg: number]> };

/** `angles` must come from something other than the positioner. */
export const positionerContract = (make: () => PositionerTrial | Promise<PositionerTrial>): ContractCase[] =>
  cases(make, {
    'is at the angles when a move resolves': async ({ part, angles }) => {
      await part.moveTo(30, -45);
      const [pitchDeg, rollDeg] = await angles();
      requireNear(pitchDeg, 30, 2, 'The pitch');
      requireNear(rollDeg, -45, 2, 'The roll');
      await part.moveTo(0, 0);
      await part.stop();
    },
  });

export const chamberContract = (make: () => Trial<PluginChamber> | Promise<Trial<PluginChamber>>): ContractCase[] =>
  cases(make, {
    'moves towards a set point': async ({ part, sleep }) => {
      const startC = await part.readCelsius();
      await part.setPoint(startC + 5);
      await sleep(300_000);
      const laterC = await part.readCelsius();
      await part.setPoint(startC);
      requireNear(laterC - startC, 4, 3.5, 'Its rise in five minutes');
    },
  });
