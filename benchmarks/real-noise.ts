import fs from 'node:fs';
import path from 'node:path';
import { Averager, captureNoiseMg, type AveragingPlan } from '@/lib/calibration/capture/averaging';
import { mean } from '@/lib/calibration/maths/statistics';
import { COVERAGE_95 } from '@/lib/calibration/fitting/uncertainty';
import { MG_PER_G, subtract, type Vec3 } from '@/lib/calibration/maths/vector';
import { prepareRecording } from '@/lib/recordings/prepare';
import { findStillSpans } from '@/lib/recordings/poses/still-spans';
import { openTable } from '@/lib/recordings/reading/table';
import { POSE_RECORDINGS, RECORDINGS } from './public-recordings';
import { target } from './report';

/** As many as a poll brings at 100 samples a second. */
const SAMPLES_A_POLL = 4;

/** Each with stillness limits of about three times its scatter, and a target that takes about half a second. */
export const NOISY_RECORDINGS = [
  { ...POSE_RECORDINGS[0], limits: { scatterMg: 4, driftMg: 1 }, targetMg: 0.14 },
  { ...POSE_RECORDINGS[1], limits: { scatterMg: 20, driftMg: 7 }, targetMg: 0.9 },
];

function* capturesIn(samples: Vec3[], plan: AveragingPlan): Generator<{ mean: Vec3; noiseMg: number }> {
  const averager = new Averager(plan);
  for (let at = 0; at < samples.length; at += SAMPLES_A_POLL) {
    const average = averager.add(samples.slice(at, at + SAMPLES_A_POLL));
    if (!average?.still || averager.count < average.needed) continue;
    yield { mean: average.mean, noiseMg: captureNoiseMg(average) };
    averager.restart();
  }
}

/** Captures one after another from a real sensor's still stretches: the share of differences within their 95 % interval. */
export async function heldByIntervals({
  file,
  options,
  limits,
  targetMg,
}: (typeof NOISY_RECORDINGS)[number]): Promise<{ percent: number; count: number }> {
  const table = await openTable(fs.createReadStream(path.join(RECORDINGS, file)));
  const { recording, scaling } = await prepareRecording(table, options);
  const { perG } = scaling;
  const held = findStillSpans(recording, perG).spans.flatMap(({ from, to }) => {
    const samples = Array.from({ length: to - from }, (_, row) => recording.reading(from + row));
    const captures = [...capturesIn(samples, { perG, limits, targetMg, most: 300 })];
    return captures.slice(1).flatMap((next, i) => {
      const intervalMg = COVERAGE_95 * Math.hypot(next.noiseMg, captures[i].noiseMg);
      return subtract(next.mean, captures[i].mean).map((apart) =>
        Number((MG_PER_G * Math.abs(apart)) / perG <= intervalMg),
      );
    });
  });
  return { percent: 100 * mean(held), count: held.length };
}

export async function realNoise(): Promise<void> {
  if (!fs.existsSync(RECORDINGS)) return console.log('       Skipped: set PLUMBLINE_RECORDINGS to their folder.');
  for (const recording of NOISY_RECORDINGS) {
    for (const targetMg of [0.7, 1, 1.4].map((factor) => Number((factor * recording.targetMg).toPrecision(2)))) {
      const { percent, count } = await heldByIntervals({ ...recording, targetMg });
      target(`${path.dirname(recording.file)}, to ${targetMg} mg: of ${count} differences, % held`, percent, 92, 98);
    }
  }
}
