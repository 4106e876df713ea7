import { route } from '@/lib/http/route';
import { MAX_UPLOAD_BYTES } from '@/lib/recordings/limits';
import { previewSchema, previewTable } from '@/lib/recordings/preview';
import { openTable } from '@/lib/recordings/reading/table';

export const POST = route(
  {
    summary: "A recording's columns, and which seem to be x, y and z. The start of a text file is enough",
    needs: 'export',
    uploadBytes: MAX_UPLOAD_BYTES,
    answer: previewSchema,
  },
  async ({ upload }) => previewTable(await openTable(upload)),
);
