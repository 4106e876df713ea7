import { z } from 'zod';
import { rigSchema } from '@/hardware/rig';
import { route } from '@/lib/http/route';
import { saveRig } from '@/lib/setup/save-rig';

export const PUT = route(
  {
    summary: 'Write a rig file into the data folder, for the next start',
    needs: 'configure',
    body: rigSchema
      .refine(({ plugins }) => !plugins, {
        path: ['plugins'],
        error: 'cannot be set from here, because they are code. Edit the rig file itself',
      })
      .refine(({ sockets }) => sockets.every(({ tools }) => !tools), {
        path: ['sockets'],
        error: 'cannot be given tools from here, because those are programs. Edit the rig file itself',
      }),
    answer: z.object({ file: z.string() }),
  },
  async ({ database, caller, dataFolder, body }) => ({ file: await saveRig(database, caller, dataFolder, body) }),
);
