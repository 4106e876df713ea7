import { z } from 'zod';
import { ERROR_CODES } from '../core/errors';
import { phraseSchema } from '../core/phrase';

/** How every route refuses. */
export const errorSchema = z.object({
  error: z.object({ code: z.enum(ERROR_CODES), message: z.string(), phrase: phraseSchema }),
});
