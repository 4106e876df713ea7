import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { setupSchema, socketViewSchema } from '@/lib/station/socket/view';

export const PUT = route(
  {
    summary: 'Choose the recipe and lot for the next scans, on the whole fixture',
    needs: 'operate',
    body: setupSchema.omit({ operator: true }),
    answer: socketViewSchema,
  },
  async ({ station, caller, params, body }) => {
    const socket = withRig(station).socket(params.socket);
    await socket.changeSetup(body, caller);
    return socket.view;
  },
);
