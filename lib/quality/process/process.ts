import { z } from 'zod';
import type { Database } from '../../records/database';
import type { RunFilter } from '../../records/filter';
import { select } from '../../records/query';
import { binSchema, capabilityOf, capabilitySchema, histogram } from './capability';
import { brokenRules, controlLimits, controlLimitsSchema } from './control-chart';
import { production } from '../yield';

/** More runs than this change no figure that matters, and would only make the page slow. */
export const MAX_RUNS = 10_000;
export const CHART_POINTS = 200;

const limitFields = { name: z.string(), unit: z.string(), low: z.number().nullable(), high: z.number().nullable() };
const seriesSchema = z.object({
  ...limitFields,
  limitsChanged: z.boolean(),
  values: z.array(z.number()),
  ids: z.array(z.string()),
});

const summarySchema = capabilitySchema.extend({
  ...limitFields,
  /** The runs were not all judged by the same limits. The latest are used. */
  limitsChanged: z.boolean(),
  /** How many of the charted points complete a Western Electric rule. */
  signals: z.int(),
});

const pointSchema = z.object({
  runId: z.string(),
  serial: z.string(),
  value: z.number(),
  range: z.number().nullable(),
  rule: z.int(),
});

export const processSchema = z.object({
  measurements: z.array(summarySchema),
  /** The charts of one measurement. */
  detail: summarySchema
    .extend({ bins: z.array(binSchema), control: controlLimitsSchema, points: z.array(pointSchema) })
    .nullable(),
});
export type Process = z.infer<typeof processSchema>;

/** Capability and control of every measurement, over the latest completed runs in the filter. */
export async function processOf(database: Database, filter: RunFilter, wanted: string | undefined): Promise<Process> {
  const series = await select(
    database,
    seriesSchema,
    `
    WITH latest AS (
      SELECT id, started_at, measurements, row_number() OVER (ORDER BY started_at DESC, id DESC) AS age FROM runs
      WHERE outcome IN ('pass', 'fail') AND ${production(filter)} ORDER BY started_at DESC, id DESC LIMIT ${MAX_RUNS}
    )
    SELECT name, max(unit) AS unit,
      (array_agg(low ORDER BY age))[1] AS low, (array_agg(high ORDER BY age))[1] AS high,
      coalesce(min(low) <> max(low) OR min(high) <> max(high), false) AS "limitsChanged",
      to_json(array_agg(value ORDER BY age DESC)) AS values,
      (array_agg(id ORDER BY age))[1:${CHART_POINTS}]::text[] AS ids
    FROM latest, ROWS FROM (jsonb_to_recordset(measurements) AS (name text, value float8, unit text, low float8, high float8))
      WITH ORDINALITY AS measurement (name, value, unit, low, high, place)
    WHERE value IS NOT NULL GROUP BY name ORDER BY min(place), name`,
  );

  const charted = series.map(({ values, ids, ...limits }) => {
    const control = controlLimits(values);
    const first = values.length - ids.length;
    // Earlier points may be part of a run that a charted one completes.
    const rules = brokenRules(values.slice(Math.max(0, first - 7)), control).slice(-ids.length);
    const summary = { ...limits, ...capabilityOf(values, limits), signals: rules.filter(Boolean).length };
    return { summary, values, ids, control, first, rules };
  });
  const measurements = charted.map(({ summary }) => summary);
  const chosen =
    charted.find(({ summary }) => summary.name === wanted) ??
    charted.find(({ summary }) => summary.name === 'offset.x') ??
    charted[0];
  if (!chosen) return { measurements, detail: null };

  const { summary, values, ids, control, first, rules } = chosen;
  const runs = await database.prisma.run.findMany({ where: { id: { in: ids } }, select: { id: true, serial: true } });
  const serials = new Map(runs.map(({ id, serial }) => [id, serial]));
  const points = ids.toReversed().map((runId, i) => {
    const value = values[first + i];
    return {
      runId,
      serial: serials.get(runId) ?? '',
      value,
      range: first + i > 0 ? Math.abs(value - values[first + i - 1]) : null,
      rule: rules[i],
    };
  });
  return { measurements, detail: { ...summary, bins: histogram(values), control, points } };
}
