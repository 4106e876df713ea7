import { z } from 'zod';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { LEAST_LOT_UNITS } from '@/lib/calibration/fitting/lot-cubic';
import { rms, smallest } from '@/lib/calibration/maths/statistics';
import { characterise } from '@/lib/characterisation/characterise';
import { proposeSettings } from '@/lib/characterisation/propose';
import { characteriseOptionsSchema, factsOf, modelTitle, type Characterisation } from '@/lib/characterisation/report';
import { parseOrRefuse } from '@/lib/core/errors';
import { textSchema } from '@/lib/core/names';
import { figure } from '@/lib/core/voice';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { recipeSchema } from '@/lib/recipes/problems';
import { withProposals, type Proposal } from '@/lib/recipes/proposal';
import { asJson, openRecording, requireDistinct, warn, writeOut } from '../files';
import { parseOptions, pathOption, WrongCall } from '../options';
import { readRecipe } from '../products';

const optionsSchema = characteriseOptionsSchema.extend({
  recipe: pathOption.optional(),
  also: z.array(pathOption).max(50).default([]),
  lot: textSchema(64).min(1).optional(),
  out: pathOption.optional(),
  json: z.boolean().optional(),
});

const BAR_CHARACTERS = 12;

function summary(found: Characterisation, proposals: Proposal[]): string[] {
  const leastMg = smallest(found.allan.map(({ mg }) => rms(mg)));
  const lines = [
    ...factsOf(found).map(([name, value]) => `${name.padEnd(16)} ${value}`),
    '\nAllan deviation in mg, on x, y and z. The bar is logarithmic.',
    ...found.allan.map(({ seconds, mg }) => {
      const bar = '#'.repeat(1 + Math.round(BAR_CHARACTERS * Math.log10(rms(mg) / leastMg)));
      return `${[`${figure(seconds)} s`, ...mg.map(figure)].map((cell) => cell.padStart(9)).join('')}  ${bar}`;
    }),
    '',
    ...found.models.map(
      ({ model, leaveOneOutMg, unexplainedMg }) =>
        `${modelTitle(model).padEnd(28)} leaves ${figure(unexplainedMg)} mg beyond the noise${leaveOneOutMg === null ? '' : `, and predicts a pose to ${figure(leaveOneOutMg)} mg`}`,
    ),
    ...proposals.map(({ path, value, reason }) => `\n${path} = ${JSON.stringify(value)}\n  ${reason}`),
  ];
  return lines.map((line) => `${line}\n`);
}

export async function characteriseSensor(file: string, given: unknown): Promise<void> {
  const { recipe: name, also, lot, out, json, ...options } = parseOptions(optionsSchema, given);
  if (out && !name) throw new WrongCall('--out: needs the --recipe that the settings go into.');
  if (lot && also.length < LEAST_LOT_UNITS - 1)
    throw new WrongCall(`--lot: needs ${LEAST_LOT_UNITS} units or more. Give the others with --also.`);
  const files = [file, ...also];
  for (const input of files) requireDistinct(input, out);
  const recipe = await readRecipe(name ?? DEFAULT_RECIPE);
  const usualHz = name && 'sensor' in recipe ? sensorScale(recipe.sensor).rateHz : undefined;
  const units: Characterisation[] = [];
  for (const one of files) units.push(await characterise(await openRecording(one), options, usualHz));
  const proposals = proposeSettings(recipe, units, lot);

  const [first] = units;
  for (const note of first.notes) console.error(note);
  warn(units.flatMap(({ warnings }) => warnings));
  if (usualHz && Math.abs(first.rateHz / usualHz - 1) > 0.1)
    warn([
      `The recording has ${first.rateHz} samples a second and the recipe ${usualHz}, so its scatter may not be the recipe's.`,
    ]);
  if (out)
    await writeOut(
      asJson(parseOrRefuse(recipeSchema, withProposals(recipe, proposals), 'The recipe with these settings')),
      out,
    );
  await writeOut(json ? asJson({ ...first, proposals }) : summary(first, proposals));
}
