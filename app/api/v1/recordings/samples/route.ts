import { route } from '@/lib/http/route';
import { openPlayback, playbackOptionsSchema, playbackSchema } from '@/lib/inspection/recording';
import { MAX_UPLOAD_BYTES } from '@/lib/recordings/limits';
import { openTable } from '@/lib/recordings/reading/table';

export const POST = route(
  {
    summary: "A recording's samples, for the inspection page to play. Nothing is stored",
    needs: 'export',
    query: playbackOptionsSchema,
    uploadBytes: MAX_UPLOAD_BYTES,
    answer: playbackSchema,
  },
  async ({ upload, query }) => openPlayback(await openTable(upload), query),
);
