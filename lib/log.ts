import pino from 'pino';
import { z } from 'zod';

const level = z.enum(['debug', 'info', 'warn', 'error', 'silent']).catch('info').parse(process.env.PLUMBLINE_LOG);

/** One JSON object a line, on standard error. */
export const log = pino(
  { level, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
  process.stderr,
);
