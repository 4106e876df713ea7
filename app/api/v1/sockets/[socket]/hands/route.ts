import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withHands } from '@/lib/services';
import { HAND_ACTIONS, socketViewSchema } from '@/lib/station/socket/view';

export const POST = route(
  {
    summary: "On the simulated rig, do what the operator's hands would",
    needs: 'operate',
    body: z.strictObject({ action: z.enum(HAND_ACTIONS) }),
    answer: socketViewSchema,
  },
  async ({ station, caller, params, body }) => {
    const simulated = withHands(station);
    await simulated.act(params.socket, body.action, caller);
    return simulated.socket(params.socket).view;
  },
);
