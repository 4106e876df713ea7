import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { commandSchema, socketViewSchema } from '@/lib/station/socket/view';

export const POST = route(
  {
    summary: 'Abort, redo a pose, park, or confirm a lock',
    needs: 'operate',
    body: commandSchema,
    answer: socketViewSchema,
  },
  ({ station, caller, params, body }) => {
    const socket = withRig(station).socket(params.socket);
    socket.command(body, caller);
    return socket.view;
  },
);
