import { sensorScale } from '@/hardware/sensors/catalogue';
import { LEAST_SAMPLES, SLOW_NOISE } from '../calibration/capture/averaging';
import { POSE_SETS } from '../calibration/fixtures/pose-sets';
import { MG_PER_G, RAD_PER_DEG } from '../calibration/maths/vector';
import { builtInRecipe, usualChecksOf } from './built-in';
import {
  canBeLearned,
  predictedWorst,
  surveyLike,
  usualCaptureMg,
  usualScatterMg,
  type FixtureRecipe,
} from './predict';
import { roundUp, withProposals, type Proposal } from './proposal';
import type { Recipe } from './recipe';

export const PLANNED_SETS = ['tetrahedron', 'octahedron', 'cube'] as const;
/** Of the recipe's own capture time. */
const TIME_FACTORS = [0.5, 1, 2, 4];
/** Identifying, the self-test, the commits, the write and the lock, at a latency of 1 ms. */
const STATION_SECONDS = 0.7;
const SETTLING_SECONDS = 0.1;
/** Records scatter about the prediction, and a characterisation may change it a little. */
const PILOT_ROOM = 1.3;
export const MG_PER_DEG = MG_PER_G * RAD_PER_DEG;

export interface Need {
  /** The worst error of the whole vector. A tilt is never out by more than that makes it. */
  worstMg: number;
  /** To turn the unit from one pose to the next, and to load, scan and unload it. */
  turnSeconds: number;
  loadSeconds: number;
  /** How true the reference faces of the fixture's survey are. Null if it will have no survey. */
  facesDeg: number | null;
  /** The survey is to be learned from the pilot's units, which only some sets of poses allow. */
  learned?: boolean;
}

export interface Way {
  set: (typeof PLANNED_SETS)[number];
  captureSeconds: number;
  cycleSeconds: number;
  radialMg: number;
  vectorMg: number;
  /** The limit on the worst error, until the fixture's angles are known. It is never less than the need. */
  pilotLimitMg: number;
  /** What makes the recipe this way. */
  proposals: Proposal[];
}

function wayOf(recipe: FixtureRecipe, set: Way['set'], factor: number, need: Need): Way | null {
  const slowMg = Math.min(SLOW_NOISE.capture * usualScatterMg(recipe), 0.9 * usualCaptureMg(recipe));
  const targetMg = roundUp(Math.sqrt((usualCaptureMg(recipe) ** 2 - slowMg ** 2) / factor + slowMg ** 2));
  const captureSeconds = Number((factor * recipe.capture.seconds).toPrecision(3));
  const usual = builtInRecipe(`mma8451-${set}`) as Recipe;
  const checks = usualChecksOf(set);
  const proposals: Proposal[] = [
    ...Object.entries({ set, angles: [], checks }).map(([key, value]) => ({
      path: `poses.${key}`,
      value,
      reason: `Of the ${set}.`,
    })),
    { path: 'fit.model', value: 'linear12', reason: 'Every set determines it.' },
    {
      path: 'capture',
      value: {
        ...recipe.capture,
        targetMg,
        seconds: captureSeconds,
        mostSeconds: Math.min(30, Math.max(recipe.capture.mostSeconds, 2 * captureSeconds)),
      },
      reason: `About ${captureSeconds} s in each pose.`,
    },
    ...(['checkLengthMg', 'checkAngleDeg'] as const).map((key) => ({
      path: `limits.${key}`,
      value: Math.max(recipe.limits[key], usual.limits[key]),
      reason: 'Wide enough for these poses before a survey.',
    })),
  ];
  const planned = withProposals(recipe, proposals);
  if (need.learned && !canBeLearned(planned)) return null;
  const survey = need.facesDeg === null ? null : surveyLike(planned.poses, need.facesDeg);
  const count = POSE_SETS[set].length + checks.length;
  const cycleSeconds =
    need.loadSeconds + STATION_SECONDS + count * (need.turnSeconds + SETTLING_SECONDS + captureSeconds);
  // The pilot's first units run on the fixture as it is drawn, and would all fail a need that takes a survey to meet.
  const asDrawnMg = survey ? roundUp(PILOT_ROOM * predictedWorst(planned, null).vectorMg) : 0;
  const pilotLimitMg = Math.max(Number(need.worstMg.toPrecision(3)), asDrawnMg);
  proposals.push({ path: 'limits.worstErrorMg', value: pilotLimitMg, reason: 'The need, or what the pilot needs.' });
  return { set, captureSeconds, cycleSeconds, ...predictedWorst(planned, survey), pilotLimitMg, proposals };
}

/** Each set at several capture times, quickest first, and the quickest that meets the need. */
export function planFor(recipe: FixtureRecipe, need: Need): { ways: Way[]; quickest: Way | null } {
  const { rateHz } = sensorScale(recipe.sensor);
  const factors = TIME_FACTORS.filter((factor) => {
    const seconds = factor * recipe.capture.seconds;
    return factor === 1 || (seconds * rateHz >= LEAST_SAMPLES && seconds <= 30);
  });
  const ways = PLANNED_SETS.flatMap((set) => factors.flatMap((factor) => wayOf(recipe, set, factor, need) ?? [])).sort(
    (a, b) => a.cycleSeconds - b.cycleSeconds,
  );
  // Records scatter a little about the prediction, so a way that only just meets the need would fail half its units.
  return { ways, quickest: ways.find(({ vectorMg }) => 1.05 * vectorMg <= need.worstMg) ?? null };
}
