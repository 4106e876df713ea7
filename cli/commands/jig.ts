import { z } from 'zod';
import { largest } from '@/lib/calibration/maths/statistics';
import { length, vec3Schema, type Vec3 } from '@/lib/calibration/maths/vector';
import { parseOrRefuse } from '@/lib/core/errors';
import { jigFile, type JigFile } from '@/lib/jig/files';
import { jigSchema } from '@/lib/jig/settings';
import { PART_NAMES } from '@/lib/jig/solids';
import { shapeFor } from '@/lib/recipes/jig';
import { writeOut } from '../files';
import { parseOptions, pathOption, WrongCall } from '../options';
import { readRecipe } from '../products';

const numbers = (separator: RegExp, example: string): z.ZodType<Vec3> =>
  z
    .string()
    .transform((text) => text.split(separator).map((part) => (part.trim() ? Number(part) : NaN)))
    .refine((parts) => vec3Schema.safeParse(parts).success, `must be three numbers of millimetres, such as ${example}`)
    .pipe(vec3Schema);

const optionsSchema = z.object({
  recipe: pathOption,
  size: numbers(/[x×]/i, '40x25x10').optional(),
  connector: numbers(/,/, '-20,5,-2').optional(),
  part: z.enum(PART_NAMES).optional(),
  out: pathOption.regex(/\.(stl|3mf|pdf)$/i, 'must end in .stl, .3mf or .pdf'),
});

export async function jig(given: unknown): Promise<void> {
  const { recipe: name, size, connector, part, out } = parseOptions(optionsSchema, given);
  const kind = out.slice(-3).toLowerCase();
  if (part && kind !== 'stl') throw new WrongCall('--part: goes with a file that ends in .stl.');
  if (connector && !size) throw new WrongCall('--connector: goes with --size.');
  const settings = size && parseOrRefuse(jigSchema, { sizeMm: size, connectorMm: connector }, 'The unit');
  const recipe = await readRecipe(name);
  const shape = shapeFor(recipe, settings);
  await writeOut([await jigFile(shape, (part ? `${part}.stl` : kind) as JigFile, recipe.name)], out);
  const acrossMm = 2 * largest(shape.faces.flatMap(({ corners }) => corners.map(length)));
  console.log(
    `The jig has ${shape.faces.length} faces, and is at most ${Math.ceil(acrossMm)} mm across. It is in ${out}.`,
  );
}
