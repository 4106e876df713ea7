import { z } from 'zod';
import { route } from '@/lib/http/route';
import { matchSchema, search, searchQuerySchema } from '@/lib/quality/search';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary: 'Serials, lots, stations and recipes, by part of their name',
    needs: 'read',
    query: searchQuerySchema,
    answer: z.object({ matches: z.array(matchSchema) }),
  },
  async ({ database, caller, recipeView, query }) => ({
    matches: await search(database, confined(caller, query), recipeView),
  }),
);
