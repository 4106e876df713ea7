import type { Fit } from './fit';
import type { Survey } from './fixture';
import { needsKnownPoses, type ModelName } from './models';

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

export interface FitCircumstances {
  survey: Survey | null;
  /** A fit of lengths alone was turned until its flat pose read straight down. */
  levelled?: boolean;
}

function turnLeftOut(
  { calibration, uncertainty }: Pick<Fit, 'calibration' | 'uncertainty'>,
  { survey, levelled }: FitCircumstances,
): string | null {
  if (!needsKnownPoses(calibration.model)) {
    return levelled
      ? "the chip's turn about the vertical, and any lean of the housing's base (17 mg for each degree)"
      : "the chip's turn in its housing (17 mg for each degree)";
  }
  if (calibration.model === 'offset3') return null;
  const facesDeg = survey?.alignment.measured ? survey.alignment.facesDeg : Infinity;
  // A fit that has no figure for non-linearity is from a release that took a survey's faces as perfect.
  if (facesDeg === undefined && !uncertainty.nonLinearity)
    return "any lean of the survey's reference faces (9 mg for each degree)";
  return (facesDeg ?? Infinity) > TRUE_FACES_DEG ? 'any turn of the whole fixture from its drawing' : null;
}

/** What a fit's stated worst error does not count. */
export function leftOutOf(fit: Pick<Fit, 'calibration' | 'uncertainty'>, circumstances: FitCircumstances): string[] {
  const { model, thermal } = fit.calibration;
  return [
    UNFITTED[model],
    turnLeftOut(fit, circumstances),
    model !== 'cubic15' && !fit.uncertainty.nonLinearity?.sigmaMg && 'non-linearity',
    !thermal && 'drift with temperature',
    thermal && thermal.kind !== 'quadratic' && 'curvature of the drift between the temperatures',
    'ageing and hysteresis',
  ].filter((part) => typeof part === 'string');
}

export const leftOutText = (parts: string[]): string => `The stated error leaves out: ${parts.join('; ')}.`;
