import { z } from 'zod';
import { facesDegSchema } from '@/lib/calibration/fixtures/fixture';
import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { socketViewSchema } from '@/lib/station/socket/view';

export const POST = route(
  {
    summary:
      "Start a guided survey of the socket's fixture, with or without the two reference faces. `only` adds them to its latest survey",
    needs: 'survey',
    body: z.strictObject({ faces: z.union([z.boolean(), z.literal('only')]), facesDeg: facesDegSchema.optional() }),
    answer: socketViewSchema,
  },
  async ({ station, caller, params, body }) => {
    const socket = withRig(station).socket(params.socket);
    await socket.survey(body.faces, caller, body.facesDeg);
    return socket.view;
  },
);
