import { characterise } from '@/lib/characterisation/characterise';
import { characterisationSchema, characteriseOptionsSchema } from '@/lib/characterisation/report';
import { route } from '@/lib/http/route';
import { MAX_UPLOAD_BYTES } from '@/lib/recordings/limits';
import { openTable } from '@/lib/recordings/reading/table';

export const POST = route(
  {
    summary: "Measure a sensor's noise, settling and non-linearity from a stream of samples. Nothing is stored",
    needs: 'export',
    query: characteriseOptionsSchema,
    uploadBytes: MAX_UPLOAD_BYTES,
    answer: characterisationSchema,
  },
  async ({ upload, query }) => characterise(await openTable(upload), query),
);
