import fs from 'node:fs';
import path from 'node:path';
import { errorSize } from '@/lib/calibration/fitting/fit';
import { largest, median, rms } from '@/lib/calibration/maths/statistics';
import {
  add,
  angleDeg,
  distance,
  IDENTITY,
  invert,
  length,
  RAD_PER_DEG,
  rotation,
  scale,
  transform,
  vec3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import { ROOT } from '@/lib/installation';
import { fitRecording } from '@/lib/recordings/fit';
import type { RecordingOptions } from '@/lib/recordings/options';
import type { FitReport } from '@/lib/recordings/report';
import { openTable } from '@/lib/recordings/reading/table';
import { target } from './report';

export const RECORDINGS = process.env.PLUMBLINE_RECORDINGS ?? path.join(ROOT, '..', 'shared', 'recordings');

/** Each with what an independent fit leaves on its `poses.csv`, in mg RMS. */
export const POSE_RECORDINGS: { file: string; options: RecordingOptions; referenceMg: number }[] = [
  { file: 'xsens-multipose/xsens_acc.mat', options: { columns: ['2', '3', '4'] }, referenceMg: 0.1 },
  { file: 'mpu9150-unit0/imu0.log', options: { columns: ['1', '2', '3'] }, referenceMg: 0.18 },
  { file: 'ck-bursts/acc_log.csv', options: {}, referenceMg: 1.03 },
  { file: 'imucal-sixpos-counts/annotated_session.csv', options: {}, referenceMg: 2.306 },
];
export const SWEEP = { file: 'thermal-chamber/imu_raw_data.csv', referenceMg: [0.76, 1.77, 4.87], hysteresisMg: -13.9 };

export const TURNS = {
  file: POSE_RECORDINGS[1].file,
  options: { ...POSE_RECORDINGS[1].options, gyroColumns: ['4', '5', '6'], rate: 100 },
  mostDeg: 0.1,
};
/** With the counts for 1 °/s that imucal publishes. */
export const WHOLE_TURNS = {
  file: POSE_RECORDINGS[3].file,
  options: { rate: 204.8 },
  counts: [16.678, 16.188, 16.253],
};

export const scaleErrorsPercent = ({ gyro }: FitReport): number[] =>
  invert(gyro?.matrix ?? IDENTITY).map(
    (row, axis) => 100 * ((length(row) * RAD_PER_DEG) / WHOLE_TURNS.counts[axis] - 1),
  );

/** How far the calibrated gyroscope misses each next pose. The poses are the independent ones, each taken at its middle. */
export function missesDeg({ matrix, offset, gyro }: FitReport): number[] {
  const text = fs.readFileSync(path.join(RECORDINGS, TURNS.file), 'utf8');
  const rows = text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const poses = posesOf(TURNS.file);
  const middles = poses.map((pose) => {
    const near = rows.flatMap((row, i) =>
      distance(
        vec3((axis) => row[axis]),
        pose,
      ) < 0.15
        ? [i]
        : [],
    );
    return median(near);
  });
  const gravityOf = (reading: Vec3): Vec3 => add(transform(matrix, reading), offset);
  return poses.slice(1).map((pose, i) => {
    const carried = rows.slice(middles[i], middles[i + 1]).reduce<Vec3>((gravity, row) => {
      const rate = add(
        transform(
          gyro?.matrix ?? IDENTITY,
          vec3((axis) => row[3 + axis]),
        ),
        gyro?.offset ?? [0, 0, 0],
      );
      return transform(rotation(scale(rate, -1 / TURNS.options.rate)), gravity);
    }, gravityOf(poses[i]));
    return angleDeg(carried, gravityOf(pose));
  });
}

export const fitPublic = async (file: string, options: RecordingOptions): Promise<FitReport> =>
  fitRecording(await openTable(fs.createReadStream(path.join(RECORDINGS, file))), options);

/** The pose means that were found independently. */
export function posesOf(file: string): Vec3[] {
  const rows = fs
    .readFileSync(path.join(RECORDINGS, path.dirname(file), 'poses.csv'), 'utf8')
    .trim()
    .split('\n');
  return rows.slice(1).map((row) => vec3((axis) => Number(row.split(',')[axis])));
}

/** What a fit of the raw stream leaves on those. */
export function leftOnPosesMg(file: string, { matrix, offset }: FitReport): number {
  return errorSize(posesOf(file).map((reading) => length(add(transform(matrix, reading), offset)) - 1)).rmsMg;
}

export async function publicRecordings(): Promise<void> {
  if (!fs.existsSync(RECORDINGS)) return console.log('       Skipped: set PLUMBLINE_RECORDINGS to their folder.');
  const near = (what: string, value: number, reference: number): void =>
    target(what, value, Number((0.85 * reference).toPrecision(3)), Number((1.15 * reference).toPrecision(3)));
  for (const { file, options, referenceMg } of POSE_RECORDINGS) {
    const report = await fitPublic(file, options);
    near(
      `${path.dirname(file)}, ${report.model} on ${report.poses} poses, mg RMS`,
      leftOnPosesMg(file, report),
      referenceMg,
    );
  }
  target(
    'mpu9150-unit0, each next pose by the gyroscope, ° RMS',
    rms(missesDeg(await fitPublic(TURNS.file, TURNS.options))),
    null,
    TURNS.mostDeg,
  );
  const offs = scaleErrorsPercent(await fitPublic(WHOLE_TURNS.file, WHOLE_TURNS.options));
  target(
    "imucal-sixpos-counts, the gyroscope's worst scale against imucal's, %",
    largest(offs.map(Math.abs)),
    null,
    0.3,
  );
  const { sweep } = await fitPublic(SWEEP.file, { thermal: 'quadratic' });
  SWEEP.referenceMg.forEach((reference, axis) =>
    near(`thermal-chamber, drift left on ${'xyz'[axis]}, mg RMS`, sweep?.afterRmsMg[axis] ?? NaN, reference),
  );
  near('thermal-chamber, hysteresis on z, mg', -(sweep?.hysteresis?.mg[2] ?? NaN), -SWEEP.hysteresisMg);
}
