import type { Fit } from './fit';
import type { Survey } from '../fixtures/fixture';
import { needsKnownPoses, type ModelName } from '../models';

/** Faces that are known better than this outweigh the drawing. */
const TRUE_FACES_DEG = 0.2;

const CROSS_AXIS = 'cross-axis terms';
const UNFITTED: Partial<Record<ModelName, string>> = {
  offset3: "gain, cross-axis terms and the chip's mounting, which are not corrected",
  linear6: `${CROSS_AXIS} and the chip's mounting, which are not corrected`,
  sphere4: `${CROSS_AXIS} and the differences between the gains, which are not corrected`,
  ellipsoid7: `${CROSS_AXIS}, which are not corrected`,
  planar6: 'the response to gravity along z, which two axes cannot see',
};

const AGEING = 'ageing and hysteresis';
const DRIFT = 'drift with temperature';
const ANY_TURN = 'any turn of the whole fixture from its drawing';
const TURN_ABOUT_VERTICAL =
  "the chip's turn about the vertical, and any lean of the housing's base (17 mg for each degree)";

export const LEFT_OUT_OF_CURVES = [DRIFT, AGEING];

export interface FitCircumstances {
  survey: Survey | null;
  /** A fit of lengths alone was turned until its flat pose read straight down. */
  levelled?: boolean;
}

function turnLeftOut(model: ModelName, { survey, levelled }: FitCircumstances): string | null {
  if (!needsKnownPoses(model))
    return levelled ? TURN_ABOUT_VERTICAL : "the chip's turn in its housing (17 mg for each degree)";
  return model !== 'offset3' && (survey?.alignment.facesDeg ?? Infinity) > TRUE_FACES_DEG ? ANY_TURN : null;
}

const present = (parts: unknown[]): string[] => parts.filter((part) => typeof part === 'string');

/** The same fit, saying what its stated worst error does not count. */
export function withLeftOut(fit: Fit, circumstances: FitCircumstances): Fit {
  const { model, thermal } = fit.calibration;
  const leftOut = present([
    UNFITTED[model],
    turnLeftOut(model, circumstances),
    model !== 'cubic15' && !fit.uncertainty.nonLinearity?.sigmaMg && 'non-linearity',
    !thermal && DRIFT,
    thermal && thermal.kind !== 'quadratic' && 'curvature of the drift between the temperatures',
    AGEING,
  ]);
  return { ...fit, uncertainty: { ...fit.uncertainty, leftOut } };
}

/** For a station's fit that was stored without saying. Those took a survey's faces as perfect. */
export const leftOutOfOlderFit = (model: ModelName): string[] =>
  present([
    UNFITTED[model],
    needsKnownPoses(model) ? `${ANY_TURN}, or lean of a survey's faces (9 mg for each degree)` : TURN_ABOUT_VERTICAL,
    model !== 'cubic15' && 'non-linearity',
    'drift with temperature that the model does not follow',
    AGEING,
  ]);

export const leftOutText = (parts: string[]): string => `The stated error leaves out: ${parts.join('; ')}.`;
