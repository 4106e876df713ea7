import { z } from 'zod';
import { route } from '@/lib/http/route';
import { addWebhook, listWebhooks, newWebhookSchema, webhookSchema } from '@/lib/webhooks/webhooks';

export const GET = route(
  { summary: 'Every webhook, and how many runs wait for it', needs: 'administer', answer: z.array(webhookSchema) },
  ({ database, caller }) => listWebhooks(database, caller),
);

export const POST = route(
  {
    summary: 'Add a webhook. Its signing secret is given this once',
    needs: 'administer',
    body: newWebhookSchema,
    answer: z.object({ id: z.int(), secret: z.string() }),
  },
  ({ database, caller, body }) => addWebhook(database, caller, body),
);
