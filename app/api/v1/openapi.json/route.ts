import { describeApi } from '@/lib/http/openapi';
import { route, type Handler } from '@/lib/http/route';
import { ROUTES } from '../routes';

export const GET: Handler = route(
  { summary: 'This description', needs: 'anyone signed in', answer: 'application/json' },
  ({ version }) => describeApi({ ...ROUTES, '/openapi.json': { GET } }, version),
);
