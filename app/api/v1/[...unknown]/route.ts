import { PlumblineError } from '@/lib/core/errors';
import { route } from '@/lib/http/route';

const unknown = route({ summary: 'No such route', needs: 'anyone signed in', answer: 'application/json' }, () => {
  throw new PlumblineError('not-found', 'There is no such route. /api/v1/openapi.json lists them.');
});

export { unknown as DELETE, unknown as GET, unknown as PATCH, unknown as POST, unknown as PUT };
