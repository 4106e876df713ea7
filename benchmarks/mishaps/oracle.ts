import type { SimulatedUnit } from '@/hardware/simulator/unit';
import type { Jig } from '@/hardware/simulator/world/jig';
import { respond, respondToTilt, type Truth } from '@/hardware/simulator/world/truth';
import { gravityFrom, scaleReading, type Calibration } from '@/lib/calibration/calibration';
import { decodeLayout } from '@/lib/calibration/layout/codec';
import { largest } from '@/lib/calibration/maths/statistics';
import {
  distance,
  invert,
  MG_PER_G,
  normalise,
  RAD_PER_DEG,
  sphereLattice,
  subtract,
  transform,
  vec3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import { OFFSET_AT } from '@/lib/calibration/models';
import { angleFrom, type Curve } from '@/lib/calibration/other-sensors/curve';
import { fitCaptures, truthOf } from '@/lib/judging/fit-captures';
import { scalingOf, type Recipe } from '@/lib/recipes/recipe';
import type { TiltRecipe } from '@/lib/recipes/tilt-recipe';
import { byNumber, currentCaptures, type Capture, type FullRun } from '@/lib/records/run';
import { ROOM_C } from '@/lib/simulation/hands';
import { gyroCoefficientErrors } from '../truth';

const SPHERE = sphereLattice(150);
const RING = Array.from({ length: 36 }, (_, i): Vec3 => [
  Math.cos(10 * i * RAD_PER_DEG),
  Math.sin(10 * i * RAD_PER_DEG),
  0,
]);
const WHOLE_MODELS = ['linear12', 'cubic15', 'planar6'];
/** No record leaves out more than this: it is a turn of 25°. */
const MOST_LEFT_OUT_G = 0.43;

function readingOf(recipe: Recipe, unit: SimulatedUnit, truth: Truth, gravity: Vec3, celsius: number): Vec3 {
  const { zero, perG } = scalingOf(recipe);
  const inChip = unit.asRead(respond(truth, gravity, celsius));
  return vec3((axis) => zero[axis] + (axis === 2 && recipe.fit.model === 'planar6' ? 0 : perG * inChip[axis]));
}

/** What the recipe's model makes of the unit when nothing at all goes wrong. Its error is what the record says it leaves out. */
function flawless(run: FullRun, recipe: Recipe, unit: SimulatedUnit, linear: Truth, jig: Jig): Calibration {
  const basis = { recipe, survey: run.survey };
  const gravityOf = ({ nominal, mean }: Capture): Vec3 => {
    if (recipe.poses.kind === 'fall') return [0, 0, 0];
    if (nominal) return recipe.poses.kind === 'free' ? jig.trueFace(nominal) : truthOf(basis, nominal).gravity;
    return normalise(
      transform(invert(linear.response), subtract(scaleReading(scalingOf(recipe), mean), linear.offset)),
    );
  };
  const captures = byNumber(currentCaptures(run.captures)).map((capture) => ({
    ...capture,
    mean: readingOf(recipe, unit, linear, gravityOf(capture), ROOM_C),
  }));
  return fitCaptures(basis, captures).calibration;
}

function worstMg(run: FullRun, recipe: Recipe, calibration: Calibration, unit: SimulatedUnit, jig: Jig): number {
  const { thermal, fit } = recipe;
  const directions = fit.model === 'planar6' ? RING : SPHERE;
  const linear: Truth = { ...unit.truth, cubic: [0, 0, 0] };
  // A record of offsets alone says that it leaves out non-linearity too.
  const truth = fit.model === 'offset3' ? linear : unit.truth;
  let expected = directions;
  if (!WHOLE_MODELS.includes(fit.model)) {
    const best = flawless(run, recipe, unit, linear, jig);
    const atBest = directions.map((gravity) => gravityFrom(best, readingOf(recipe, unit, linear, gravity, ROOM_C)));
    if (atBest.every((g, i) => distance(g, directions[i]) < MOST_LEFT_OUT_G)) expected = atBest;
  }
  const setpointsC = thermal?.setpointsC ?? [ROOM_C];
  const betweenC = thermal?.kind === 'quadratic' ? setpointsC.slice(1).map((t) => (t + setpointsC[0]) / 2) : [];
  const errorC = thermal?.thermometer === 'sensor' ? unit.thermometerErrorC : 0;
  const errors = [...setpointsC, ...betweenC].flatMap((celsius) =>
    directions.map((gravity, i) =>
      distance(
        gravityFrom(calibration, readingOf(recipe, unit, truth, gravity, celsius), celsius + errorC),
        expected[i],
      ),
    ),
  );
  return MG_PER_G * largest(errors);
}

function worstDeg({ sensor, references }: TiltRecipe, curve: Curve, { truth }: SimulatedUnit): number {
  const angles = references.map(({ angleDeg }) => angleDeg);
  const least = Math.min(...angles);
  const most = Math.max(...angles);
  const errors = Array.from({ length: 49 }, (_, i) => least + ((most - least) * i) / 48).map((deg) =>
    Math.abs(angleFrom(curve, sensor.zero + sensor.perG * respondToTilt(truth, deg * RAD_PER_DEG)) - deg),
  );
  return largest(errors);
}

/** The unit's true worst error, as a multiple of the one that its record states. Null where the record states none. */
export function trueOverStated(run: FullRun, unit: SimulatedUnit, jig: Jig): number | null {
  const { recipeDefinition: recipe, fit, curve } = run;
  if (recipe.kind === 'tilt' && curve) return worstDeg(recipe, curve, unit) / curve.worstDeg;
  if (recipe.kind !== 'accelerometer' || !fit) return null;
  // What counts is what the unit was given, rounding and all.
  const given =
    recipe.layout && run.block
      ? decodeLayout(recipe.layout, Buffer.from(run.block, 'hex'), fit.calibration)
      : fit.calibration;
  const statedPercent = run.gyro?.uncertainty.worstPercent;
  const ofGyro = statedPercent
    ? (100 * largest(gyroCoefficientErrors(run, unit).slice(0, OFFSET_AT).map(Math.abs))) / statedPercent
    : 0;
  return Math.max(ofGyro, worstMg(run, recipe, given, unit, jig) / fit.uncertainty.worstVectorMg);
}
