import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { setupSchema, socketViewSchema } from '@/lib/station/socket/view';

export const PUT = route(
  {
    summary: 'Choose the recipe and lot for the next scans, on the whole fixture. What is left out stays as it is',
    needs: 'operate',
    body: setupSchema.omit({ operator: true }).partial(),
    answer: socketViewSchema,
  },
  async ({ station, caller, params, body }) => {
    const socket = withRig(station).socket(params.socket);
    await socket.changeSetup(body, caller);
    return socket.view;
  },
);
