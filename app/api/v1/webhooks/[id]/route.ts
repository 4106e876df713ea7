import { idOf } from '@/lib/http/request';
import { doneSchema, route } from '@/lib/http/route';
import { removeWebhook } from '@/lib/webhooks/webhooks';

export const DELETE = route(
  { summary: 'Remove a webhook', needs: 'administer', answer: doneSchema },
  ({ database, caller, params }) => removeWebhook(database, caller, idOf(params.id)).then(() => ({})),
);
