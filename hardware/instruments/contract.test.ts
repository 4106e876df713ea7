import { describe, expect, onTestFinished, test } from 'vitest';
import { gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { angleDeg } from '@/lib/calibration/maths/vector';
import { VirtualClock } from '@/lib/core/clock';
import { PlumblineError } from '@/lib/core/errors';
import { ADAPTER_NAMES } from '../adapters/catalogue';
import { connectSockets } from '../rig';
import { Bench } from '../simulator/bench';
import { STOCK_GRBL } from '../simulator/instruments/grbl';
import { cablesOf, simulatedRig } from '../simulator/rig';
import { createThermometer, thermometerSettingsSchema } from './catalogue';
import { Grbl } from './grbl';
import { Mlx90614 } from './mlx90614';
import { celsiusFromPulse } from './mlx90614-pwm';
import { Watlow } from './watlow';

function wired({ chamber, positioner, ...options } = {}) {
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1, adapter: options.adapter });
  const rig = simulatedRig('instruments', { automated: true, ...options });
  const [socket] = rig.sockets;
  Object.assign(socket.chamber, chamber);
  Object.assign(socket.positioner, positioner);
  const cables = cablesOf(rig, [bench]);
  const linkTo = (port) => ({ binding: cables.get(port), deadlineMs: 200 });
  const drivers = {
    thermometer: createThermometer({ bus: connectSockets(rig, clock, linkTo)[0], linkTo }, socket.thermometer, clock),
    positioner: new Grbl(socket.positioner, clock, linkTo(socket.positioner.port)),
    chamber: new Watlow(socket.chamber, clock, linkTo(socket.chamber.port)),
  };
  onTestFinished(() => Promise.all(Object.values(drivers).map((driver) => driver.close?.())));
  const [grbl, watlow] = [socket.positioner, socket.chamber].map(({ port }) => cables.get(port));
  return { ...drivers, bench, clock, grbl, watlow, pause: (ms) => clock.sleep(ms) };
}

const pwm = (more) => thermometerSettingsSchema.parse({ part: 'mlx90614-pwm', port: 'TIMER', ...more });
const SMBUS = { part: 'mlx90614', address: '0x5A' };

describe('thermometers', () => {
  test.each([
    ...ADAPTER_NAMES.flatMap((adapter) => [SMBUS, { part: 'tmp117', address: '0x48' }].map((one) => [one, adapter])),
    ...[{}, { mode: 'extended' }, { mode: 'extended', data: 2 }].map((mode) => [pwm(mode), 'i2cdriver']),
  ])('%j through %s follows the temperature', async (settings, adapter) => {
    const { thermometer, bench, clock } = wired({ thermometer: settings, adapter });
    await thermometer.identify();
    for (const celsius of [-12.5, 61.3]) {
      bench.surroundings.warmTo(celsius, 1);
      await clock.sleep(2000);
      expect(Math.abs((await thermometer.readCelsius()) - celsius)).toBeLessThan(0.2);
    }
  });

  test("the MLX90614 data sheet's frame reads 28.01 °C, and one wrong bit is refused", async () => {
    const read = (...bytes) =>
      new Mlx90614(
        { bus: { readFast: async () => bytes, probe: async () => true } },
        SMBUS,
        new VirtualClock(),
      ).readCelsius();
    expect(await read(0xd2, 0x3a, 0x30)).toBeCloseTo(28.01, 2);
    await expect(read(0xd3, 0x3a, 0x30)).rejects.toThrow(/wrong checksum/);
  });

  test('an MLX90614 that flags an error gives no temperature', async () => {
    const { thermometer, bench } = wired({ thermometer: SMBUS });
    bench.instruments[0].fault = 'error-flag';
    await expect(thermometer.readCelsius()).rejects.toThrow(/flags its reading as an error/);
  });

  test('pulses map from an eighth to five eighths of a period onto the range', () => {
    expect([125, 375, 625, 900].map((high) => celsiusFromPulse(pwm(), high, 1000))).toEqual([-20, 50, 120, NaN]);
    const second = pwm({ mode: 'extended', data: 2 });
    expect([375, 1375].map((high) => celsiusFromPulse(second, high, 2000))).toEqual([null, 50]);
  });
});

describe('the Grbl positioner', () => {
  test('homes, and returns only once it is at rest in the pose', async () => {
    const { positioner, pause, grbl, bench, clock } = wired();
    for (const pose of [
      { pitchDeg: -35, rollDeg: 135 },
      { pitchDeg: 73, rollDeg: -18 },
    ]) {
      await positioner.moveTo(pose, pause);
      expect(grbl.adapter.moving).toBe(false);
      expect(angleDeg(bench.surroundings.gravityAt(clock.now()), gravityAt(pose))).toBeLessThan(0.3);
    }
  });

  test('an abort stops it in mid-move, and it works again afterwards', async () => {
    const { positioner, pause, grbl } = wired();
    await positioner.moveTo({ pitchDeg: 0, rollDeg: 0 }, pause);
    const abort = async (ms) => (grbl.adapter.moving ? Promise.reject(new Error('aborted')) : pause(ms));
    await expect(positioner.moveTo({ pitchDeg: 0, rollDeg: 170 }, abort)).rejects.toThrow('aborted');
    expect(grbl.adapter.moving).toBe(false);
    await positioner.moveTo({ pitchDeg: 10, rollDeg: 0 }, pause);
  });

  const abortOnceMoving = ({ grbl, pause }, afterMs = 0) => {
    let movedMs = 0;
    return (ms) =>
      grbl.adapter.moving && (movedMs += ms) > afterMs
        ? Promise.reject(new PlumblineError('aborted', 'aborted'))
        : pause(ms);
  };
  const FLAT_POSE = { pitchDeg: 0, rollDeg: 0 };
  const NO_HOMING = { home: false, pitch: { axis: 'X', flatDeg: 0 }, roll: { axis: 'Y', flatDeg: 0 } };

  test('an abort while it homes stops it at once', async () => {
    const rig = wired();
    let abortedMs;
    const abort = (ms) => abortOnceMoving(rig)(ms).finally(() => (abortedMs = rig.clock.now()));
    await expect(rig.positioner.moveTo(FLAT_POSE, abort)).rejects.toThrow('aborted');
    expect([rig.grbl.adapter.moving, rig.clock.now() - abortedMs]).toEqual([false, 0]);
  });

  test('with no homing it keeps its zero through an abort, and will not move once that is lost', async () => {
    const rig = wired({ positioner: NO_HOMING });
    const { positioner, pause, grbl, bench, clock } = rig;
    await expect(positioner.moveTo({ pitchDeg: 0, rollDeg: 170 }, abortOnceMoving(rig, 500))).rejects.toThrow(
      'aborted',
    );
    await positioner.moveTo(FLAT_POSE, pause);
    expect(angleDeg(bench.surroundings.gravityAt(clock.now()), gravityAt(FLAT_POSE))).toBeLessThan(0.3);
    grbl.unplug();
    await expect(positioner.moveTo(FLAT_POSE, pause)).rejects.toThrow(/unplugged/);
    grbl.plugIn();
    await expect(positioner.moveTo(FLAT_POSE, pause)).rejects.toThrow(/has lost its zero/);
  });

  test("a stock board's settings are each named with their cure, and one set as the manual says has none", async () => {
    const { positioner, grbl } = wired();
    expect(await positioner.problems()).toEqual([]);
    grbl.adapter.stored = { ...STOCK_GRBL };
    expect((await positioner.problems()).map(({ cure }) => cure)).toEqual([
      'Set $22=1.',
      'Set $1=255.',
      'Set $110=5400.',
      'Set $111=5400.',
    ]);
    const atSwitch = wired({ positioner: { ...NO_HOMING, home: true } });
    expect((await atSwitch.positioner.problems())[0]).toMatchObject({
      grave: true,
      cure: expect.stringMatching(/pitch.flatDeg/),
    });
  });

  test('at its stock top speed a half turn is slow, and no error', async () => {
    const { positioner, pause, grbl, clock } = wired();
    Object.assign(grbl.adapter.stored, { 110: 500, 111: 500 });
    await positioner.moveTo(FLAT_POSE, pause);
    const startMs = clock.now();
    await positioner.moveTo({ pitchDeg: 0, rollDeg: 180 }, pause);
    expect(clock.now() - startMs).toBeGreaterThan(21_000);
  });

  test('a build that homes Z first is named', async () => {
    const { positioner, pause, grbl } = wired();
    grbl.adapter.homesZFirst = true;
    await expect(positioner.moveTo(FLAT_POSE, pause)).rejects.toThrow(/HOMING_CYCLE_0/);
  });

  test('one that is unplugged is named', async () => {
    const { positioner, pause, grbl } = wired();
    grbl.unplug();
    await expect(positioner.moveTo({ pitchDeg: 0, rollDeg: 0 }, pause)).rejects.toThrow(/positioner is unplugged/);
  });
});

describe.each([
  ['watlow-f4', ['0106012c00fac9bc', '010300640001c5d5']],
  ['watlow-f4t', ['01100ade000204000041c83019', '01030b04000287ee']],
])('%s', (type, frames) => {
  test('sends the frames that its manual gives for setting 25 °C and reading the air', async () => {
    const { chamber, watlow } = wired({ chamber: { type } });
    const sent = [];
    watlow.adapter.fahrenheit = false;
    watlow.onWrite = (bytes) => sent.push(Buffer.from(bytes).toString('hex'));
    await chamber.setPoint(25);
    await chamber.readCelsius();
    expect(sent).toEqual(expect.arrayContaining(frames));
  });

  test.each([false, true])('goes below zero and back to safety (talking in °F: %s)', async (fahrenheit) => {
    const { chamber, watlow, clock } = wired({ chamber: { type } });
    watlow.adapter.fahrenheit = fahrenheit;
    await chamber.setPoint(-30);
    await clock.sleep(600_000);
    watlow.loseNextReply = true;
    expect(await chamber.readCelsius()).toBeCloseTo(-30, 1);
    await chamber.makeSafe();
    expect(watlow.adapter.setPointC).toBeCloseTo(25, 1);
  });

  test("refuses a set point beyond the rig's limits, and air that has run away", async () => {
    const { chamber, watlow, bench, clock } = wired({ chamber: { type } });
    await expect(chamber.setPoint(90)).rejects.toThrow(/may not go to 90 °C: the rig's limits/);
    expect(watlow.adapter.setPointC).toBe(25);
    bench.surroundings.warmTo(100, 1);
    await clock.sleep(100);
    await expect(chamber.readCelsius()).rejects.toThrow(/100.0 °C, beyond the rig's limits/);
  });
});

test.each([{}, { cascade: true }, { runEvent: 1 }])(
  'an F4T in standby with %j is started by a set point, and not by making it safe',
  async (more) => {
    const { chamber, watlow, clock } = wired({ chamber: more });
    watlow.adapter.needsEvent = 'runEvent' in more;
    await chamber.makeSafe();
    expect(watlow.adapter.mode).toBe(62);
    await chamber.setPoint(60);
    await clock.sleep(600_000);
    expect(await chamber.readCelsius()).toBeCloseTo(60, 1);
  },
);
