import { z } from 'zod';
import { inEnglish } from '@/lib/core/voice';
import { route } from '@/lib/http/route';
import { expandRecipe } from '@/lib/recipes/expand';
import { limitWarningTexts } from '@/lib/recipes/limit-warnings';
import { recipeSchema } from '@/lib/recipes/problems';
import { warningOn } from '@/lib/recipes/proof';
import { listRecipes, recipeVersionSchema } from '@/lib/records/recipes/find';
import { findProof } from '@/lib/records/recipes/proof';
import { saveRecipe } from '@/lib/records/recipes/save';
import { sourcesIn } from '@/lib/records/sensors/find';

export const GET = route(
  { summary: 'The latest version of each recipe', needs: 'read', answer: z.array(recipeVersionSchema) },
  ({ database, recipeView }) => listRecipes(database, recipeView),
);

export const POST = route(
  {
    summary: "Add a recipe, or a new version of one. It may give `extends`, and its sensor's description by name",
    needs: 'configure',
    query: z.object({
      ifBlockChanges: z
        .enum(['warn', 'pilot'])
        .default('warn')
        .describe(
          "For a change to a released recipe's sensor, mounting, frame, store or layout: go on locking and warn, or make it a pilot again.",
        ),
      baseVersion: z.coerce
        .number()
        .int()
        .min(0)
        .optional()
        .describe(
          'The version that was edited. The answer is 409 unless it is the latest. With 0, the name must be new.',
        ),
    }),
    expand: (given, { database, recipeView }) => expandRecipe(given, sourcesIn(database, recipeView)),
    body: recipeSchema,
    answer: recipeVersionSchema.extend({
      warnings: z
        .array(z.string())
        .describe('Limits that cannot fail, or cannot pass, and a block that is locked though no release covers it.'),
    }),
  },
  async ({ database, caller, recipeView, query, body }) => {
    const base = query.baseVersion === undefined ? undefined : { version: query.baseVersion, view: recipeView };
    const saved = await saveRecipe(database, caller, body, query.ifBlockChanges, base);
    const unproved = warningOn(await findProof(database.pool, saved), recipeView === 'real');
    return { ...saved, warnings: [...limitWarningTexts(body), ...(unproved ? [inEnglish(unproved)] : [])] };
  },
);
