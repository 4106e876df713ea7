import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { socketViewSchema } from '@/lib/station/socket/view';

export const GET = route(
  { summary: "The state of this station's sockets", needs: 'operate', answer: z.array(socketViewSchema) },
  ({ station }) => withRig(station).sockets.map(({ view }) => view),
);
