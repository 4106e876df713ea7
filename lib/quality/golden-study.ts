import { z } from 'zod';
import { best, largest, smallest } from '../calibration/maths/statistics';
import type { Database } from '../records/database';
import { runFilterSchema, selectionSchema } from '../records/filter';
import { select } from '../records/query';
import { measurementSchema } from '../records/run';
import { withStoredSerials } from '../records/runs/find';
import { whereSql } from '../records/runs/sql';
import { GAUGE_PERCENT, gaugeSchema, gaugeStudy, leastRepeats } from './gauge';
import { usualSource } from './line';

const MAX_CHECKS = 2000;
/** What belongs to the unit. Residuals and predicted errors belong to the seating, and have no true value to repeat. */
const OF_THE_UNIT = /^(selfTest|noise|offset|gain|crossAxis|mounting|outputOffset|amplitude|mismatch|phase)\b/;

const APPRAISERS = ['operator', 'station'] as const;

export const studyQuerySchema = selectionSchema.extend({
  serial: runFilterSchema.shape.serial,
  by: z.enum(APPRAISERS).default('operator'),
});

export const studySchema = z.object({
  recipe: z.string(),
  units: z.array(z.string()),
  appraisers: z.array(z.string()),
  repeats: z.int(),
  measurements: z.array(
    gaugeSchema.extend({
      name: z.string(),
      unit: z.string(),
      tolerance: z.number().nullable(),
      /** Six of the gauge's σ, as a share of the tolerance, or where there is none, the gauge's share of all the variation. */
      percent: z.number(),
      /** By unit, appraiser and repeat. */
      values: z.array(z.array(z.array(z.number()))),
    }),
  ),
  /** By the measurement that is worst, and the AIAG manual's bounds of 10 and 30 %. */
  verdict: z.enum(['acceptable', 'marginal', 'unacceptable']),
  /** With fewer `repeats` than this, the study is too small for its verdict to be trusted. */
  leastRepeats: z.int(),
});
export type Study = z.infer<typeof studySchema>;

const checkSchema = z.object({
  serial: z.string(),
  appraiser: z.string(),
  recipe: z.string(),
  measurements: z.array(measurementSchema),
});
type Check = z.infer<typeof checkSchema>;

const distinct = (names: string[]): string[] => [...new Set(names)].sort();

/** The largest crossed design that the checks fill: every chosen appraiser has checked every chosen unit twice or more. */
function crossedDesign(checks: Check[]): { units: string[]; appraisers: string[] } {
  const counts = new Map<string, number>();
  for (const { serial, appraiser } of checks)
    counts.set(`${serial} ${appraiser}`, (counts.get(`${serial} ${appraiser}`) ?? 0) + 1);
  const repeated = (unit: string, appraiser: string): boolean => (counts.get(`${unit} ${appraiser}`) ?? 0) >= 2;
  const allUnits = distinct(checks.map(({ serial }) => serial));
  const everyone = distinct(checks.map(({ appraiser }) => appraiser));
  const designs = everyone.map((lead) => {
    const units = allUnits.filter((unit) => repeated(unit, lead));
    return { units, appraisers: everyone.filter((appraiser) => units.every((unit) => repeated(unit, appraiser))) };
  });
  return best(designs, ({ units, appraisers }) => (units.length < 2 ? 0 : units.length * appraisers.length));
}

/** A gauge R&R study from the golden checks of one recipe: the filter's, or else the latest check's. Null if they are too few. */
export async function goldenStudy(
  database: Database,
  { by, ...given }: z.infer<typeof studyQuerySchema>,
): Promise<Study | null> {
  const filter = { ...given, source: given.source ?? (await usualSource(database)) };
  const found = await select(
    database,
    checkSchema,
    `
    SELECT serial, coalesce(runs.${by}, 'not named') AS appraiser, recipes.name AS recipe, measurements
    FROM runs JOIN recipes ON recipes.id = recipe_id
    WHERE golden AND outcome IN ('pass', 'fail') AND (fit IS NOT NULL OR trim IS NOT NULL) AND ${whereSql(await withStoredSerials(database, filter))}
    ORDER BY started_at DESC LIMIT ${MAX_CHECKS}`,
  );
  const checks = found.filter(({ recipe }) => recipe === found[0].recipe);
  if (checks.length === 0) return null;
  const { units, appraisers } = crossedDesign(checks);
  if (units.length < 2) return null;

  const cells = units.map((unit) =>
    appraisers.map((who) => checks.filter(({ serial, appraiser }) => serial === unit && appraiser === who)),
  );
  const repeats = smallest(cells.flat().map((cell) => cell.length));
  const measurements = checks[0].measurements
    .filter(({ name }) => OF_THE_UNIT.test(name))
    .flatMap(({ name, unit, low, high }) => {
      const valueIn = (check: Check): number => check.measurements.find((one) => one.name === name)?.value ?? NaN;
      const data = cells.map((row) => row.map((cell) => cell.slice(0, repeats).map(valueIn)));
      if (data.flat(2).some(Number.isNaN)) return [];
      const tolerance = high === null ? null : high - (low ?? 0);
      const study = gaugeStudy(data);
      const percent = 100 * (tolerance ? (6 * study.gauge) / tolerance : study.gauge / study.total || 0);
      return { name, unit, tolerance, percent, values: data, ...study };
    });
  const worst = largest(measurements.map(({ percent }) => percent));
  const verdict = worst < GAUGE_PERCENT.good ? 'acceptable' : worst <= GAUGE_PERCENT.most ? 'marginal' : 'unacceptable';
  const design = { units, appraisers, repeats, leastRepeats: leastRepeats(units.length, appraisers.length) };
  return { recipe: checks[0].recipe, ...design, measurements, verdict };
}
