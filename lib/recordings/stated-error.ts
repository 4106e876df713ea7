import { gravityFrom } from '../calibration/calibration';
import { SLOW_NOISE } from '../calibration/capture/averaging';
import type { Fit } from '../calibration/fitting/fit';
import type { Uncertainty } from '../calibration/fitting/uncertainty';
import { mean, rms } from '../calibration/maths/statistics';
import { length, MG_PER_G } from '../calibration/maths/vector';
import { needsKnownPoses, type ModelName } from '../calibration/models';
import type { Prepared } from './prepare';

// A recording's stated error covers what its model leaves out, or is withheld with the reason.

/** What the terms that a model does not fit can add, by data sheets' limits: 2 % across the axes, and 3 % in gain. */
const UNFITTED: Partial<Record<ModelName, { what: string; mg: number }>> = {
  offset3: { what: 'gains and cross-axis terms', mg: 50 },
  sphere4: { what: 'differences between the gains, and cross-axis terms', mg: 50 },
  ellipsoid7: { what: 'cross-axis terms', mg: 20 },
  linear6: { what: 'cross-axis terms', mg: 20 },
};
const LEAST_ALIKE_ROWS = 30;
/** What a smooth misfit reaches at worst, as a multiple of its RMS. */
const WORST_OF_RMS = 2;

export interface Stated {
  uncertainty: Uncertainty;
  /** Why its worst errors are an allowance, and not a measurement. */
  withheld: string | null;
}

/** The RMS of the part of the errors that neighbours share. 0 unless that is more than chance. */
function sharedByNeighbours(errors: number[]): number {
  if (errors.length < LEAST_ALIKE_ROWS) return 0;
  const shared = mean(errors.slice(1).map((error, i) => error * errors[i]));
  return shared > (4 * rms(errors) ** 2) / Math.sqrt(errors.length) ? Math.sqrt(shared) : 0;
}

/** The standard uncertainty of the poses' means, by the scatter of their own rows. 0 where each has one. */
export const ownNoiseMg = ({ captures, scaling }: Prepared): number =>
  (MG_PER_G * rms(captures.map(({ scatter, rows }) => scatter * Math.sqrt(1 / rows + SLOW_NOISE.run ** 2)))) /
  scaling.perG;

export function statedError(prepared: Prepared, { calibration, uncertainty, residual, redundancy }: Fit): Stated {
  const { captures, sensor } = prepared;
  const errorsMg = captures.map(
    ({ mean, temperatureC }) => MG_PER_G * (length(gravityFrom(calibration, mean, temperatureC)) - 1),
  );
  const unfitted = UNFITTED[calibration.model];
  const sharedMg = captures.every(({ rows }) => rows === 1) ? sharedByNeighbours(errorsMg) : 0;
  // More poses average their noise away, but not what the model cannot follow.
  const beyondNoiseMg =
    ownNoiseMg(prepared) > 0 ? Math.sqrt(Math.max(0, residual.rmsMg ** 2 - ownNoiseMg(prepared) ** 2)) : 0;
  const addedMg = (unfitted?.mg ?? 0) + WORST_OF_RMS * Math.max(sharedMg, beyondNoiseMg);
  const size = unfitted && (sensor === 'magnetometer' ? 'several per cent' : `${unfitted.mg} mg`);
  const reasons = [
    unfitted && `${calibration.model} leaves out the ${unfitted.what}, which can add ${size} between the poses`,
    sharedMg > 0 && 'neighbouring rows share a slow error, so they are not independent poses',
    redundancy === 0 && !needsKnownPoses(calibration.model) && 'there is no pose to spare that could show an error',
  ].filter(Boolean);
  return {
    uncertainty: {
      ...uncertainty,
      worstRadialMg: uncertainty.worstRadialMg + addedMg,
      worstVectorMg: uncertainty.worstVectorMg + addedMg,
    },
    withheld: reasons.length > 0 ? reasons.join('; ') : null,
  };
}
