import { z } from 'zod';
import { phraseSchema } from '@/lib/core/phrase';
import { inEnglish } from '@/lib/core/voice';
import { route } from '@/lib/http/route';
import { warningOn } from '@/lib/recipes/proof';
import { findRecipe } from '@/lib/records/recipes/find';
import { findProof } from '@/lib/records/recipes/proof';

export const GET = route(
  {
    summary: "Whether a release covers the recipe's sensor, mounting, frame, store and layout",
    needs: 'read',
    answer: z.object({
      unproved: z.boolean(),
      changed: z.array(z.string()).describe('The settings that differ from the last release.'),
      warning: z.string().nullable().describe('Null unless it locks units all the same.'),
      warningPhrase: phraseSchema.nullable(),
    }),
  },
  async ({ database, recipeView, params }) => {
    const proof = await findProof(database.pool, await findRecipe(database, params.name, recipeView));
    const warningPhrase = warningOn(proof, recipeView === 'real');
    return { ...proof, warning: warningPhrase && inEnglish(warningPhrase), warningPhrase };
  },
);
