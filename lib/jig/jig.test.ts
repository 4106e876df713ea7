import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import manifold from 'manifold-3d';
import { expect, test } from 'vitest';
import { examine } from '@/benchmarks/jig';
import { onPath } from '@/cli/setup/browser.js';
import { best, largest, smallest, sum } from '../calibration/maths/statistics';
import { add, cross, dot, normalise, rotation, scale, subtract, transform, vec3 } from '../calibration/maths/vector';
import { parseOrRefuse } from '../core/errors';
import { usualChecksOf } from '../recipes/built-in';
import { jigFile, solidFile } from './files';
import { jigSchema } from './settings';
import { boxCorners, JIG, jigPoses, jigShape, whyNoJig } from './shape';
import { jigParts, PART_NAMES } from './solids';

const UNIT = { sizeMm: [30, 20, 10], connectorMm: null };
const posesOf = (set) => jigPoses({ set, checks: usualChecksOf(set) });
const cube = jigShape(posesOf('cube'), UNIT);
const parts = await jigParts(cube);

/** Whether a point is in a mesh, by the solid angle that its triangles fill. */
function holds({ vertices, triangles }, point) {
  const angles = triangles.map((corners) => {
    const [a, b, c] = corners.map((i) => normalise(subtract(vertices[i], point)));
    return 2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  });
  return sum(angles) > 2 * Math.PI;
}
const inJig = (point) => PART_NAMES.filter((name) => holds(parts[name], point));

test('the assembled jig is watertight, true to its poses, and stable on each', () => {
  const { openEdges, offDeg, tipDeg } = examine(
    solidFile(cube, parts, 'stl'),
    posesOf('cube').map(({ gravity }) => gravity),
  );
  expect([openEdges, offDeg < 0.01, tipDeg > 10]).toEqual([0, true, true]);
});

test('the unit fits, slides out along the mouth, and is held on all six sides', () => {
  const inside = boxCorners([29.9, 19.9, 9.9]);
  expect(inside.flatMap(inJig)).toEqual([]);
  const path = [5, 15, 30, 60].flatMap((mm) => inside.map((corner) => add(corner, scale(cube.mouth, mm))));
  expect(path.filter((point) => holds(parts.body, point))).toEqual([]);
  for (const axis of [0, 1, 2]) {
    const outward = Math.sign(cube.mouth[axis]);
    const beside = (sign) => vec3((i) => (i === axis ? sign * (UNIT.sizeMm[i] / 2 + 0.5) : 0));
    expect(inJig(beside(-outward)), `behind ${axis}`).toEqual(['body']);
    const pressed = [-0.3, 0, 0.3].flatMap((a) =>
      [-0.3, 0, 0.3].map((b) =>
        add(
          beside(outward),
          vec3((i) => (i === axis ? 0 : UNIT.sizeMm[i] * (i === (axis + 1) % 3 ? a : b))),
        ),
      ),
    );
    expect(pressed.flatMap(inJig), `before ${axis}`).toContain('pad');
  }
});

test('the connector has room in one seating alone, and its cable a way out', () => {
  const tip = add(cube.connectorMm, [-3, 0, 0]);
  const turned = [
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ].map((signs) => vec3((i) => signs[i] * tip[i]));
  expect([tip, ...turned].map((point) => inJig(point).length > 0)).toEqual([false, true, true, true]);
  expect([1, 5, 9, 30].flatMap((mm) => inJig(scale(cube.mouth, cube.nutAtMm + mm)))).toEqual([]);
});

test('the nut runs in its thread without touching, however far it is turned, and cannot be pulled out', async () => {
  const { Manifold, Mesh } = await manifold().then((loaded) => (loaded.setup(), loaded));
  const solid = ({ vertices, triangles }) =>
    new Manifold(
      new Mesh({
        numProp: 3,
        vertProperties: Float32Array.from(vertices.flat()),
        triVerts: Uint32Array.from(triangles.flat()),
      }),
    );
  const body = solid(parts.body);
  const overlapsMm3 = [0, 5, 15, 22, 197].map((deg) => {
    const turn = rotation(scale(cube.mouth, (deg * Math.PI) / 180));
    const rise = scale(cube.mouth, (JIG.pitch * deg) / 360);
    const vertices = parts.nut.vertices.map((vertex) => add(transform(turn, vertex), rise));
    return body.intersect(solid({ ...parts.nut, vertices })).volume();
  });
  expect(Math.max(...overlapsMm3)).toBeLessThan(0.01);
  const skin = parts.nut.vertices.filter((_, i) => i % 40 === 0);
  expect(skin.some((point) => holds(parts.body, add(point, scale(cube.mouth, JIG.pitch / 2))))).toBe(true);
});

test('any angles of its own get a jig whose numbers are on top, or a reason', () => {
  const angles = fc.record({
    pitchDeg: fc.integer({ min: -90, max: 90 }),
    rollDeg: fc.integer({ min: -180, max: 180 }),
  });
  let made = 0;
  fc.assert(
    fc.property(fc.array(angles, { minLength: 1, maxLength: 9 }), (own) => {
      const poses = jigPoses({ set: 'own', angles: own, checks: [] });
      const why = whyNoJig({ poses, settings: UNIT });
      if (why) return void expect(why).toMatch(/too narrow to rest on|mm across/);
      const { faces, mouth, radiusMm } = jigShape(poses, UNIT);
      for (const { label, gravity } of poses) {
        expect(faces.find(({ rests }) => rests === label).normal).toEqual(gravity);
        expect(best(faces, ({ normal }) => -dot(normal, gravity)).shows).toBe(label);
        expect(radiusMm * (1 - dot(mouth, gravity))).toBeGreaterThanOrEqual(JIG.cable);
      }
      made++;
    }),
    { numRuns: 40 },
  );
  expect(made).toBeGreaterThan(15);
});

test.each([
  [{ sizeMm: [30, 20, 0] }, /sizeMm/],
  [{ sizeMm: [30, 20, 10], connectorMm: [0, 0, 0] }, /surface/],
  [{ sizeMm: [30, 20, 10], connectorMm: [15, 0, 0] }, /one way only/],
])('%j is refused', (given, why) => expect(() => parseOrRefuse(jigSchema, given, 'The unit')).toThrow(why));

test('the 3MF has the three parts, in millimetres, on the bed', () => {
  const model = strFromU8(unzipSync(solidFile(cube, parts, '3mf'))['3D/3dmodel.model']);
  expect(model.match(/unit="\w+"|name="\w+"/g)).toEqual([
    'unit="millimeter"',
    'name="body"',
    'name="pad"',
    'name="nut"',
  ]);
  expect(model.match(/<triangle /g).length).toBe(sum(PART_NAMES.map((name) => parts[name].triangles.length)));
  expect(smallest([...model.matchAll(/ z="([^"]+)"/g)].map(([, z]) => Number(z)))).toBe(0);
});

test('the parts for a unit of 60 mm lie on a bed of 250 mm', async () => {
  const shape = jigShape(posesOf('cube'), { ...UNIT, sizeMm: [60, 45, 20] });
  const model = strFromU8(unzipSync(await jigFile(shape, '3mf', 'large'))['3D/3dmodel.model']);
  expect(largest([...model.matchAll(/ [xy]="([^"]+)"/g)].map(([, mm]) => Number(mm)))).toBeLessThan(250);
});

test.skipIf(!onPath('pdftotext'))('the drawing gives the pocket and each normal', async () => {
  const { stdout } = spawnSync('pdftotext', ['-layout', '-', '-'], {
    input: await jigFile(cube, 'pdf', 'cube'),
    encoding: 'utf8',
  });
  expect(stdout).toContain('30.4 × 20.4 × 10.4');
  expect(stdout).toMatch(/0\.573576 +-0\.579228 +0\.579228 +-35\.000 +-45\.000/);
});
