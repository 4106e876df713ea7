import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '@/hardware/simulator/world/random';
import { Surroundings } from '@/hardware/simulator/world/surroundings';
import { uncalibrated } from '../calibration/calibration';
import { FLAT, gravityAt, SIDE } from '../calibration/fixtures/pose-sets';
import {
  axesOf,
  FRAME_NAMES,
  FRAMES,
  HEADING_NAMES,
  mountingSchema,
  permutationMatrix,
  permute,
} from '../calibration/frames';
import {
  add,
  angleDeg,
  determinant,
  distance,
  length,
  normalise,
  RAD_PER_DEG,
  transform,
  transpose,
} from '../calibration/maths/vector';
import { VirtualClock } from '../core/clock';
import { anglesIn, attitudeFilter } from './attitude';
import { inclinations, lowerEdge } from './inclination';
import { Inspector } from './inspector';
import { mountingFrom } from './mounting';

describe("AN3461's worked examples, corrected", () => {
  test('1: pitch and roll of an inverted unit', () => {
    const g = [0.461105, 0.082198, -0.887432];
    const { pitchDeg, rollDeg } = anglesIn('ned', normalise(g));
    expect([length(g).toFixed(6), pitchDeg.toFixed(3), rollDeg.toFixed(3)]).toEqual(['1.003449', '-27.356', '174.708']);
  });

  test('2: the angle between two readings', () => {
    expect(angleDeg([0.745439, 0.065434, 0.674523], [0.393567, 0.348443, 0.844523])).toBeCloseTo(27.88, 2);
  });

  test('3: the tilt from flat', () => {
    expect(inclinations([0.324322, -0.653423, 0.684234], 0.001).three.angleDeg).toBeCloseTo(46.8, 1);
  });

  test('a screen keeps its orientation while it is laid flat', () => {
    const path = [FLAT, SIDE, [0.6, 0, 0.8], FLAT, [0.7, 0.7, 0], [0, -1, 0]];
    let edge = null;
    expect(path.map((g) => (edge = lowerEdge(g, edge)))).toEqual([null, 'front', 'front', 'front', 'front', 'left']);
  });
});

/** What AN4709 says that each frame reads at a pitch and a roll. */
const READS = {
  ned: (p, r) => [-Math.sin(p), Math.cos(p) * Math.sin(r), Math.cos(p) * Math.cos(r)],
  android: (p, r) => [Math.sin(r), -Math.cos(r) * Math.sin(p), Math.cos(r) * Math.cos(p)],
  windows: (p, r) => [Math.cos(p) * Math.sin(r), -Math.sin(p), -Math.cos(p) * Math.cos(r)],
};
const within = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });

describe.each(FRAME_NAMES)('%s', (frame) => {
  test('its angles give the reading back, in their own ranges, and its matrix is a rotation', () => {
    fc.assert(
      fc.property(within(90), within(180), (pitchDeg, rollDeg) => {
        const gravity = gravityAt({ pitchDeg, rollDeg });
        const found = attitudeFilter(frame, 2, 100)(gravity);
        const back = READS[frame](found.pitchDeg * RAD_PER_DEG, found.rollDeg * RAD_PER_DEG);
        const steadied = Math.abs(gravity[frame === 'android' ? 1 : 0]) > 0.98;
        expect(distance(back, permute(FRAMES[frame], gravity))).toBeLessThan(steadied ? 0.07 : 1e-9);
        expect(Math.abs(frame === 'ned' ? found.pitchDeg : found.rollDeg)).toBeLessThanOrEqual(90);
        expect(determinant(found.matrix)).toBeCloseTo(1, 9);
      }),
    );
  });

  test('it is steady at the vertical, where the plain formula goes all the way round', () => {
    const filter = attitudeFilter(frame, 2, 100);
    const random = new Random(1);
    const upright = frame === 'android' ? [0, 1, 0] : SIDE;
    const found = Array.from({ length: 500 }, () => filter(add(upright, random.vector(0.002))));
    const loose = found.map((one) => Math.abs(frame === 'android' ? one.pitchDeg : one.rollDeg));
    expect(Math.max(...loose)).toBeLessThan(3);
  });
});

test('a roll that wraps at 180° is not filtered through 0°', () => {
  const filter = attitudeFilter('ned', 2, 100);
  const rolls = Array.from(
    { length: 100 },
    (_, i) => filter(gravityAt({ pitchDeg: 0, rollDeg: i % 2 ? 179 : -179 })).rollDeg,
  );
  expect(Math.min(...rolls.map(Math.abs))).toBeGreaterThan(178.9);
});

test('one axis loses resolution towards the vertical, and two do not', () => {
  const [level, steep, upright] = [0, -60, -90].map((pitchDeg) =>
    inclinations(gravityAt({ pitchDeg, rollDeg: 0 }), 0.001),
  );
  expect([level, steep, upright].map(({ one }) => one.resolutionDeg.toFixed(2))).toEqual(['0.06', '0.11', '2.56']);
  expect(upright.two.resolutionDeg).toBeCloseTo(level.two.resolutionDeg, 9);
  expect([steep.one.angleDeg, steep.two.angleDeg].map(Math.round)).toEqual([60, 60]);
});

test('a simulated unit is seen to be still, tilting, thrown and dropped', () => {
  const clock = new VirtualClock();
  const random = new Random(1);
  const world = new Surroundings(clock, random);
  const nominal = uncalibrated({ zero: [0, 0, 0], perG: 1, axes: [1, 2, 3] });
  const inspector = new Inspector({ channels: 3, rateHz: 200, stepG: 0, nominal, calibrated: null, compass: null });
  const after = (ms) => {
    const samples = Array.from(
      { length: ms / 5 },
      () => (clock.skip(5), add(world.gravityAt(clock.now()), random.vector(0.002))),
    );
    return inspector.take({ samples });
  };
  expect(after(1000)).toMatchObject({ motion: 'still', lastThrow: null });
  world.turnTo(SIDE, 2000);
  expect(after(1000).motion).toBe('tilting');
  expect(after(2000)).toMatchObject({ motion: 'still', edge: 'front' });
  world.toss(300);
  expect(after(500)).toMatchObject({ motion: 'moving', lastThrow: { falling: true } });
  const { lastThrow } = after(2000);
  expect([lastThrow.riseSeconds, lastThrow.fallSeconds, lastThrow.heightM].map((one) => one.toFixed(1))).toEqual([
    '0.3',
    '0.6',
    '0.4',
  ]);
  world.drop(290);
  expect(after(1000).lastThrow.riseSeconds).toBeLessThan(0.01);
});

test('two poses find each of the 24 mountings, and poses that cannot are refused', () => {
  const all = HEADING_NAMES.flatMap((x) => HEADING_NAMES.flatMap((y) => HEADING_NAMES.map((z) => ({ x, y, z }))));
  const mountings = all.filter((one) => mountingSchema.safeParse(one).success);
  expect(mountings).toHaveLength(24);
  for (const mounting of mountings) {
    const inChip = (g) => add(transform(transpose(permutationMatrix(axesOf(mounting))), g), [0.1, -0.1, 0.1]);
    expect(mountingFrom(inChip(FLAT), inChip(SIDE))).toEqual(mounting);
  }
  expect(() => mountingFrom(FLAT, FLAT)).toThrow(/upright in both poses/);
  expect(() => mountingFrom(FLAT, [0.7, 0.7, 0])).toThrow(/front down, no axis/);
});
