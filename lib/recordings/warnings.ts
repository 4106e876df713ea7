import { scaleReading } from '../calibration/calibration';
import type { Fit } from '../calibration/fitting/fit';
import { median } from '../calibration/maths/statistics';
import { angleDeg, centroid, determinant, distance, length, MG_PER_G } from '../calibration/maths/vector';
import { matrixOf, needsKnownPoses } from '../calibration/models';
import { figure } from '../core/voice';
import { sensorFault } from './poses/faults';
import type { Prepared } from './prepare';
import { spreadRows } from './recording';
import { ownNoiseMg } from './stated-error';

const POOR_FIT_MG = 10;
/** Real sensors leave about 1 mg that no linear model follows, however quiet they are. */
const NOTABLE_MG = 1.5;
const FAR_WORSE = 4;
/** No real sensor is this far from its nominal scale. */
const MAX_RAW_ERROR_G = 0.4;
const MAX_RAW_ANGLE_DEG = 25;

/** For rows that each count as a pose: their noise, from how far each lies from the middle of its neighbours. */
function rowNoiseMg({ recording: { rows, reading }, scaling }: Prepared): number {
  const bends = spreadRows({ rows: rows - 2 }, 2000).map((row) =>
    distance(reading(row + 1), centroid([reading(row), reading(row + 2)])),
  );
  // The median length of a vector of three normal parts is 1.54 of their deviation, and the middle adds to that.
  return (MG_PER_G * median(bends)) / (1.54 * Math.sqrt(1.5)) / scaling.perG;
}

function* misfit(prepared: Prepared, rmsMg: number): Generator<string> {
  if (prepared.sensor === 'magnetometer') {
    if (rmsMg > 5 * POOR_FIT_MG || rmsMg > Math.max(POOR_FIT_MG, FAR_WORSE * rowNoiseMg(prepared)))
      yield `The fit leaves ${figure(rmsMg / 10)} % of the field, RMS. Iron or a current may have been near the unit as it turned.`;
    return;
  }
  const noiseMg = ownNoiseMg(prepared);
  const suspects = prepared.captures[0].truth
    ? 'The poses may not be what they are taken for'
    : 'The unit may have drifted or moved';
  if (rmsMg > 2 * POOR_FIT_MG)
    yield `The fit leaves ${figure(rmsMg)} mg RMS. The unit may never have been still, or these are not its readings.`;
  else if (noiseMg > 0 && rmsMg > Math.max(NOTABLE_MG, FAR_WORSE * noiseMg))
    yield `The fit leaves ${figure(rmsMg)} mg RMS, and its noise explains only ${figure(noiseMg)} mg. ${suspects}, or the model is too simple.`;
  else if (noiseMg === 0 && rmsMg > POOR_FIT_MG / 2)
    yield `The fit leaves ${figure(rmsMg)} mg RMS, which is more than a still pose's noise. ${suspects}, or the model is too simple.`;
}

export function* fitWarnings(
  prepared: Prepared,
  { calibration, redundancy, residual, suspect }: Fit,
): Generator<string> {
  const { captures, scaling, recording, options, sensor } = prepared;
  const fault = sensorFault(recording);
  if (fault) yield fault;
  if (redundancy === 0)
    yield 'There is no redundancy: the fit is exact whatever went wrong, so its residual says nothing. Add poses.';
  if (suspect !== null) {
    const { label, place } = captures[suspect];
    yield `The pose ${label ? `"${label}" ` : ''}at ${place} disagrees with the others. It is still in the fit: record it again.`;
  }
  yield* misfit(prepared, residual.rmsMg);
  if (sensor === 'magnetometer') return;
  if (recording.roles.temperature && !options.thermal && residual.rmsMg > 1)
    yield 'The temperature column is not used. If it varies, give --thermal.';
  if (captures.some(({ mean }) => Math.abs(length(scaleReading(scaling, mean)) - 1) > MAX_RAW_ERROR_G)) {
    yield 'Some poses are far from 1 g before calibration. Check the columns, and that they have the same units.';
  }
  const turned = captures.some(
    ({ mean, truth }) => truth && angleDeg(scaleReading(scaling, mean), truth) > MAX_RAW_ANGLE_DEG,
  );
  if (needsKnownPoses(calibration.model) && turned) {
    const how = determinant(matrixOf(calibration.coefficients)) < 0 ? 'mirrors the axes' : 'makes up for it';
    yield `A reading points far from its pose, and the fit ${how}. Check the order and the signs of the columns.`;
  }
  if (calibration.model === 'cubic15')
    yield '"matrix" and "offset" leave out the cubic terms. Use "calibration", or plumbline apply.';
}
