import { z } from 'zod';
import { alignmentDeg, facesDegSchema, poseErrorDeg } from '@/lib/calibration/fixtures/fixture';
import { POSE_SET_NAMES } from '@/lib/calibration/fixtures/pose-sets';
import type { SurveyOptions } from '@/lib/calibration/fixtures/survey';
import { PlumblineError } from '@/lib/core/errors';
import { counted, figure, inEnglish } from '@/lib/core/voice';
import { usualChecksOf } from '@/lib/recipes/built-in';
import { threeColumnsSchema } from '@/lib/recordings/options';
import { surveyRecording } from '@/lib/recordings/survey';
import { surveyCautions } from '@/lib/records/fixtures/cautions';
import { asJson, openRecording, requireDistinct, warn, writeOut } from '../files';
import { parseOptions, pathOption } from '../options';
import { readRecipe } from '../products';

const FACES_RULE = `must be a number of degrees from 0 to ${facesDegSchema.maxValue}`;

const optionsSchema = z
  .object({
    poses: z.enum(POSE_SET_NAMES).optional(),
    recipe: pathOption.optional(),
    out: pathOption,
    facesDeg: z
      .string()
      .regex(/^(\d+[.,]?\d*|[.,]\d+)$/, FACES_RULE)
      .transform((text) => Number(text.replace(',', '.')))
      .refine((degrees) => facesDegSchema.safeParse(degrees).success, FACES_RULE)
      .optional(),
    columns: threeColumnsSchema.optional(),
  })
  .refine(({ poses, recipe }) => !poses !== !recipe, { path: ['poses'], error: 'give either this or --recipe' });

async function posesOf({
  poses: set,
  recipe: given = '',
}: z.infer<typeof optionsSchema>): Promise<Pick<SurveyOptions, 'poseSet' | 'angles' | 'checks'>> {
  if (set) return { poseSet: set, checks: usualChecksOf(set) };
  const recipe = await readRecipe(given);
  if (recipe.kind !== 'accelerometer' || recipe.poses.kind !== 'fixture')
    throw new PlumblineError('bad-input', `The recipe ${given} has no poses on a fixture.`);
  return { poseSet: recipe.poses.set, angles: recipe.poses.angles, checks: recipe.poses.checks };
}

export async function survey(file: string, given: unknown): Promise<void> {
  const options = parseOptions(optionsSchema, given);
  const { out, columns, facesDeg } = options;
  requireDistinct(file, out);
  const poses = await posesOf(options);
  const table = await openRecording(file);
  const result = await surveyRecording(table, { ...poses, columns, facesDeg, surveyedAt: new Date() });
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
  const { learned, probe, seatingDeg } = result;
  const origin = learned
    ? `Learned from ${learned.serials.length} units, leaving out ${counted(learned.unitsLeftOut, 'unit')} and ${counted(learned.seatingsLeftOut, 'seating')}.`
    : `The probe unit's fit leaves ${figure(probe.residualMg)} mg RMS.`;
  console.log(
    `Seating scatter ${figure(seatingDeg)}°. Alignment ± ${figure(Math.max(...alignmentDeg(result)))}°. ${origin}`,
  );
}
