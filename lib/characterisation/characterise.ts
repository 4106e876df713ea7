import { scaleReading } from '../calibration/calibration';
import { allanDeviation, bestAveragingSeconds, noiseDensityUg } from '../calibration/capture/allan';
import { captureNoiseMg, LEAST_SAMPLES, SLOW_NOISE } from '../calibration/capture/averaging';
import type { Observation } from '../calibration/fitting/equations';
import { fitModel, type Fit } from '../calibration/fitting/fit';
import { cubicOf } from '../calibration/fitting/lot-cubic';
import { NEW_DIRECTION_DEG } from '../calibration/fixtures/coverage';
import { largest, median, quantile, rms, standardDeviation } from '../calibration/maths/statistics';
import { angleDeg, AXES, centroid, distance, MG_PER_G, vec3, type Vec3 } from '../calibration/maths/vector';
import { CUBIC_ELLIPSOID, MODELS, type ModelName } from '../calibration/models';
import { sensorErrors } from '../calibration/sensor-errors';
import { isPlumblineError, PlumblineError } from '../core/errors';
import { findStillSpans, MIN_STILL_ROWS } from '../recordings/poses/still-spans';
import { prepareRecording } from '../recordings/prepare';
import type { Table } from '../recordings/reading/table';
import type { Span } from '../recordings/recording';
import { rateOf } from '../recordings/timing';
import type { Characterisation, CharacteriseOptions } from './report';

/** The still rows that are looked at, so that a very long recording takes no more memory. */
const MOST_ROWS = 1_000_000;
const LEAST_ROWS = 100;
const LONGEST_CAPTURE_S = 3;
/** Scatter over a few rows of this many times that at rest is a hand's. */
const HANDLING = 12;
const GLANCE_ROWS = 6;
const FITTED = [MODELS.sphere4, MODELS.ellipsoid7, MODELS.ellipsoid10, CUBIC_ELLIPSOID];

const scatterOf = (samples: Vec3[]): Vec3 => vec3((axis) => standardDeviation(samples.map((sample) => sample[axis])));

/** How many rows pass between the last sign of a hand and the first that is still. Null if no hand is seen before it. */
function settlingRows(at: (row: number) => Vec3, earliest: number, stillFrom: number, restG: number): number | null {
  for (let end = stillFrom; end - GLANCE_ROWS >= earliest; end--) {
    const glance = Array.from({ length: GLANCE_ROWS }, (_, i) => at(end - GLANCE_ROWS + i));
    if (largest(scatterOf(glance)) > Math.min(0.03, HANDLING * restG)) return stillFrom - end;
  }
  return null;
}

function settlingOf(
  spans: Span[],
  at: (row: number) => Vec3,
  restG: number,
  rateHz: number,
): Characterisation['settling'] {
  const seconds = spans.slice(1).flatMap(({ from, to }, i) => {
    const before = spans[i].to;
    if (distance(at(before - 1), at(from)) < 0.1) return [];
    const centre = centroid(Array.from({ length: Math.min(to - from, 200) }, (_, row) => at(from + row)));
    // A span starts with a margin, so go back to where it was last astray.
    let stillFrom = from;
    while (stillFrom > before && distance(at(stillFrom - 1), centre) < 4.5 * restG) stillFrom--;
    const rows = settlingRows(at, Math.max(0, before - GLANCE_ROWS), stillFrom, restG);
    return rows === null ? [] : [rows / rateHz];
  });
  return seconds.length
    ? { turns: seconds.length, usualSeconds: median(seconds), mostSeconds: quantile(seconds, 0.9) }
    : null;
}

function countDirections(readings: Vec3[]): number {
  const taken: Vec3[] = [];
  for (const u of readings) if (taken.every((earlier) => angleDeg(earlier, u) >= NEW_DIRECTION_DEG)) taken.push(u);
  return taken.length;
}

function errorsOf({ calibration }: Fit): Characterisation['errors'] {
  const { offsetMg, gainPercent, crossAxisPercent } = sensorErrors(calibration.coefficients);
  const worst = (values: Vec3): number => largest(values.map(Math.abs));
  return { offsetMg: worst(offsetMg), gainPercent: worst(gainPercent), crossAxisPercent: worst(crossAxisPercent) };
}

function modelsOf(observations: Observation[]): Pick<Characterisation, 'models' | 'cubic' | 'errors'> {
  const noiseMg = MG_PER_G * rms(observations.map(({ noiseG }) => noiseG));
  const fits = FITTED.flatMap((model) => {
    try {
      return [fitModel(model, false, observations, { noise: 'scatter' })].filter(({ redundancy }) => redundancy > 1);
    } catch (error) {
      if (isPlumblineError(error, 'undetermined')) return [];
      throw error;
    }
  });
  const named = (name: ModelName): Fit | undefined => fits.find(({ calibration }) => calibration.model === name);
  const linear = named('ellipsoid10');
  const cubic = named('cubic15');
  return {
    models: fits.map(({ calibration, residual, redundancy, leaveOneOut }) => ({
      model: calibration.model,
      leaveOneOutMg: leaveOneOut?.rmsMg ?? null,
      unexplainedMg: Math.sqrt(Math.max(0, (residual.rmsMg ** 2 * observations.length) / redundancy - noiseMg ** 2)),
    })),
    cubic: cubic ? cubicOf(cubic) : null,
    errors: linear ? errorsOf(linear) : null,
  };
}

/** Measures a sensor from one unit's stream of samples: some still, and then turned by hand from pose to pose. */
export async function characterise(
  table: Table,
  options: CharacteriseOptions,
  usualHz?: number,
): Promise<Characterisation> {
  const reading = { ...options, sensor: 'accelerometer', withTime: true } as const;
  const { recording, scaling, captures, rows, notes, warnings } = await prepareRecording(table, reading);
  if (rows === 'poses')
    throw new PlumblineError(
      'undetermined',
      'Noise can only be measured in a stream of samples, and these rows are poses.',
    );
  const rateHz = options.rate ?? rateOf(recording, usualHz, notes);
  const at = (row: number): Vec3 => scaleReading(scaling, recording.reading(row));
  const { spans } = findStillSpans(recording, scaling.perG);
  let room = MOST_ROWS;
  const stretches = spans.flatMap(({ from, to }) => {
    const count = Math.min(room, to - from);
    room -= count;
    return count >= MIN_STILL_ROWS ? [Array.from({ length: count }, (_, row) => at(from + row))] : [];
  });
  const stillRows = MOST_ROWS - room;
  if (stillRows < LEAST_ROWS || stretches.length === 0)
    throw new PlumblineError(
      'undetermined',
      `Only ${stillRows} rows are still, and it takes ${LEAST_ROWS}. Leave the unit lying for longer.`,
    );
  if (room === 0) notes.push(`Noise is measured on the first ${MOST_ROWS} still rows.`);

  const scatters = stretches.map(scatterOf);
  const scatterMg = vec3((axis) => MG_PER_G * median(scatters.map((one) => one[axis])));
  const stuck = scatterMg.findIndex((mg) => mg < 1e-6);
  if (stuck >= 0)
    throw new PlumblineError(
      'undetermined',
      `The ${AXES[stuck]} axis does not flicker at rest: it is stuck, or too coarse to show its noise.`,
    );
  const allan = allanDeviation(stretches, rateHz);
  const bestSeconds = bestAveragingSeconds(allan, rateHz);
  const count = Math.max(LEAST_SAMPLES, Math.round(Math.min(bestSeconds, LONGEST_CAPTURE_S) * rateHz));
  const uncertainties = stretches
    .filter(({ length }) => length >= count)
    .map((samples) => captureNoiseMg({ noiseMg: scatterMg, samples: samples.slice(0, count) }));
  const observations = captures.map(({ mean, rows: averaged }) => ({
    u: scaleReading(scaling, mean),
    noiseG: (rms(scatterMg) * Math.sqrt(1 / averaged + SLOW_NOISE.run ** 2)) / MG_PER_G,
  }));
  const fitted = modelsOf(observations);
  if (!fitted.cubic) notes.push('To measure the non-linearity too, rest the unit in 24 or more well-spread poses.');
  return {
    rateHz,
    stillSeconds: stillRows / rateHz,
    poses: captures.length,
    directions: countDirections(observations.map(({ u }) => u)),
    scatterMg,
    noiseUgPerRootHz: noiseDensityUg(allan, rateHz),
    allan,
    bestSeconds,
    capture: { seconds: count / rateHz, uncertaintyMg: median(uncertainties) },
    settling: settlingOf(spans, at, rms(scatterMg) / MG_PER_G, rateHz),
    ...fitted,
    notes,
    warnings,
  };
}
