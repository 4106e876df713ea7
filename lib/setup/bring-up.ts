import { hex, type I2cBus } from '@/hardware/bus';
import { isWrite, type NumberLayout } from '@/hardware/sensors/described/description';
import { decodeSample, DescribedSensor } from '@/hardware/sensors/described/driver';
import { describedNoiseMg, describedScale, rangeOf } from '@/hardware/sensors/described/mode';
import type { DescribedSettings } from '@/hardware/sensors/described/settings';
import { Registers } from '@/hardware/sensors/registers';
import { permute, SAME_AXES, type Mounting } from '../calibration/frames';
import { best, largest, standardDeviation } from '../calibration/maths/statistics';
import {
  angleDeg,
  AXES,
  centroid,
  determinant,
  length,
  MG_PER_G,
  normalise,
  type Mat3,
  type Vec3,
} from '../calibration/maths/vector';
import type { Clock } from '../core/clock';
import { isPlumblineError, PlumblineError } from '../core/errors';
import { figure } from '../core/voice';
import type { Recipe } from '../recipes/recipe';
import { selfTestMeasurements } from '../station/methods/measurements';
import type { Check } from './check';

// Holds a description to a real unit. It writes to the sensor alone, and leaves no record.

const LISTEN_MS = 2000;
const TURN_TIMEOUT_MS = 120_000;
/** More than any sound part's offset and gain error together. */
const NEAR_1_G = 0.25;
const STEADY_G = 0.03;
const RATE_TOLERANCE = 0.15;
const NOISE_FACTOR = 2.5;

/** In each, the product's x, y or z points down. */
const SIDES: { ask: string; gravity: Vec3; down: Mounting['x']; up: Mounting['x'] }[] = [
  { ask: 'Stand the unit on its front.', gravity: [1, 0, 0], down: 'forward', up: 'back' },
  { ask: 'Stand the unit on its right side.', gravity: [0, 1, 0], down: 'right', up: 'left' },
  { ask: 'Lay the unit flat, and leave it still.', gravity: [0, 0, 1], down: 'down', up: 'up' },
];

export interface BringUpBench {
  bus: I2cBus;
  clock: Clock;
  /** Tells whoever holds the unit. The check sees for itself when that has been done. */
  ask(instruction: string, gravity: Vec3): void;
}

const ok = (what: string, found: string): Check => ({ what, state: 'ok', found });
const wrong = (what: string, found: string, cure: string, state: Check['state'] = 'FAIL'): Check => ({
  what,
  state,
  found,
  cure,
});

function restOf(
  entries: Uint8Array[],
  layout: NumberLayout,
  perG: number,
): { g: number; scatterG: number; frozen: boolean } {
  const samples = entries.map((entry) => decodeSample(entry, layout));
  const scatters = AXES.map((_, axis) => standardDeviation(samples.map((sample) => sample[axis])));
  return { g: length(centroid(samples)) / perG, scatterG: largest(scatters) / perG, frozen: scatters.includes(0) };
}

/** The unit has only just been put down, and may still ring at first. */
function quietestPart(entries: Uint8Array[], settings: DescribedSettings): Uint8Array[] {
  const { bits, countsPerG } = rangeOf(settings);
  const size = Math.ceil(entries.length / 3);
  const parts = [0, size, entries.length - size].map((first) => entries.slice(first, first + size));
  return best(parts, (part) => -restOf(part, { ...settings.description.data, bits }, countsPerG).scatterG);
}

/** Tries the same bytes the other ways round, to name the field that is wrong. */
function checkRest(entries: Uint8Array[], settings: DescribedSettings): Check {
  const { data } = settings.description;
  const { bits, countsPerG } = rangeOf(settings);
  const own = { ...data, bits };
  const fits = (change: Partial<NumberLayout>): boolean => {
    const { g, scatterG } = restOf(entries, { ...own, ...change }, countsPerG);
    return Math.abs(g - 1) < NEAR_1_G && scatterG < STEADY_G;
  };
  const { g, scatterG, frozen } = restOf(entries, own, countsPerG);
  const found = `${figure(g)} g, with a scatter of ${figure(MG_PER_G * scatterG)} mg`;
  const order = data.order === 'big' ? 'little' : 'big';
  const justified = data.justified === 'left' ? 'right' : 'left';
  const fail = (cure: string): Check => wrong('1 g at rest', found, cure);
  if (entries.every((entry) => entry.subarray(0, 3 * data.bytes).every((byte) => byte === entry[0])))
    return fail(
      'Every byte of a sample is the same. Check burstBit, or any setting that makes the part step through its registers.',
    );
  if (fits({}) && frozen && !describedScale(settings).coarseStep)
    return fail('One of its three values never changes. Check data.register, and that "start" switches every axis on.');
  if (fits({})) return ok('1 g at rest', found);
  if (fits({ order })) return fail(`It reads 1 g with the bytes the other way round. Set data.order to "${order}".`);
  if (fits({ justified }))
    return fail(`It reads 1 g with its bits at the other end. Set data.justified to "${justified}".`);
  if (fits({ order, justified })) return fail(`Set data.order to "${order}" and data.justified to "${justified}".`);
  if (scatterG < STEADY_G * g && Math.abs(Math.log2(g) - Math.round(Math.log2(g))) < 0.2)
    return fail(
      `That is about ${Math.round(g * countsPerG)} counts for 1 g. Check this range's code and countsPerG in ranges, and data.bits.`,
    );
  return fail('If the unit lay still, check data.register and data.bytes.');
}

function checkRate(count: number, polls: number, { rateHz, description }: DescribedSettings): Check {
  const foundHz = (1000 * count) / LISTEN_MS;
  const found = `${figure(foundHz)} samples a second, for ${rateHz}`;
  if (Math.abs(foundHz / rateHz - 1) <= RATE_TOLERANCE) return ok('Rate', found);
  if (foundHz < rateHz && !description.fifo && count > 0.7 * polls)
    return wrong(
      'Rate',
      found,
      'The adapter cannot ask often enough to tell. Lower its latency, or choose a lower rate.',
      'warn',
    );
  const flag = description.fifo ? 'fifo.count' : 'ready.mask';
  return wrong('Rate', found, `Check this rate's code in rates${foundHz > rateHz ? `, and ${flag}` : ''}.`);
}

function checkNoise(entries: Uint8Array[], settings: DescribedSettings): Check {
  const { bits, countsPerG } = rangeOf(settings);
  const foundMg = MG_PER_G * restOf(entries, { ...settings.description.data, bits }, countsPerG).scatterG;
  const stepMg = MG_PER_G / countsPerG;
  const expectedMg = describedNoiseMg(settings);
  const found = `${figure(foundMg)} mg, for ${figure(expectedMg)}`;
  return foundMg < NOISE_FACTOR * expectedMg + stepMg / 2 && foundMg > expectedMg / NOISE_FACTOR - stepMg / 2
    ? ok('Noise', found)
    : wrong(
        'Noise',
        found,
        'If the bench was quiet, check noiseUgPerRootHz, and the power mode and filter that "start" sets.',
      );
}

/** `readings` are of the three sides, by the printed axes. An axis reads -1 g when it points down. */
function checkAxes(readings: Vec3[], mounting: Mounting): Check[] {
  if (determinant(readings.map(normalise) as Mat3) > 0)
    return [
      wrong(
        'Handedness',
        'the axes are a mirror image',
        'If the unit stood as it was asked to, give data.axes: two values are swapped, or one is reversed.',
      ),
    ];
  const found = AXES.map((_, axis) => {
    const side = best([0, 1, 2], (i) => Math.abs(readings[i][axis]));
    return readings[side][axis] < 0 ? SIDES[side].down : SIDES[side].up;
  });
  const seen = AXES.map((axis, i) => `"${axis}": "${found[i]}"`).join(', ');
  return [
    ok('Handedness', 'right-handed'),
    AXES.every((axis, i) => mounting[axis] === found[i])
      ? ok('Mounting', seen)
      : wrong('Mounting', 'not as the recipe says', `Set the recipe's mounting to { ${seen} }.`),
  ];
}

async function listen(
  sensor: DescribedSensor,
  clock: Clock,
  ms: number,
): Promise<{ entries: Uint8Array[]; polls: number }> {
  const entries: Uint8Array[] = [];
  let polls = 0;
  await sensor.readEntries();
  for (const end = clock.now() + ms; clock.now() < end; polls++) {
    await clock.sleep(1);
    entries.push(...(await sensor.readEntries()).entries);
  }
  return { entries, polls };
}

/** Waits until the unit rests about square to each side that it has rested on. */
async function nextSide(
  sensor: DescribedSensor,
  settings: DescribedSettings,
  earlier: Vec3[],
  clock: Clock,
): Promise<Vec3> {
  const { bits, countsPerG } = rangeOf(settings);
  const layout = { ...settings.description.data, bits };
  for (const deadline = clock.now() + TURN_TIMEOUT_MS; clock.now() < deadline;) {
    const { entries } = await listen(sensor, clock, 700);
    if (entries.length < 3) continue;
    const reading = centroid(entries.map((entry) => decodeSample(entry, layout)));
    const square = earlier.every((other) => Math.abs(angleDeg(other, reading) - 90) < 25);
    if (square && restOf(entries, layout, countsPerG).scatterG < STEADY_G) return reading;
  }
  throw new PlumblineError('timeout', `It did not come to rest on that side within ${TURN_TIMEOUT_MS / 1000} s.`);
}

async function* checkExtras(sensor: DescribedSensor, { limits }: Recipe): AsyncGenerator<Check> {
  if (sensor.readCelsius) {
    const celsius = await sensor.readCelsius();
    const found = `${celsius.toFixed(1)} °C`;
    yield celsius > 0 && celsius < 55
      ? ok('Thermometer', found)
      : wrong(
          'Thermometer',
          found,
          "Unless the room is that hot or cold, check the description's thermometer.",
          'warn',
        );
  }
  if (!sensor.selfTest || !limits.selfTestMg) return;
  const { shiftMg } = await sensor.selfTest();
  const found = `${shiftMg.map((mg) => mg.toFixed(0)).join(', ')} mg`;
  yield selfTestMeasurements(limits.selfTestMg, shiftMg).every(({ passed }) => passed)
    ? ok('Self-test', found)
    : wrong('Self-test', found, "Check selfTest.on and selfTest.signed, and the recipe's limits.selfTestMg.");
  await sensor.start();
}

/** Each check stands on those before it, so it stops at the first that leaves nothing to go on. */
export async function* bringUp(
  recipe: Recipe,
  settings: DescribedSettings,
  { bus, clock, ask }: BringUpBench,
): AsyncGenerator<Check> {
  const { description, address } = settings;
  const sensor = new DescribedSensor({ bus }, settings, clock);
  let stage = { what: 'Id', cure: "Check id, and the recipe's sensor.address." };
  try {
    ask(SIDES[2].ask, SIDES[2].gravity);
    await sensor.requireId();
    yield ok('Id', `${description.title} at ${address}`);

    stage = {
      what: 'Set-up',
      cure: 'Check the steps of "reset" and "start". A bit that clears itself needs "readBack": false.',
    };
    await sensor.identify();
    const [afterReset] = await new Registers(bus, description.title, address).get(Number(description.running.register));
    await sensor.start();
    const resets = description.reset.some((step) => isWrite(step) && step.readBack === false);
    yield resets && afterReset !== Number(description.running.atPowerUp)
      ? wrong(
          'Set-up',
          `after a reset, ${description.running.register} reads ${hex(afterReset)}`,
          'Check running.atPowerUp, or a swapped unit may go unseen.',
        )
      : ok('Set-up', 'every setting reads back');

    stage = {
      what: 'Samples',
      cure: `Check ${description.fifo ? 'fifo' : 'ready'} and burstBit, and that "start" switches the part on.`,
    };
    const { entries, polls } = await listen(sensor, clock, LISTEN_MS);
    if (entries.length < 12) throw new PlumblineError('sensor', `${entries.length} came in ${LISTEN_MS / 1000} s.`);
    const quiet = quietestPart(entries, settings);
    const rest = checkRest(quiet, settings);
    yield* [rest, checkRate(entries.length, polls, settings)];
    if (rest.state !== 'ok') return;
    yield checkNoise(quiet, settings);
    yield* checkExtras(sensor, recipe);

    stage = {
      what: 'Handedness',
      cure: 'If it stood as it was asked to, two of its three values may be one: check data.',
    };
    const readings = [await nextSide(sensor, settings, [], clock)];
    for (const side of SIDES.slice(0, 2)) {
      ask(side.ask, side.gravity);
      readings.push(await nextSide(sensor, settings, readings, clock));
    }
    const [flat, front, right] = readings.map((reading) => permute(description.data.axes ?? SAME_AXES, reading));
    yield* checkAxes([front, right, flat], recipe.mounting);
  } catch (error) {
    if (!isPlumblineError(error)) throw error;
    const ofRig = ['port', 'adapter', 'bus'].includes(error.code);
    yield wrong(stage.what, error.message, ofRig ? 'Run plumbline doctor on the rig.' : stage.cure);
  }
}
