import { z } from 'zod';
import { confined } from '@/lib/access/confine';
import { route } from '@/lib/http/route';
import { matchSchema, search, searchQuerySchema } from '@/lib/quality/search';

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
