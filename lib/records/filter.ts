import { z } from 'zod';
import { textSchema } from '../core/names';
import { OUTCOMES } from './run';
import { serialListSchema } from './serial-list';

/** With no zone, it is the station's local time. */
const instant = z
  .union([z.iso.datetime({ offset: true, local: true }), z.iso.date()], {
    error: 'must be a date or a time, such as 2026-03-01 or 2026-03-01T06:00:00Z',
  })
  .refine((text) => /^(19[7-9]|2\d\d)\d-/.test(text), 'must lie between the years 1970 and 2999')
  .transform((text) => new Date(text.includes('T') ? text : `${text}T00:00`).toISOString());
const name = textSchema(64).optional();

const causes = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => [given].flat().flatMap((text) => text.split(',')))
  .pipe(z.array(textSchema(64)).max(100));

/** Which runs a list, a chart or an export is about. The same names serve in a URL and on the command line. */
export const runFilterSchema = z.object({
  run: z.uuid().optional(),
  serial: serialListSchema.optional(),
  from: instant.optional(),
  to: instant.optional(),
  recipe: name,
  recipeVersion: z.coerce.number().pipe(z.int32()).optional(),
  lot: name,
  station: name,
  socket: name,
  fixture: name,
  operator: name,
  outcome: z.enum(OUTCOMES).optional(),
  cause: name,
  exceptCause: causes.optional(),
  /** Each of these leaves golden checks out, as the line's figures do. A completed run has passed or failed. */
  only: z.enum(['production', 'unfinished', 'finished', 'completed']).optional(),
  /** The runs of units whose latest completed attempt ended so, whenever that was. */
  latest: z.enum(['pass', 'fail']).optional(),
  /** Each unit's first completed attempt alone, as yield counts them. */
  attempt: z.literal('first').optional(),
  /** The runs whose measurement of this name lies between the two bounds, which are inclusive. */
  measured: name,
  least: z.coerce.number().optional(),
  most: z.coerce.number().optional(),
  source: z.enum(['real', 'simulated']).optional(),
});
export type RunFilter = z.infer<typeof runFilterSchema>;

/** For figures over many runs, which no single run's outcome or value may narrow. */
export const selectionSchema = runFilterSchema
  .omit({
    run: true,
    serial: true,
    outcome: true,
    cause: true,
    exceptCause: true,
    only: true,
    latest: true,
    attempt: true,
    measured: true,
    least: true,
    most: true,
  })
  .extend({
    /** A finding's filter says so, and may be passed on as it is. These figures leave golden checks out anyway. */
    only: z
      .literal('production')
      .transform(() => undefined)
      .optional(),
  });
export type Selection = Omit<z.infer<typeof selectionSchema>, 'only'>;

export const isReversed = ({ from, to }: Selection): boolean => from !== undefined && to !== undefined && to <= from;
