import { z } from 'zod';
import { alignmentDeg, facesDegSchema, poseErrorDeg } from '@/lib/calibration/fixtures/fixture';
import { POSE_SET_NAMES } from '@/lib/calibration/fixtures/pose-sets';
import { inEnglish } from '@/lib/language/voice';
import { BUILT_IN_RECIPES } from '@/lib/recipes/built-in';
import { threeColumnsSchema } from '@/lib/recordings/report';
import { surveyRecording } from '@/lib/recordings/survey';
import { surveyCautions } from '@/lib/records/fixtures/cautions';
import { figure } from '@/lib/records/titles';
import { asJson, openRecording, requireDistinct, warn, writeOut } from '../files';
import { parseOptions, pathOption } from '../options';

const FACES_RULE = `must be a number of degrees from 0 to ${facesDegSchema.maxValue}`;

const optionsSchema = z.object({
  poses: z.enum(POSE_SET_NAMES),
  out: pathOption,
  facesDeg: z
    .string()
    .regex(/^(\d+[.,]?\d*|[.,]\d+)$/, FACES_RULE)
    .transform((text) => Number(text.replace(',', '.')))
    .refine((degrees) => facesDegSchema.safeParse(degrees).success, FACES_RULE)
    .optional(),
  columns: threeColumnsSchema.optional(),
});

export async function survey(file: string, given: unknown): Promise<void> {
  const { poses: poseSet, out, columns, facesDeg } = parseOptions(optionsSchema, given);
  requireDistinct(file, out);
  const [checks] = BUILT_IN_RECIPES.filter((recipe) => recipe.kind === 'accelerometer').flatMap(({ poses }) =>
    poses.kind === 'fixture' && poses.set === poseSet && poses.checks.length > 0 ? [poses.checks] : [],
  );
  const table = await openRecording(file);
  const result = await surveyRecording(table, { poseSet, checks, columns, facesDeg, surveyedAt: new Date() });
  await writeOut(asJson(result), out);
  warn([...table.warnings, ...surveyCautions(result).map((caution) => inEnglish(caution))]);

  const rows = result.poses.map((pose) => {
    const { pitchDeg, rollDeg } = pose.measured;
    return [
      pose.label,
      ...[pitchDeg, rollDeg, poseErrorDeg(pose), pose.uncertaintyDeg].map((angle) => angle.toFixed(3)),
    ];
  });
  for (const row of [['Pose', 'Pitch °', 'Roll °', 'Off by °', '± °'], ...rows])
    console.log(row.map((cell) => cell.padStart(10)).join(''));
  console.log(
    `Seating scatter ${figure(result.seatingDeg)}°. Alignment ± ${figure(Math.max(...alignmentDeg(result)))}°. The probe unit's fit leaves ${figure(result.probe.residualMg)} mg RMS.`,
  );
}
