import { blendSets } from '../calibration';
import { evaluate, sensitivity, type Model } from '../models';
import { setCount, setWeights, type Thermal } from '../thermal';
import { cross, dot, length, normalise, tangents, type Vec3 } from '../maths/vector';

/** A pose whose direction is known, and how well. Angles are standard uncertainties about each axis. */
export interface KnownPose {
  /** Observations with the same id share one seat of the fixture, and so share its error. */
  id: string;
  gravity: Vec3;
  poseRad: number;
  seatingRad: number;
}

/** One still pose, as a fit sees it. */
export interface Observation {
  /** The scaled mean reading. */
  u: Vec3;
  /** Standard uncertainty of each axis of `u`. */
  noiseG: number;
  pose?: KnownPose;
  temperatureC?: number;
}

export interface Problem {
  model: Model;
  thermal: Thermal | null;
  observations: Observation[];
  /** Weigh length by the noise and direction by the angle uncertainty. Otherwise all count alike. */
  weighted: boolean;
  /** Uncertainty of a rotation common to all the poses, about each axis. */
  alignmentRad: Vec3;
  /** Standard deviation of each axis's cubic term at 1 g, which the model does not fit. */
  cubicG?: number;
}

/** One residual, linearised. A free pose gives one (its length); a known pose gives two more (its direction). */
export interface Equation {
  residual: number;
  /** Its slope in each free term. */
  slopes: number[];
  /** What the residual is divided by in the fit. */
  divisor: number;
  /** Standard uncertainty of the error that this equation has alone. */
  ownSigma: number;
  /** The effect of one standard uncertainty of each error that it shares with other equations. */
  shared: [source: string, effect: number][];
}

/** A linear fit takes up most of a cubic term. About this share of it is left in a pose's length. */
const CUBIC_LEFT = 0.2;

export const cubicSource = (axis: number): string => `cubic ${axis}`;

const cubicEffects = ({ cubicG }: Problem, u: Vec3, direction: Vec3): Equation['shared'] =>
  cubicG ? u.map((value, axis) => [cubicSource(axis), cubicG * direction[axis] * value ** 3]) : [];

export const termCount = ({ model, thermal }: Problem): number => model.terms.length * setCount(thermal);

export function coefficientsOf({ model, thermal }: Problem, terms: number[]): number[] {
  return Array.from({ length: setCount(thermal) }, (_, set) => {
    // A polynomial's later sets are slopes, which the fixed part of the model has none of.
    const coefficients = model.base.map((value) => (set === 0 || thermal?.kind === 'piecewise' ? value : 0));
    model.terms.forEach((tied, term) => {
      for (const index of tied) coefficients[index] += terms[set * model.terms.length + term];
    });
    return coefficients;
  }).flat();
}

export function slopesAlong(model: Model, u: Vec3, direction: Vec3, weights: number[] = [1]): number[] {
  const perCoefficient = sensitivity(u, direction, model.base.length);
  const perTerm = model.terms.map((tied) => tied.reduce((total, index) => total + perCoefficient[index], 0));
  return weights.length === 1 ? perTerm : weights.flatMap((weight) => perTerm.map((slope) => slope * weight));
}

export function equationsFor(problem: Problem, observation: Observation, coefficients: number[]): Equation[] {
  const { u, noiseG, pose, temperatureC } = observation;
  const weights = setWeights(problem.thermal, temperatureC);
  const g = evaluate(blendSets(coefficients, weights), u);
  // Along the true vector, the three equations are exactly those of ordinary least squares.
  const outward = normalise(pose && !problem.weighted ? pose.gravity : g);
  const radial: Equation = {
    residual: dot(g, outward) - (pose ? length(pose.gravity) : 1),
    slopes: slopesAlong(problem.model, u, outward, weights),
    divisor: problem.weighted ? Math.hypot(noiseG, CUBIC_LEFT * (problem.cubicG ?? 0)) : 1,
    ownSigma: noiseG,
    shared: cubicEffects(problem, u, outward),
  };
  if (!pose) return [radial];

  const ownSigma = Math.hypot(noiseG, pose.seatingRad);
  const tangential = tangents(pose.gravity).map((sideways, index): Equation => {
    const leverage = cross(pose.gravity, sideways);
    return {
      residual: dot(g, sideways),
      slopes: slopesAlong(problem.model, u, sideways, weights),
      divisor: problem.weighted ? Math.hypot(ownSigma, pose.poseRad) : 1,
      ownSigma,
      shared: [
        [`pose ${pose.id} ${index}`, pose.poseRad],
        ...problem.alignmentRad.map((sigma, axis): [string, number] => [`alignment ${axis}`, sigma * leverage[axis]]),
        ...cubicEffects(problem, u, sideways),
      ],
    };
  });
  return [radial, ...tangential];
}
