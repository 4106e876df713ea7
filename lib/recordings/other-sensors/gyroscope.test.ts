import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  fitPublic,
  missesDeg,
  RECORDINGS,
  scaleErrorsPercent,
  SWEEP,
  TURNS,
  WHOLE_TURNS,
} from '@/benchmarks/public-recordings';
import { drawGyro, respondToTurn } from '@/hardware/simulator/world/gyro-truth';
import { Random } from '@/hardware/simulator/world/random';
import { Surroundings } from '@/hardware/simulator/world/surroundings';
import { drawTruth, respond } from '@/hardware/simulator/world/truth';
import { WORLDS } from '@/hardware/simulator/world/world';
import { gravityFrom } from '../../calibration/calibration';
import { tour } from '../../calibration/fixtures/tour';
import { permutationMatrix } from '../../calibration/frames';
import { nearestRotation } from '../../calibration/maths/linear-algebra';
import { rms } from '../../calibration/maths/statistics';
import {
  add,
  centroid,
  IDENTITY,
  length,
  multiply,
  RAD_PER_DEG,
  scale,
  sphereLattice,
  transform,
} from '../../calibration/maths/vector';
import { VirtualClock } from '../../core/clock';
import { applyToTable } from '../apply';
import { parseCalibrationFile } from '../calibration-file';
import { fitRecording } from '../fit';
import { openTable } from '../reading/table';

const random = new Random(3);
const unit = { ...drawTruth(random), cubic: [0, 0, 0] };
const truth = drawGyro(random, unit, WORLDS.ideal);
const COUNTS = 16.4 / RAD_PER_DEG;

/** Rows of a time in ms, acceleration and rotation, at 100 Hz: a second's turn, then two at rest, for each direction. */
function logged(directions, clipAt = Infinity) {
  const clock = new VirtualClock();
  const world = new Surroundings(clock, random, WORLDS.rough);
  return directions.flatMap((direction) => {
    world.turnTo(direction, 1000);
    return Array.from({ length: 300 }, () => {
      clock.skip(10);
      const { rate, gravity } = world.turningAt(clock.now());
      const turning = scale(add(respondToTurn(truth, rate, gravity, 25), random.vector(1e-3)), COUNTS);
      const felt = scale(add(respond(unit, world.gravityAt(clock.now())), random.vector(1e-3)), 4096);
      return [clock.now(), ...felt, ...turning.map((counts) => Math.max(-clipAt, Math.min(clipAt, counts)))].map(
        Math.round,
      );
    });
  });
}
const HEADER = 'time (ms),ax,ay,az,gx,gy,gz';
const tableOf = (rows, header = HEADER) => openTable([Buffer.from([header, ...rows].join('\n'))]);
const fit = async (rows, options = {}, header) => fitRecording(await tableOf(rows, header), options);
const POSES = tour([0, 0, 1], sphereLattice(20), (direction) => direction);
const rows = logged(POSES);

/** The worst term of what is left when the calibration is applied to the truth, in the accelerometer's axes. */
function leftPercent({ matrix, gyro }, order = IDENTITY) {
  const axes = nearestRotation(multiply(matrix, unit.response));
  const whole = multiply(gyro.matrix, multiply(order, truth.response));
  return 100 * Math.max(...whole.flatMap((row, i) => row.map((term, j) => Math.abs(COUNTS * term - axes[i][j]))));
}

test('a gyroscope in counts is found, scaled and calibrated with no options', async () => {
  const report = await fit(rows);
  expect(report.gyro).toMatchObject({ fitted: 'matrix', clock: { source: 'file', rateHz: 100 }, asked: false });
  expect(leftPercent(report)).toBeLessThan(Math.min(0.1, 1.5 * report.gyro.uncertainty.worstPercent));
  expect(length(add(transform(report.gyro.matrix, scale(truth.bias[0], COUNTS)), report.gyro.offset))).toBeLessThan(
    1e-4,
  );
});

test("its axes may be in another order than the accelerometer's", async () => {
  const swapped = rows.map(([, ax, ay, az, gx, gy, gz]) => [ax, ay, az, gy, -gz, gx]);
  const report = await fit(swapped, { columns: ['1', '2', '3'], gyroColumns: ['4', '5', '6'], rate: 100 }, '');
  expect(leftPercent(report, permutationMatrix([2, -3, 1]))).toBeLessThan(0.1);
});

test.each([
  ['a gap in the times', rows.toSpliced(1540, 3), /samples are missing: line 1\d+ to line 1\d+\.$/],
  [
    'rows lost with no times',
    rows.toSpliced(1540, 12).map((row) => row.with(0, '')),
    /disagree with the others.*: line 1\d+ to/,
  ],
  ['clipping', logged([...POSES, scale(POSES[18], -1)], 100 * 16.4), /was clipped: line \d+ to/],
])('a turn with %s is left out, by name', async (_, spoilt, said) => {
  const report = await fit(spoilt, { rate: 100 });
  expect(report.warnings).toEqual([expect.stringMatching(said)]);
  expect(leftPercent(report)).toBeLessThan(0.1);
});

test('what the recording cannot determine is not fitted, and it says so', async () => {
  const untimed = await fit(
    rows.map((row) => row.with(0, '')),
    { gyroColumns: ['gx', 'gy', 'gz'] },
  );
  expect(untimed.gyro.fitted).toBe('bias');
  expect(untimed.warnings).toEqual([
    expect.stringMatching(/Only the gyroscope's bias is fitted.*--rate.*file's own units/),
  ]);
  const twoTurns = await fit(
    logged([
      [0, 0, 1],
      [1, 0, 0],
      [0, 1, 0],
    ]),
    { poses: 'faces', rate: 100 },
  );
  expect(twoTurns.gyro.fitted).toBe('scale');
  expect(twoTurns.warnings).toContainEqual(expect.stringMatching(/one scale for all its axes.*all three axes/));
  const deaf = await fit(
    rows.map((row, i) => [...row.slice(0, 4), i % 3, i % 5, i % 7]),
    { rate: 100 },
  );
  expect(deaf.warnings).toEqual([expect.stringMatching(/its readings do not follow the turns/)]);
});

test('apply gives rates only where they were asked for, so that older scripts get their three columns', async () => {
  const applied = async (options, given) => {
    const file = parseCalibrationFile(JSON.parse(JSON.stringify(await fit(rows, options))), '');
    let text = '';
    for await (const piece of applyToTable(file, await tableOf(rows.slice(280, 300)), given)) text += piece;
    return text.split('\n');
  };
  expect((await applied({}))[0]).toBe('x,y,z');
  for (const [header, first] of [await applied({ rate: 100 }), await applied({}, { gyroColumns: ['5', '6', '7'] })]) {
    expect(header).toBe('x,y,z,gyro_x,gyro_y,gyro_z');
    expect(length(first.split(',').slice(3).map(Number))).toBeLessThan(0.005);
  }
});

describe.skipIf(!fs.existsSync(RECORDINGS))('public recordings', () => {
  test('an MPU-9150 predicts each next pose', async () => {
    expect(rms(missesDeg(await fitPublic(TURNS.file, TURNS.options)))).toBeLessThan(TURNS.mostDeg);
  });

  test("three whole turns give imucal's scales", async () => {
    const offs = scaleErrorsPercent(await fitPublic(WHOLE_TURNS.file, WHOLE_TURNS.options));
    expect(Math.max(...offs.map(Math.abs))).toBeLessThan(0.3);
  });

  test('a sweep gives the bias over temperature', async () => {
    const { gyro } = await fitPublic(SWEEP.file, { thermal: 'quadratic' });
    const lines = fs.readFileSync(`${RECORDINGS}/${SWEEP.file}`, 'utf8').trim().split('\n').slice(1);
    const cold = lines.map((line) => line.split('\t').map(Number)).filter((row) => row[8] < -10);
    const leftAt = (celsiusOf) =>
      length(centroid(cold.map((row) => gravityFrom(gyro.calibration, row.slice(1, 4), celsiusOf(row)))));
    expect(leftAt((row) => row[8])).toBeLessThan(leftAt(() => 25) / 4);
  });
});
