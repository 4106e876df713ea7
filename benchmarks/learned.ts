import { WORLDS, type WorldName } from '@/hardware/simulator/world/world';
import type { FitOptions } from '@/lib/calibration/fitting/fit';
import { lotCubicOf, type LotCubic } from '@/lib/calibration/fitting/lot-cubic';
import { UNSURVEYED, type Survey } from '@/lib/calibration/fixtures/fixture';
import { learnFixture, LEARNING_UNITS } from '@/lib/calibration/fixtures/learn';
import { anglesOf, gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { mean, median } from '@/lib/calibration/maths/statistics';
import { centroid, MG_PER_G, scale } from '@/lib/calibration/maths/vector';
import { covered, CUBE_FIXTURE, Shop, worstError } from './population';
import { table, target } from './report';

const FIXTURES = 100;
const UNITS_A_FIXTURE = 4;
const BY_HAND_UNITS = 10;

type Row = [radialMg: number, vectorMg: number, covered: number, within: number];

/** The fixture as the simulator has it, to show the best that any learning could do. */
const exactly = (shop: Shop, like: Survey): Survey => ({
  ...like,
  seatingDeg: UNSURVEYED.seatingDeg,
  alignment: { measured: false, uncertaintyDeg: [0, 0, 0] },
  poses: like.poses.map((pose) => ({
    ...pose,
    measured: anglesOf(shop.jig.truePose(gravityAt(pose.nominal))),
    uncertaintyDeg: 0,
  })),
});

function methodsAt(shop: Shop, world: WorldName): Record<string, [Survey | null, Partial<FitOptions>]> {
  const units = Array.from({ length: LEARNING_UNITS }, (_, i) => shop.seated(`${i}`));
  const survey = learnFixture(units, { ...CUBE_FIXTURE, nonLinearityMg: world === 'ideal' ? 0 : undefined });
  const usual: ReturnType<typeof methodsAt> = {
    'Ordinary least squares': [null, { weighted: false }],
    Learned: [survey, {}],
    'Angles known exactly': [exactly(shop, survey), {}],
  };
  if (world === 'ideal') return { ...usual, 'Learned, allowing for 2.5 mg': [learnFixture(units, CUBE_FIXTURE), {}] };
  const corrected = (lot: LotCubic | null, doubtMg: number): [Survey, Partial<FitOptions>] => {
    if (!lot) return [survey, {}];
    const known = units.map((unit) => ({ ...unit, knownCubicMg: lot.cubicMg }));
    return [
      learnFixture(known, { ...CUBE_FIXTURE, nonLinearityMg: doubtMg }),
      { knownCubicMg: lot.cubicMg, nonLinearityMg: lot.leftMg },
    ];
  };
  const byHand = lotCubicOf(Array.from({ length: BY_HAND_UNITS }, () => shop.cubicByHand()));
  const trueMg = scale(centroid(Array.from({ length: 400 }, () => shop.unit().cubic)), -MG_PER_G);
  return {
    ...usual,
    [`Learned, with the lot's cubic from ${BY_HAND_UNITS} units`]: corrected(byHand, byHand?.leftMg ?? 0),
    "Learned, with the lot's true cubic": corrected({ cubicMg: trueMg, leftMg: WORLDS.rough.units.cubicMg }, 0),
  };
}

function study(world: WorldName): Record<string, Row> {
  const rows: Record<string, Row[]> = {};
  for (let seed = 0; seed < FIXTURES; seed++) {
    const shop = new Shop(seed, world);
    const methods = Object.entries(methodsAt(shop, world));
    for (let i = 0; i < UNITS_A_FIXTURE; i++) {
      const unit = shop.unit();
      const calibrate = shop.calibrate(unit);
      for (const [name, [survey, options]] of methods) {
        const fit = calibrate(survey, options);
        const { radialMg, vectorMg } = worstError(unit, fit);
        const within = Number(vectorMg <= fit.uncertainty.worstVectorMg);
        (rows[name] ??= []).push([radialMg, vectorMg, 100 * mean(covered(unit, fit)), 100 * within]);
      }
    }
  }
  const summary = Object.entries(rows).map(([name, all]): [string, Row] => {
    const column = (i: number): number[] => all.map((row) => row[i]);
    return [name, [median(column(0)), median(column(1)), mean(column(2)), mean(column(3))]];
  });
  table([
    [`In the ${world} world`, 'radial mg', 'vector mg', '% coefficients covered', '% within vector'],
    ...summary.map(([name, row]) => [name, ...row]),
  ]);
  return Object.fromEntries(summary);
}

/** Fixtures learned from ordinary units, and tried on others. */
export function learned(): void {
  const ideal = study('ideal');
  target(
    'Learned against ordinary least squares, radial',
    ideal['Ordinary least squares'][0] / ideal.Learned[0],
    9,
    null,
  );
  target('Coverage, %', ideal.Learned[2], 93, 97);
  for (const [name, [, , , within]] of Object.entries(study('rough')))
    if (name.startsWith('Learned')) target(`${name}: % within their stated error`, within, 93, null);
}
