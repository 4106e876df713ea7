import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Shop } from '@/benchmarks/population';
import { respond } from '@/hardware/simulator/world/truth';
import { gravityAt, POSE_SETS } from '@/lib/calibration/fixtures/pose-sets';
import { plumbline, scratchFolder } from '@/test/command';
import { emptyDatabaseUrl } from '@/test/database';

const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const file = (name, content) => {
  if (content !== undefined) fs.writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
};
const json = async (args, env) => {
  const { status, stdout, stderr } = await plumbline(args, env);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
};
const published = JSON.parse(fs.readFileSync('examples/published.json', 'utf8'));

test.each(['two-poses.csv', 'tetrahedron.csv', 'octahedron.csv'])(
  "fit gives AN4399's coefficients for %s",
  async (name) => {
    const { model, gain, offset, tolerance, sumOfSquaredResiduals = [] } = published[name];
    const report = await json(['fit', `examples/${name}`, '--json']);
    expect(report.model).toBe(model);
    const found = [...report.matrix.flat().map((value) => 4096 * value), ...report.offset];
    [...gain.flat(), ...offset].forEach((value, i) =>
      expect(Math.abs(found[i] - value)).toBeLessThanOrEqual(tolerance),
    );
    sumOfSquaredResiduals.forEach((sum, axis) => expect(report.sumOfSquaredResiduals[axis]).toBeCloseTo(sum, 8));
  },
);

test('an exact fit says "no redundancy", not 0 mg', async () => {
  expect((await plumbline(['fit', 'examples/tetrahedron.csv'])).stdout).toMatch(/After +no redundancy/);
});

test('survey, fit --fixture and apply work together', async () => {
  const shop = new Shop(1);
  const surveyed = await plumbline([
    'survey',
    file('survey.csv', ['pose,x,y,z', ...shop.surveyReadings().map(({ label, u }) => [label, ...u])].join('\n')),
    '--poses',
    'cube',
    '--out',
    file('fixture.json'),
  ]);
  expect([surveyed.status, surveyed.stderr]).toEqual([0, '']);
  const unit = shop.unit();
  const poses = file(
    'poses.csv',
    POSE_SETS.cube.map((angles) => respond(unit, shop.jig.truePose(gravityAt(angles)))).join('\n'),
  );
  expect(
    await json(['fit', poses, '--fixture', file('fixture.json'), '--out', file('unit.json'), '--json']),
  ).toMatchObject({ weighted: true, poses: 8 });
  const [header, row] = (
    await plumbline(['apply', file('unit.json'), file('flat.csv', `x,y,z\n${respond(unit, [0, 0, 1])}`)])
  ).stdout.split('\n');
  expect(header).toBe('x,y,z');
  row.split(',').forEach((value, axis) => expect(Number(value)).toBeCloseTo([0, 0, 1][axis], 2.7));
});

test('apply clamps a temperature outside the range, and says so', async () => {
  const rows = [0, 50].flatMap((t) =>
    POSE_SETS.cube.map((angles) => [...gravityAt(angles).map((g) => g + t / 1000), t]),
  );
  await json([
    'fit',
    file('warm.csv', ['x,y,z,temperature', ...rows].join('\n')),
    '--poses',
    'cube',
    '--thermal',
    'linear',
    '--out',
    file('warm.json'),
    '--json',
  ]);
  const { stdout, stderr } = await plumbline([
    'apply',
    file('warm.json'),
    file('hot.csv', 'x,y,z,temperature\n0,0,1,20\n0,0,1,90\n'),
    '--units',
    'm/s2',
  ]);
  expect(
    stdout
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => parseFloat(row) / 9.80665),
  ).toEqual([expect.closeTo(-0.02, 9), expect.closeTo(-0.05, 9)]);
  expect(stderr).toMatch(/outside the calibrated 0.0 to 50.0 °C in 1 rows?, the first on line 3/);
});

test('apply warns of a file in other units', async () => {
  const calibration = file(
    'counts.json',
    JSON.stringify({
      matrix: [
        [1 / 4096, 0, 0],
        [0, 1 / 4096, 0],
        [0, 0, 1 / 4096],
      ],
      offset: [0, 0, 0],
    }),
  );
  expect((await plumbline(['apply', calibration, file('g.csv', 'x,y,z\n0,0,1\n')])).stderr).toMatch(/far from 1 g/);
});

test('recipes lists the built-in ones', async () => {
  expect((await json(['recipes', '--json'])).map(({ name }) => name)).toEqual(
    expect.arrayContaining(['mma8451-tetrahedron', 'mma8451-octahedron', 'mma8451-cube', 'mma8451-thermal']),
  );
});

test('demo uses new serials each time, and export gives the runs; the embedded database stops after each', async () => {
  const data = ['--data', file('data')];
  const demos = await Promise.all(
    [1, 2].map(() => plumbline(['demo', '--units', '10', '--seed', '1', '--world', 'rough', ...data])),
  );
  for (const { stdout } of demos) expect(stdout).toMatch(/9 pass.*\nBefore the fixture's survey.*\nAfter/);
  const runs = await json(['export', '--format', 'json', ...data]);
  expect(new Set(runs.map(({ serial }) => serial)).size).toBe(20);
  // One seed gives the same units again, before the survey and after it.
  expect(new Set(runs.map(({ coefficients }) => coefficients.join())).size).toBe(10);
  for (const run of runs)
    expect(run).toMatchObject({
      runId: expect.any(String),
      recipe: 'mma8451-cube',
      simulated: true,
      locked: run.outcome === 'pass',
    });
  const { serial } = runs.find(({ locked }) => locked);
  const typed = serial.toLowerCase().replace('-', '–');
  const [one, ...others] = await json(['export', '--format', 'json', '--serial', typed], {
    PLUMBLINE_DATA: file('data'),
  });
  expect([one.serial, one.coefficients.length, others]).toEqual([serial, 12, []]);
  expect(fs.existsSync(file('data/postgres/postmaster.pid'))).toBe(false);
});

test('DATABASE_URL selects another Postgres', async () => {
  const env = { DATABASE_URL: await emptyDatabaseUrl() };
  expect(await json(['export', '--format', 'json'], env)).toEqual([]);
  await plumbline(['demo', '--units', '1', '--data', file('unused')], env);
  expect(await json(['export', '--format', 'json'], env)).toHaveLength(1);
  expect(await plumbline(['export', '--format', 'json', '--serial', 'NOBODY'], env)).toMatchObject({
    status: 1,
    stderr: 'There is no run of NOBODY.\n',
  });
  expect(fs.existsSync(file('unused'))).toBe(false);
});

describe('a refusal exits 1 and a wrong call exits 2, with the cause and no stack trace', () => {
  const rig = (change) =>
    JSON.stringify({
      station: 'line-1',
      sockets: [{ name: '1', adapter: { type: 'i2cdriver', port: 'none', ...change } }],
    });
  const refused = async (args, status, reason, env) => {
    const result = await plumbline(args, env);
    expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(reason) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  };

  test.each([
    [['fit'], 2, /missing required argument/],
    [['fit', 'a.csv', '--model', 'linear99'], 2, /Allowed choices/],
    [['fit', 'a.csv', '--columns', '1,2'], 2, /--columns: must name three/],
    [['demo', '--units', '-3'], 2, /--units: must be a whole number/],
    [['fit', 'missing.csv'], 1, /Cannot read missing.csv: there is no such file/],
    [['fit', 'public'], 1, /The folder public holds no recording/],
    [['fit', 'examples/two-poses.csv', '--model', 'linear12'], 1, /cannot determine linear12/],
    [['fit', file('own.csv', '1,2,3'), '--out', file('own.csv')], 1, /would overwrite/],
    [
      ['apply', file('bad.json', '{"matrix": 1}'), 'examples/two-poses.csv'],
      1,
      /calibration file .* is not valid. matrix/,
    ],
    [['export', '--format', 'json', '--data', file('mistyped')], 1, /There are no records in/],
    [['start', '--rig', file('comma.json', '{\n"station": "a",\n}')], 1, /rig file .* is not valid JSON, on line 3/],
    [['start', '--rig', file('type.json', rig({ type: 'ftdi' }))], 1, /sockets\[0\].adapter.type/],
  ])('%j', (args, status, reason) => refused(args, status, reason));

  test('a file past the size limit', () => {
    fs.truncateSync(file('huge.csv', ''), 2 ** 30 + 1);
    return refused(['fit', file('huge.csv')], 1, /over the limit of 1024 MiB/);
  });

  test('a web port in use, and a database that is not there', async () => {
    const server = net.createServer();
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { port } = server.address();
    await refused(['start', '--port', `${port}`], 1, /the port is in use/);
    await new Promise((resolve) => server.close(resolve));
    const DATABASE_URL = `postgresql://me:secret@127.0.0.1:${port}/line`;
    await refused(
      ['demo', '--units', '1'],
      1,
      /^The database at 127.0.0.1:\d+\/line cannot be reached: connect ECONNREFUSED [\d.:]+\n$/,
      { DATABASE_URL },
    );
  });
});
