import { z } from 'zod';
import { route } from '@/lib/http/route';
import { JIG_FILE_NAMES, JIG_FILES, jigFile } from '@/lib/jig/files';
import { shapeFor } from '@/lib/recipes/jig';
import { findRecipe } from '@/lib/records/recipes/find';

export const GET = route(
  {
    summary: "The recipe's jig: assembled, its parts for printing, or a drawing",
    needs: 'read',
    query: z.strictObject({ file: z.enum(JIG_FILE_NAMES) }),
    answer: 'application/octet-stream',
  },
  async ({ database, recipeView, params, query: { file } }) => {
    const { name, definition } = await findRecipe(database, params.name, recipeView);
    return new Response(Buffer.from(await jigFile(shapeFor(definition), file, name)), {
      headers: { 'content-type': JIG_FILES[file], 'content-disposition': `attachment; filename="${name}-jig.${file}"` },
    });
  },
);
