import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';
import { socketViewSchema } from '@/lib/station/socket/view';

export const POST = route(
  {
    summary: "Scan as the screen does: a socket's barcode, or a unit for the socket that was chosen or just filled",
    needs: 'operate',
    body: z.strictObject({ text: z.string() }),
    answer: socketViewSchema,
  },
  async ({ station, caller, body }) => (await withRig(station).scans.scan(body.text, caller)).view,
);
