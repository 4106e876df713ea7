import { gyroScale, sensorScale, sensorTraits } from '@/hardware/sensors/catalogue';
import { LEAST_SAMPLES } from '../calibration/capture/averaging';
import { fitPoses } from '../calibration/fitting/fit';
import { knownPose } from '../calibration/fixtures/fixture';
import { fitAnglesOf, gravityAt } from '../calibration/fixtures/pose-sets';
import { angleDeg } from '../calibration/maths/vector';
import { needsKnownPoses } from '../calibration/models';
import { isMonotonic } from '../calibration/other-sensors/curve';
import { MIN_SEPARATION_C, MIN_SPAN_C } from '../calibration/thermal';
import { messageOf } from '../core/errors';
import { whyNoJig } from '../jig/shape';
import { rolledJigOf, storedRecipeSchema, type PosedRecipe, type Recipe, type RecipeProblem } from './recipe';
import { layoutProblems, storeProblems } from './store-problems';
import type { TiltRecipe } from './tilt-recipe';

// Why a recipe that has the right shape could still not take a unit to the end.

/** A drop of 40 cm gives 0.29 s, and some of that goes in seeing that it has begun. */
const LONGEST_FALL_CAPTURE_S = 0.12;

const USUAL_MODELS = { fixture: 'linear12', free: 'ellipsoid10', fall: 'offset3' };

function* sensorProblems({ sensor, limits, fit, compass, mounting, poses, thermal }: Recipe): Generator<RecipeProblem> {
  const { selfTest, thermometer } = sensorTraits(sensor);
  if (thermal?.thermometer === 'sensor' && !thermometer)
    yield ['thermal.thermometer', 'must be "socket": this sensor gives no temperature'];
  const { channels } = sensorScale(sensor);
  if (selfTest !== (limits.selfTestMg !== null))
    yield [
      'limits.selfTestMg',
      selfTest ? 'must be given: this part has a self-test' : 'must be none (null): this part has no self-test',
    ];
  if (channels === 1) yield ['sensor.columns', 'an accelerometer has two or three axes'];
  if ((channels === 2) !== (fit.model === 'planar6'))
    yield [
      'fit.model',
      channels === 2 ? 'must be planar6 for a sensor with two axes' : 'planar6 is only for a sensor with two axes',
    ];
  if (channels === 2 && !['up', 'down'].includes(mounting.z))
    yield ['mounting.z', 'must be up or down for a sensor with two axes'];
  if (
    channels === 2 &&
    poses.kind === 'fixture' &&
    [...fitAnglesOf(poses), ...poses.checks].some((pose) => Math.abs(gravityAt(pose)[2]) > 0.01)
  )
    yield ['poses', 'must all stand the unit on its edge, with a roll of ±90°, for a sensor with two axes'];
  if (!compass) return;
  if (sensor.part !== 'fxos8700cq') yield ['compass', 'needs a sensor with a magnetometer'];
  if (poses.kind !== 'fixture' || fitAnglesOf(poses).length < 12)
    yield ['poses', 'a compass needs the fourteen poses on a fixture'];
  else if (poses.checks.some(({ pitchDeg }) => Math.abs(pitchDeg) > 60))
    yield ['poses.checks', 'a heading cannot be checked beyond 60° of pitch'];
}

function* poseProblems({ poses, fit, capture, thermal, sweepPoses, compass }: Recipe): Generator<RecipeProblem> {
  if (poses.kind === 'fall' ? fit.model !== 'offset3' : needsKnownPoses(fit.model) !== (poses.kind === 'fixture')) {
    yield ['fit.model', `${fit.model} does not go with ${poses.kind} poses. Try ${USUAL_MODELS[poses.kind]}`];
  } else if (poses.kind === 'fixture' && (poses.set === 'own') !== poses.angles.length > 0) {
    yield ['poses.angles', 'must list the fit poses if the set is "own", and be empty otherwise'];
  } else if (poses.kind === 'fixture') {
    const fitted = fitAnglesOf(poses).map(gravityAt);
    const all = [...fitted, ...poses.checks.map(gravityAt)];
    if (all.some((a, i) => all.slice(0, i).some((b) => angleDeg(a, b) < 2 * capture.toleranceDeg))) {
      const apart = `must lie ${2 * capture.toleranceDeg}° (twice the tolerance) from every other pose`;
      yield poses.set === 'own'
        ? ['poses', `each ${apart}. Move it, or lower capture.toleranceDeg`]
        : ['poses.checks', apart];
    }
    try {
      const perfect = fitted.map((u) => ({ u, noiseG: 1e-4, pose: knownPose(u, null) }));
      fitPoses(perfect, { model: fit.model });
    } catch (error) {
      yield [poses.set === 'own' ? 'poses.angles' : 'poses.set', messageOf(error)];
    }
  }
  if (poses.kind === 'fall' && capture.seconds > LONGEST_FALL_CAPTURE_S)
    yield ['capture.seconds', `a fall gives at most ${LONGEST_FALL_CAPTURE_S} s`];
  if (poses.kind === 'fall' && capture.targetMg !== null)
    yield ['capture.targetMg', 'must be blank: a fall cannot wait'];
  if (thermal && poses.kind !== 'fixture') yield ['thermal', 'a thermal recipe needs a fixture'];
  if (thermal && compass) yield ['thermal', 'a compass is calibrated at one temperature'];
  if (sweepPoses > 0 && (poses.kind === 'fall' || fit.model === 'planar6'))
    yield ['sweepPoses', 'a sweep needs still poses of three axes'];
}

function* gyroProblems({ gyro, sensor, fit, poses }: Recipe): Generator<RecipeProblem> {
  if (!gyro && gyroScale(sensor)) yield ['gyro', "must be given, since the sensor's gyroscope is on"];
  if (!gyro) return;
  if (!gyroScale(sensor))
    yield ['gyro', 'needs sensor.gyroRangeDps for a described part, or sensor.gyro for a unit console'];
  if (poses.kind === 'fall') yield ['gyro', 'needs still poses'];
  else if (gyro.fit === 'matrix' && !['linear12', 'cubic15', 'ellipsoid10'].includes(fit.model))
    yield [
      'gyro.fit',
      `must be "bias": ${fit.model} does not give directions that are good enough to measure turns by`,
    ];
}

function* jigProblems(recipe: Recipe): Generator<RecipeProblem> {
  const jig = rolledJigOf(recipe);
  const why = jig && whyNoJig(jig);
  if (why) yield ['poses.jig', why];
}

function* lotProblems({ fit: { lots, model } }: Recipe): Generator<RecipeProblem> {
  if (lots.length > 0 && model !== 'linear12') yield ['fit.lots', 'go with the model linear12 alone'];
  if (new Set(lots.map(({ lot }) => lot.toLowerCase())).size < lots.length) yield ['fit.lots', 'name a lot twice'];
}

function* thermalProblems({ thermal }: Recipe): Generator<RecipeProblem> {
  if (!thermal) return;
  const rising = thermal.setpointsC.toSorted((a, b) => a - b);
  const slack = 2 * thermal.toleranceC;
  if (thermal.kind !== 'linear' && rising.length < 3) yield ['thermal.setpointsC', `${thermal.kind} needs three`];
  if (rising[rising.length - 1] - rising[0] - slack < MIN_SPAN_C) {
    yield ['thermal.setpointsC', `must span ${MIN_SPAN_C + slack} °C: ${MIN_SPAN_C} °C and twice the tolerance`];
  } else if (rising.some((t, i) => i > 0 && t - rising[i - 1] - slack < MIN_SEPARATION_C)) {
    yield ['thermal.setpointsC', `must lie ${MIN_SEPARATION_C + slack} °C apart`];
  }
}

function* tiltProblems({ sensor, references, checksDeg, curve, capture }: TiltRecipe): Generator<RecipeProblem> {
  const angles = references.map((one) => one.angleDeg);
  const rising = [...angles, ...checksDeg].sort((a, b) => a - b);
  if (sensorScale(sensor).channels !== 1) yield ['sensor.columns', 'must name one axis'];
  if (!isMonotonic(references.map((one) => ({ ...one, reading: one.typicalReading }))))
    yield ['references', 'the typical readings must rise, or fall, all the way with the angle'];
  if (curve.kind === 'polynomial' && curve.degree >= angles.length)
    yield ['curve.degree', `needs ${curve.degree + 1} references`];
  if (rising.some((angle, i) => i > 0 && angle - rising[i - 1] < 2 * capture.toleranceDeg))
    yield ['checksDeg', `every angle must lie ${2 * capture.toleranceDeg}° (twice the tolerance) from every other`];
  if (checksDeg.some((angle) => angle < Math.min(...angles) || angle > Math.max(...angles)))
    yield ['checksDeg', 'must lie between the references'];
}

function* problemsOf(recipe: PosedRecipe): Generator<RecipeProblem> {
  if (recipe.capture.seconds * sensorScale(recipe.sensor).rateHz < LEAST_SAMPLES)
    yield ['capture.seconds', `gives fewer than ${LEAST_SAMPLES} samples, too few to judge stillness`];
  if (recipe.capture.targetMg !== null && recipe.capture.mostSeconds < recipe.capture.seconds)
    yield ['capture.mostSeconds', 'must be at least capture.seconds'];
  if (recipe.kind === 'tilt') return yield* tiltProblems(recipe);
  for (const check of [
    sensorProblems,
    storeProblems,
    layoutProblems,
    poseProblems,
    gyroProblems,
    jigProblems,
    lotProblems,
    thermalProblems,
  ])
    yield* check(recipe);
}

/** Reads a new recipe, and refuses one that could not take a unit to the end. */
export const recipeSchema = storedRecipeSchema.superRefine(
  (recipe, context) => {
    if (recipe.kind === 'angle') return;
    for (const [path, message] of problemsOf(recipe)) {
      context.addIssue({ code: 'custom', path: path.split('.'), message });
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);
