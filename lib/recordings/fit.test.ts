import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LINEAR_UNITS } from '@/benchmarks/population';
import { fitPublic, leftOnPosesMg, POSE_RECORDINGS, RECORDINGS, SWEEP } from '@/benchmarks/public-recordings';
import { Random } from '@/hardware/simulator/world/random';
import { drawTruth, respond, trueCoefficients } from '@/hardware/simulator/world/truth';
import { applyCalibration } from '../calibration/calibration';
import { anglesOf, gravityAt, POSE_SETS } from '../calibration/fixtures/pose-sets';
import { add, distance, invert, normalise, scale, sphereLattice } from '../calibration/maths/vector';
import { fitRecording } from './fit';
import { openTable } from './reading/table';

const unit = drawTruth(new Random(7), LINEAR_UNITS);
const fit = async (header, rows, options = {}) =>
  fitRecording(await openTable([Buffer.from([header, ...rows].join('\n'))]), options);

/** Rests in each direction, with a turn before it. */
function stream(directions, { still = 150, turn = 60, noiseG = 0.001, perG = 4096, temperatureC = 25 } = {}) {
  const random = new Random(1);
  return directions.flatMap((to, pose) =>
    Array.from({ length: turn + still }, (_, i) => {
      const share = Math.min(1, (i + 1) / (turn + 1));
      const gravity = normalise(add(scale(directions.at(pose - 1), 1 - share), scale(to, share + 1e-3)));
      return add(respond(unit, gravity, temperatureC), random.vector(noiseG)).map((g) => Math.round(perG * g));
    }),
  );
}

describe.skipIf(!fs.existsSync(RECORDINGS))('public recordings', () => {
  test.each(POSE_RECORDINGS)('$file reaches its reference', async ({ file, options, referenceMg }) => {
    const published = { 'xsens-multipose': 0.114, 'mpu9150-unit0': 0.206 }[file.split('/')[0]];
    expect(leftOnPosesMg(file, await fitPublic(file, options))).toBeLessThanOrEqual(published ?? 1.15 * referenceMg);
  });

  test("labelled faces give imucal's matrix, and its rotations are left out aloud", async () => {
    const { matrix, warnings } = await fitPublic(POSE_RECORDINGS[3].file, {});
    const { S } = JSON.parse(fs.readFileSync(`${RECORDINGS}/imucal-sixpos-counts/reference.json`, 'utf8')).ls12;
    // The reference regresses readings on truth, and AN4399 truth on readings. Here that differs by 0.22 in 2048.
    invert(matrix).forEach((row, i) => expect(distance(row, S[i])).toBeLessThan(0.25));
    expect(warnings).toEqual([
      expect.stringMatching(/"x_rot", "y_rot", "z_rot"/),
      expect.stringMatching(/leaves 2.31 mg RMS/),
    ]);
    expect((await fitPublic(POSE_RECORDINGS[3].file, { poses: 'faces' })).poses).toBe(6);
    await expect(fitPublic(POSE_RECORDINGS[3].file, { model: 'ellipsoid10' })).rejects.toThrow(/9 distinct directions/);
  });

  test('a one-pose sweep gives its drift and hysteresis', async () => {
    const { sweep } = await fitPublic(SWEEP.file, { thermal: 'quadratic' });
    SWEEP.referenceMg.forEach((reference, axis) => expect(sweep.afterRmsMg[axis]).toBeCloseTo(reference, 1.7));
    expect(sweep.hysteresis.mg[2]).toBeCloseTo(SWEEP.hysteresisMg, 1);
  });
});

test.each([
  ['with turns', {}],
  ['in bursts', { turn: 0, still: 73 }],
  ['from a noisy sensor', { noiseG: 0.012 }],
  ['from a coarse sensor that hardly flickers', { perG: 256, noiseG: 0.0005 }],
])('the still poses of a stream %s are found', async (_, shape) => {
  const report = await fit('x,y,z', stream(sphereLattice(16), shape));
  expect(report).toMatchObject({ rows: 'samples', poses: 16, model: 'ellipsoid10' });
  expect(report.residual.rmsMg).toBeLessThan(1.5);
});

test.each([
  ['tumbled', stream(sphereLattice(40), { still: 0, turn: 50 })],
  ['turned slowly', stream(sphereLattice(14), { still: 0, turn: 3000 })],
  ['shaken', stream(sphereLattice(16), { noiseG: 0.1 })],
])('a recording that was only %s gets a warning or a refusal', async (_, rows) => {
  const said = await fit('x,y,z', rows).then(
    ({ warnings }) => warnings.join(),
    ({ message }) => message,
  );
  expect(said).toMatch(/never (have been )?still/);
});

test('truth columns give a known-pose fit', async () => {
  const rows = sphereLattice(9).map((g) => [...respond(unit, g), ...g]);
  const { model, matrix } = await fit('x,y,z,a,b,c', rows, { truthColumns: ['a', 'b', 'c'] });
  expect(model).toBe('linear12');
  matrix.flat().forEach((value, i) => expect(value).toBeCloseTo(trueCoefficients(unit)[i], 9));
  await expect(
    fit(
      'x,y,z,a,b,c',
      rows.map((row) => row.map((value) => 9.8 * value)),
      { truthColumns: ['4', '5', '6'] },
    ),
  ).rejects.toThrow(/Line 2: the true vector/);
});

test('a pose that disagrees is named by its line, and stays in the fit', async () => {
  const random = new Random(2);
  const rows = sphereLattice(24).map((g, i) => add(respond(unit, scale(g, i === 9 ? 1.01 : 1)), random.vector(1e-4)));
  expect(await fit('x,y,z', rows)).toMatchObject({
    poses: 24,
    warnings: [expect.stringMatching(/at line 11 disagrees/)],
  });
});

test('the wrong set of poses is refused', async () => {
  await expect(fit('x,y,z', POSE_SETS.cube.map(gravityAt), { poses: 'faces' })).rejects.toThrow(/Is it the right set/);
});

test('a stream at three temperatures, in °F, gives 36 coefficients', async () => {
  const rows = [-10, 25, 60].flatMap((temperatureC) =>
    stream(POSE_SETS.cube.map(gravityAt), { temperatureC }).map((row) => [...row, 1.8 * temperatureC + 32]),
  );
  const { calibration } = await fit('x,y,z,Temp (°F)', rows, { poses: 'cube', thermal: 'quadratic' });
  expect(calibration.coefficients).toHaveLength(36);
  expect(
    distance(applyCalibration(calibration, scale(respond(unit, [0, 0, 1], 45), 4096), 45).g, [0, 0, 1]),
  ).toBeLessThan(4e-4);
  await expect(fit('x,y,z,t', rows, { thermal: 'linear' })).rejects.toThrow(/column named "temperature"/);
});

test('a one-pose sweep cancels drift, and measures hysteresis', async () => {
  const rows = Array.from({ length: 2000 }, (_, i) => {
    const temperatureC = 60 - Math.abs(i - 1000) * 0.07;
    return [0.0004 * (temperatureC - 25), i < 1000 ? 0 : 0.003, 1, temperatureC];
  });
  const { calibration, sweep } = await fit('x,y,z,temperature', rows, { thermal: 'linear' });
  expect(applyCalibration(calibration, [0.012, 0, 1], 55).g[0]).toBeCloseTo(0, 6);
  expect(sweep.hysteresis.mg[1]).toBeCloseTo(3, 2);
});

test("a logger's cut-off last row is left out aloud", async () => {
  expect((await fit('x,y,z', [...stream(sphereLattice(16)), '12,3'])).warnings).toEqual([
    expect.stringMatching(/last row is left out. Line 3362/),
  ]);
});

describe('few poses', () => {
  const faces = POSE_SETS.faces.map(gravityAt).map((g) => respond(unit, g));

  test('three faces on one side of zero, and two opposite ones in volts, are matched', async () => {
    expect(
      await fit(
        'x,y,z',
        [0, 2, 4].map((i) => scale(faces[i], 4096)),
        { poses: 'faces' },
      ),
    ).toMatchObject({ poses: 3, model: 'linear6' });
    const volts = POSE_SETS.two.map(gravityAt).map((g) => respond(unit, g).map((value) => 1.65 + 0.3 * value));
    expect(await fit('x,y,z', volts, { poses: 'two' })).toMatchObject({ poses: 2, model: 'linear6' });
  });

  test.each([4096, 16384])('signed counts logged as unsigned are refused, at %i a g', async (perG) => {
    for (const poses of [faces, sphereLattice(20)]) {
      await expect(
        fit(
          'x,y,z',
          poses.map((g) => g.map((value) => Math.round(perG * value) & 0xffff)),
        ),
      ).rejects.toThrow(/Subtract 65536/);
      expect(
        (
          await fit(
            'x,y,z',
            poses.map((g) => g.map((value) => 32768 + perG * value)),
          )
        ).calibration.scaling,
      ).toMatchObject({ perG, zero: [32768, 32768, 32768] });
    }
  });

  test('one pose, and poses that are too short, are told as such', async () => {
    await expect(fit('x,y,z', stream([[0, 0, 1]], { turn: 0, still: 10 }))).rejects.toThrow(/one pose only.*--poses/);
    await expect(fit('x,y,z', stream(sphereLattice(12), { turn: 0, still: 20 }), { rows: 'samples' })).rejects.toThrow(
      /never still/,
    );
  });
});

describe('a wrong answer is never silent', () => {
  const poses = sphereLattice(14);
  const anglesFor = (reading) => Object.values(anglesOf(reading)).map((deg) => deg.toFixed(3));

  test("a jig's angles are named as the truth, and a unit's own are not taken, even in a list of means", async () => {
    const means = poses.map((g) => respond(unit, g));
    const jig = await fit(
      'x,y,z,pitch,roll',
      means.map((mean, i) => [...mean, ...anglesFor(poses[i])]),
    );
    expect([jig.model, jig.notes.join()]).toEqual([
      'linear12',
      expect.stringMatching(/"pitch" and "roll" are taken as the truth/),
    ]);
    const own = means.map((mean) => [...mean, ...anglesFor(mean)]);
    expect(await fit('x,y,z,pitch,roll', own)).toMatchObject({
      model: 'ellipsoid10',
      warnings: [expect.stringMatching(/are not used/)],
    });
    expect((await fit('x,y,z,pitch,roll', own, { angles: 'truth' })).warnings).toEqual([
      expect.stringMatching(/The fit leaves/),
    ]);
  });

  test.each([12, 14, 16])('%i-bit counts that wrap are refused, whatever the offset', async (bits) => {
    const wrapped = poses.map((g) =>
      add(g, [0.02, -0.3, 0.45]).map((value) => Math.round(value * 2 ** (bits - 2)) & (2 ** bits - 1)),
    );
    await expect(fit('x,y,z', wrapped)).rejects.toThrow(`--signed-bits ${bits}`);
  });

  test('poses that are clipped are left out, at whatever value the range ends', async () => {
    const clipped = stream(sphereLattice(20)).map(([x, y, z]) =>
      [Math.max(x, -3300), y, z].map((counts) => counts / 417),
    );
    const { warnings, residual } = await fit('x,y,z', clipped);
    expect(warnings).toEqual([expect.stringMatching(/x is saturated there/)]);
    expect(residual.rmsMg).toBeLessThan(0.3);
  });

  test('a fit that is far worse than its noise says so, and states an error to match', async () => {
    const drifting = stream(sphereLattice(20)).map(([x, y, z], i) => [x + 40 * Math.sin(i / 400), y, z]);
    const { warnings, residual, uncertainty } = await fit('x,y,z', drifting);
    expect(warnings).toContainEqual(expect.stringMatching(/its noise explains only/));
    expect(uncertainty.worstRadialMg).toBeGreaterThan(residual.maxMg);
  });
});

test('the worst error of the vector is never less than that of its length', async () => {
  // Where half the sphere has no pose, nearly all of the error is in length.
  const { uncertainty } = await fit('x,y,z', stream(sphereLattice(40).filter(([, , z]) => z > 0)));
  expect(uncertainty.worstVectorMg).toBeGreaterThanOrEqual(uncertainty.worstRadialMg);
});

test('a few rows for each pose will do, with a prompt between them', async () => {
  const rows = stream(sphereLattice(12), { turn: 0, still: 8 }).flatMap((row, i) =>
    i % 8 ? [row] : ['Next pose', row],
  );
  expect(await fit('x,y,z', rows)).toMatchObject({ poses: 12, rows: 'samples', model: 'ellipsoid10' });
});

test('a refusal names poses that were too noisy, and a turn about one axis is no stuck axis', async () => {
  const shaken = [...stream([[0, 0, 1]], { turn: 0, still: 900 }), ...stream(sphereLattice(12), { noiseG: 0.06 })];
  await expect(fit('x,y,z', shaken)).rejects.toThrow(/^(?!.*one pose).*too noisy/);
  const ring = Array.from({ length: 12 }, (_, i) => [Math.cos(i / 2), Math.sin(i / 2), 0]);
  await expect(fit('x,y,z', stream(ring))).rejects.toThrow(/one plane/);
});
