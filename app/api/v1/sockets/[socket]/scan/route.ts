import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { socketViewSchema } from '@/lib/station/socket/view';

export const POST = route(
  {
    summary: 'Scan a serial: start a run, or resume a parked one',
    needs: 'operate',
    body: z.strictObject({ serial: z.string() }),
    answer: socketViewSchema,
  },
  async ({ station, caller, params, body }) => {
    const socket = withRig(station).socket(params.socket);
    await socket.scan(body.serial, caller);
    return socket.view;
  },
);
