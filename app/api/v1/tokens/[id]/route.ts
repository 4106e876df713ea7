import { revokeToken, tokenSchema } from '@/lib/access/tokens';
import { idOf } from '@/lib/http/request';
import { route } from '@/lib/http/route';

export const DELETE = route(
  { summary: 'Revoke an API token', needs: 'administer', answer: tokenSchema },
  ({ database, caller, params }) => revokeToken(database, caller, idOf(params.id)),
);
