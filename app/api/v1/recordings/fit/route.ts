import { route } from '@/lib/http/route';
import { compareModels, comparisonSchema } from '@/lib/recordings/compare';
import { prepareRecording } from '@/lib/recordings/fit';
import { MAX_UPLOAD_BYTES } from '@/lib/recordings/limits';
import { fitOptionsSchema } from '@/lib/recordings/report';
import { openTable } from '@/lib/recordings/table';

export const POST = route(
  {
    summary: 'Fit a recording, and compare every model on it. Nothing is stored',
    needs: 'export',
    query: fitOptionsSchema,
    uploadBytes: MAX_UPLOAD_BYTES,
    answer: comparisonSchema,
  },
  async ({ upload, query }) => compareModels(await prepareRecording(await openTable(upload), query)),
);
