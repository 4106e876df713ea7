import { z } from 'zod';
import { addToken, listTokens, newTokenSchema, tokenSchema } from '@/lib/access/tokens';
import { route } from '@/lib/http/route';

export const GET = route(
  { summary: 'Every API token', needs: 'administer', answer: z.array(tokenSchema) },
  ({ database, caller }) => listTokens(database, caller),
);

export const POST = route(
  {
    summary: 'Make an API token. Its secret is given this once',
    needs: 'administer',
    body: newTokenSchema,
    answer: tokenSchema.extend({ secret: z.string() }),
  },
  ({ database, caller, body }) => addToken(database, caller, body),
);
