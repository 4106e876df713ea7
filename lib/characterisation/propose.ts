import { LEAST_SAMPLES, SLOW_NOISE } from '../calibration/capture/averaging';
import { lotCubicOf } from '../calibration/fitting/lot-cubic';
import { fitAnglesOf } from '../calibration/fixtures/pose-sets';
import { permute, type Axes } from '../calibration/frames';
import { best, largest, median, rms } from '../calibration/maths/statistics';
import type { ModelName } from '../calibration/models';
import { PlumblineError } from '../core/errors';
import { figure } from '../core/voice';
import { MG_PER_DEG } from '../recipes/plan';
import { recipeSchema } from '../recipes/problems';
import { roundUp, withProposals, type Proposal } from '../recipes/proposal';
import { LEAST_FREE_POSES, lotCorrectionOf, scalingOf, type AnyRecipe, type Recipe } from '../recipes/recipe';
import type { Characterisation } from './report';

/** Each as a multiple of the scatter at rest. */
const TIMES = { noise: 2.2, moving: 6, drift: 1.5 };
/** A limit that the measured unit comes this near to would fail its fellows. */
const ROOM = 1.5;
/** The cubic terms must win by this much, or chance alone would often let them in. */
const CUBIC_MARGIN = 0.6;
const LEAST_UNMODELLED_MG = 0.05;

/** By hand, noise is the error, so a capture takes as long as gains anything. On a fixture, a seating's error soon swamps it. */
function captureFor(
  { poses, capture: now }: Recipe,
  { capture, scatterMg, rateHz }: Characterisation,
): Characterisation['capture'] {
  const slowMg = SLOW_NOISE.capture * rms(scatterMg);
  const enoughMg = poses.kind === 'fixture' ? (poses.seatingDeg * MG_PER_DEG) / 4 : 0;
  for (let seconds = Math.max(now.seconds, LEAST_SAMPLES / rateHz); seconds < capture.seconds; seconds *= 2) {
    const uncertaintyMg = Math.sqrt(
      ((capture.uncertaintyMg ** 2 - slowMg ** 2) * capture.seconds) / seconds + slowMg ** 2,
    );
    if (uncertaintyMg <= enoughMg) return { seconds, uncertaintyMg };
  }
  return capture;
}

function* captureProposals(recipe: Recipe, units: Characterisation[]): Generator<Proposal> {
  const scatterMg = median(units.map((one) => largest(one.scatterMg)));
  const longest = best(units, ({ stillSeconds }) => stillSeconds);
  const { settling, bestSeconds } = longest;
  const capture = captureFor(recipe, longest);
  const shorter = capture === longest.capture ? '' : ', but on a fixture the seating would hide the gain';
  const atRest = `times the ${figure(scatterMg)} mg of scatter at rest`;
  const times = (path: string, factor: number, why: string): Proposal => ({
    path,
    value: roundUp(factor * scatterMg),
    reason: `${factor} ${atRest}: ${why}.`,
  });
  const settles = settling?.usualSeconds
    ? ` The samples themselves show settling, which takes about ${figure(settling.usualSeconds)} s.`
    : '';
  yield times('capture.stillness.scatterMg', TIMES.moving, 'a noisy unit is still captured, and then fails');
  yield times('capture.stillness.driftMg', TIMES.drift, 'noise seldom parts the halves of a capture by that much');
  yield times('limits.noiseMg', TIMES.noise, 'a sound unit on a quiet bench stays well within it');
  yield {
    path: 'capture.targetMg',
    value: roundUp(capture.uncertaintyMg),
    reason: `What ${figure(capture.seconds)} s of averaging reaches. The best averaging time is ${figure(bestSeconds)} s${shorter}.`,
  };
  yield { path: 'capture.seconds', value: roundUp(capture.seconds), reason: `How long that usually takes.${settles}` };
  yield {
    path: 'capture.mostSeconds',
    value: Math.min(30, roundUp(3 * capture.seconds)),
    reason: 'Room for a noisier unit, or a bench that hums.',
  };
}

/** The RMS over the units of a figure of one model; null unless every unit has it. */
function figureOf(units: Characterisation[], name: ModelName, key: 'leaveOneOutMg' | 'unexplainedMg'): number | null {
  const values = units.flatMap(({ models }) => models.find(({ model }) => model === name)?.[key] ?? []);
  return values.length === units.length ? rms(values) : null;
}

function modelProposal(recipe: Recipe, units: Characterisation[], corrected: boolean): Proposal | null {
  const [linearMg, cubicMg] = (['ellipsoid10', 'cubic15'] as const).map((name) =>
    figureOf(units, name, 'leaveOneOutMg'),
  );
  const { poses, fit } = recipe;
  if (linearMg === null || ['offset3', 'planar6'].includes(fit.model)) return null;
  const path = 'fit.model';
  const simpleMg = figureOf(units, 'ellipsoid7', 'leaveOneOutMg');
  const linear = `The whole matrix predicts a pose to ${figure(linearMg)} mg${simpleMg === null ? '' : `, against ${figure(simpleMg)} with no cross-axis terms`}.`;
  if (poses.kind === 'free') return { path, value: 'ellipsoid10', reason: linear };
  if (cubicMg === null) return { path, value: 'linear12', reason: linear };
  const cubic = `Cubic terms make that ${figure(cubicMg)} mg`;
  const canFit =
    poses.kind === 'fixture' &&
    fitAnglesOf(poses).length >= 8 &&
    recipeSchema.safeParse(withProposals(recipe, [{ path, value: 'cubic15' }])).success;
  // With eight poses, fitting them adds about 0.5 mg of its own.
  const pays = cubicMg < CUBIC_MARGIN * linearMg && linearMg > 0.8;
  if (pays && canFit && !corrected) return { path, value: 'cubic15', reason: `${linear} ${cubic}.` };
  const why = corrected
    ? "the lot's are corrected instead"
    : pays
      ? 'this recipe cannot fit or hold them'
      : 'that is not worth three more unknowns';
  return { path, value: 'linear12', reason: `${linear} ${cubic}, but ${why}.` };
}

function* fitProposals(recipe: Recipe, units: Characterisation[], lot: string | undefined): Generator<Proposal> {
  // A cubic term keeps its sign when its axis is reversed.
  const axes = scalingOf(recipe).axes.map(Math.abs) as Axes;
  const cubics = units.flatMap(({ cubic }) =>
    cubic ? { mg: permute(axes, cubic.mg), uncertaintyMg: permute(axes, cubic.uncertaintyMg) } : [],
  );
  const shared = lot ? lotCubicOf(cubics) : null;
  const lots = shared &&
    lot && [
      ...recipe.fit.lots.filter((one) => one !== lotCorrectionOf(recipe, lot)),
      { lot, cubicMg: shared.cubicMg.map((mg) => Number(mg.toFixed(2))), leftMg: roundUp(shared.leftMg) },
    ];
  const correction = { path: 'fit.lots', value: lots };
  const corrected =
    Boolean(lots) &&
    recipeSchema.safeParse(withProposals(recipe, [correction, { path: 'fit.model', value: 'linear12' }])).success;
  const model = modelProposal(recipe, units, corrected);
  if (model) yield model;
  if (shared && corrected)
    yield {
      ...correction,
      reason: `${cubics.length} units of the lot share this cubic term, and differ from it by ${figure(shared.leftMg)} mg. It is corrected in that lot alone, and the block then has 15 coefficients.`,
    };

  const leftMg = figureOf(units, 'cubic15', 'unexplainedMg') ?? figureOf(units, 'ellipsoid10', 'unexplainedMg');
  if (leftMg !== null && model)
    yield {
      path: 'fit.unmodelledMg',
      value: roundUp(Math.max(LEAST_UNMODELLED_MG, leftMg)),
      reason: `The richest model leaves ${figure(leftMg)} mg beyond the noise. Less than ${LEAST_UNMODELLED_MG} cannot be shown.`,
    };
  const bentMg = rms(cubics.flatMap(({ mg }) => mg));
  if (bentMg > recipe.fit.nonLinearityMg)
    yield {
      path: 'fit.nonLinearityMg',
      value: roundUp(bentMg),
      reason: `The cubic terms are ${figure(bentMg)} mg RMS, which is more than was allowed for.`,
    };
}

function* countProposal({ poses }: Recipe, units: Characterisation[]): Generator<Proposal> {
  const directions = largest(units.map((one) => one.directions));
  // Beside its poses by hand, a run takes a flat one and a check. One is kept in hand.
  const count = directions - 3;
  const predictedMg = figureOf(units, 'ellipsoid10', 'leaveOneOutMg');
  if (poses.kind !== 'free' || count >= poses.count || count < LEAST_FREE_POSES || predictedMg === null) return;
  const reason = `The recording has only ${directions} directions, and they predict a pose to ${figure(predictedMg)} mg. With this many, it can be replayed through the station.`;
  yield { path: 'poses.count', value: count, reason };
}

function* openings(recipe: Recipe, units: Characterisation[]): Generator<Proposal> {
  for (const key of ['offsetMg', 'gainPercent', 'crossAxisPercent'] as const) {
    const most = largest(units.map(({ errors }) => errors?.[key] ?? 0));
    if (ROOM * most > recipe.limits[key])
      yield {
        path: `limits.${key}`,
        value: roundUp(ROOM * most),
        reason: `A measured unit has up to ${figure(most)}. If it is sound, this lets its like through until a pilot lot sets the limit.`,
      };
  }
}

/** Settings for a recipe, from units that were read in its mode and in the chip's axes. Units of one `lot` may share a cubic term. */
export function proposeSettings(recipe: AnyRecipe, units: Characterisation[], lot?: string): Proposal[] {
  if (recipe.kind !== 'accelerometer' || recipe.poses.kind === 'fall')
    throw new PlumblineError(
      'bad-input',
      `${recipe.name} takes no still poses of an accelerometer, so nothing can be proposed for it.`,
    );
  return [
    ...captureProposals(recipe, units),
    ...fitProposals(recipe, units, lot),
    ...countProposal(recipe, units),
    ...openings(recipe, units),
  ];
}
