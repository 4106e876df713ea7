import { route } from '@/lib/http/route';
import { compareModels, comparisonSchema } from '@/lib/recordings/compare';
import { uploadedTables } from '@/lib/recordings/reading/files';
import { MAX_UPLOAD_BYTES } from '@/lib/recordings/limits';
import { fitOptionsSchema } from '@/lib/recordings/options';
import { prepareRecording } from '@/lib/recordings/prepare';

export const POST = route(
  {
    summary:
      'Fit a recording, which is one file or a multipart form of several, and compare every model. Nothing is stored',
    needs: 'export',
    query: fitOptionsSchema,
    uploadBytes: MAX_UPLOAD_BYTES,
    answer: comparisonSchema,
  },
  async ({ request, upload, query }) => {
    const tables = await uploadedTables(upload, request.headers.get('content-type'));
    return compareModels(await prepareRecording(tables, { ...query, withGyro: true }));
  },
);
