import { PlumblineError } from '../../core/errors';
import { freePoseShortfall } from '../fixtures/coverage';
import { conditionNumber } from '../maths/linear-algebra';
import { IDENTITY, normalise, subtract, type Vec3 } from '../maths/vector';
import type { ModelName } from '../models';
import { setCount, setWeights, type Thermal } from '../thermal';
import { ellipsoidSet, fitSphere, sphereSet } from './ellipsoid';
import { slopesAlong, type Observation, type Problem } from './equations';

// Whether data determine a model is judged by the condition of the problem, never by counting rows.

const MAX_KNOWN_CONDITION = 60;
/** Looser, because the poses alone have already passed their own test. */
const MAX_THERMAL_CONDITION = 300;

const NEEDS: Partial<Record<ModelName, string>> = {
  linear6: 'two poses that differ on every axis',
  planar6: 'three poses on edge, well apart',
  linear12: 'four poses that do not lie in one plane',
  cubic15: 'five poses, not in one plane, that give each axis four different values',
};

const refuse = (problem: Problem, reason: string): PlumblineError =>
  new PlumblineError('undetermined', `The data cannot determine ${problem.model.name}: ${reason}.`);

/** Repeats add precision but no geometry, so each counts once. */
function withoutRepeats(rows: number[][]): number[][] {
  return [...new Map(rows.map((row) => [row.map((value) => Math.round(value * 20)).join(), row])).values()];
}

/** Like `setWeights`, but of like size whatever the range, so that the condition reflects the data alone. */
function evenWeights(thermal: Thermal, temperatureC: number | undefined): number[] {
  if (thermal.kind === 'piecewise') return setWeights(thermal, temperatureC);
  const position = (2 * (temperatureC ?? 0) - thermal.minC - thermal.maxC) / (thermal.maxC - thermal.minC);
  return Array.from({ length: setCount(thermal) }, (_, power) => position ** power);
}

function requireEveryTemperature(problem: Problem, rowsOf: (one: Observation, weights: number[]) => number[][]): void {
  const { thermal, observations } = problem;
  if (!thermal) return;
  const rows = observations.flatMap((one) => rowsOf(one, evenWeights(thermal, one.temperatureC)));
  if (conditionNumber(withoutRepeats(rows)) > MAX_THERMAL_CONDITION) {
    throw refuse(problem, `a ${thermal.kind} thermal fit needs the whole set of poses at each temperature`);
  }
}

export function requireKnownPoses(problem: Problem): void {
  const { model, observations } = problem;
  const rowsAt = (u: Vec3, weights?: number[]): number[][] =>
    IDENTITY.map((axis) => slopesAlong(model, u, axis, weights));
  const truths = observations.flatMap(({ pose }) => (pose ? [pose.gravity] : []));
  if (truths.length < observations.length || truths.length === 0) {
    throw refuse(problem, 'it needs the true direction of every pose');
  }
  if (conditionNumber(withoutRepeats(truths.flatMap((truth) => rowsAt(truth)))) > MAX_KNOWN_CONDITION) {
    throw refuse(problem, `it needs ${NEEDS[model.name]}`);
  }
  if (conditionNumber(withoutRepeats(observations.flatMap(({ u }) => rowsAt(u)))) > 2 * MAX_KNOWN_CONDITION) {
    throw refuse(problem, 'the poses differ but the readings do not follow them. An axis may be dead or repeated');
  }
  requireEveryTemperature(problem, ({ u }, weights) => rowsAt(u, weights));
}

/** Refuses free poses that cannot determine the model, and otherwise gives the terms to start the fit from. */
export function startFreePoses(problem: Problem): number[] {
  const { model, observations, thermal } = problem;
  const points = observations.map(({ u }) => u);
  if (points.length < model.terms.length) {
    throw refuse(problem, `it needs ${model.terms.length} distinct directions, and has ${points.length}`);
  }
  const sphere = fitSphere(points);
  if (!sphere) throw refuse(problem, 'the poses lie in one plane. Turn the unit about another axis too');
  if (!(sphere.radius > 0.25 && sphere.radius < 4)) {
    throw refuse(problem, `the poses lie on a sphere of ${sphere.radius.toPrecision(2)} g, not 1 g. Check the scale`);
  }
  const directionOf = (u: Vec3): Vec3 => normalise(subtract(u, sphere.centre));
  const shortfall = freePoseShortfall(model, points.map(directionOf));
  if (shortfall) throw refuse(problem, shortfall);
  requireEveryTemperature(problem, ({ u }, weights) => [slopesAlong(model, directionOf(u), directionOf(u), weights)]);

  const set = model.name === 'sphere4' ? sphereSet(sphere) : ellipsoidSet(points, sphere, model.name !== 'ellipsoid7');
  if (!set) throw refuse(problem, 'the poses do not lie on an ellipsoid');
  const terms = model.terms.map(([index]) => set[index] ?? 0);
  return Array.from({ length: setCount(thermal) }, (_, index) =>
    terms.map((term) => (index === 0 || thermal?.kind === 'piecewise' ? term : 0)),
  ).flat();
}
