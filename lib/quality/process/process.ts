import { z } from 'zod';
import type { Database } from '../../records/database';
import type { Selection } from '../../records/filter';
import { whereSql } from '../../records/runs/sql';
import { COMPLETED, latestFacts, seriesOf, type RunFact } from '../summaries/facts';
import { binSchema, capabilityOf, capabilitySchema, histogram } from './capability';
import { brokenRules, controlLimits, controlLimitsSchema } from './control-chart';
import { distributionOf, DISTRIBUTIONS, type Distribution } from './distribution';

/** More runs than this change no figure that matters, and would only make the page slow. */
export const MAX_RUNS = 10_000;
export const CHART_POINTS = 200;

/** A phase needs this many runs for limits of its own. */
const LEAST_IN_PHASE = 10;
const MOST_IN_PHASE = 500;
/** These are worked out and not measured, so they have no capability and no control limits. */
const PREDICTED = /^(worstError|gyroError)$/;
/** These belong to the seating, so each fixture has limits of its own. A new lot, survey or recipe begins a phase for all. */
const OF_THE_SEAT = /^(check\d|fit|sweep|front|right|gyroTurn|fieldError)/;

const summarySchema = capabilitySchema.extend({
  name: z.string(),
  unit: z.string(),
  low: z.number().nullable(),
  high: z.number().nullable(),
  /** The runs were not all judged by the same limits. The latest are used. */
  limitsChanged: z.boolean(),
  /** What Cpk, Ppk and the control limits assume. Null for a figure that is not measured. */
  distribution: z.enum(DISTRIBUTIONS).nullable(),
  /** Where the distribution is not normal: the mean, the overall σ and the limit on its scale, which give Ppk. */
  scaled: z.object({ mean: z.number(), sigmaOverall: z.number().nullable(), high: z.number().nullable() }).nullable(),
  /** How many of the charted points complete a Western Electric rule. */
  signals: z.int(),
});

const pointSchema = z.object({
  runId: z.string(),
  serial: z.string(),
  at: z.iso.datetime(),
  value: z.number(),
  range: z.number().nullable(),
  rule: z.int(),
  /** Those of its phase; null while that has too few runs. */
  control: controlLimitsSchema.nullable(),
  /** What changed with this run, so that it begins a phase. */
  begins: z.enum(['recipe', 'survey', 'lot']).nullable(),
});

export const processSchema = z.object({
  measurements: z.array(summarySchema),
  /** Where the selection has too many runs, the start of the earliest that was taken. */
  from: z.iso.datetime().nullable(),
  /** The charts of one measurement. `control` is that of the latest phase. */
  detail: summarySchema
    .extend({ bins: z.array(binSchema), control: controlLimitsSchema, points: z.array(pointSchema) })
    .nullable(),
});
export type Process = z.infer<typeof processSchema>;

const WANTED = ['id', 'startedMs', 'recipeId', 'fixture', 'surveyId', 'lot', 'measured'] as const;
type Fact = Pick<RunFact, (typeof WANTED)[number] | 'shape'>;
type Judged = Pick<z.infer<typeof pointSchema>, 'range' | 'rule' | 'control'>;

/** Each charted point against the limits of its own phase, by its place in the series. */
function judgePoints(
  values: number[],
  phaseOf: (place: number) => unknown,
  { to, from }: Distribution,
): Map<number, Judged> {
  const first = Math.max(0, values.length - CHART_POINTS);
  const phases = new Map<unknown, number[]>();
  for (let place = values.length - 1; place >= Math.max(0, first - 4 * MOST_IN_PHASE); place--) {
    const places = phases.get(phaseOf(place));
    if (!places && place >= first) phases.set(phaseOf(place), [place]);
    else if (places && places.length < MOST_IN_PHASE) places.push(place);
  }
  const judged = new Map<number, Judged>();
  for (const places of [...phases.values()].map((latestFirst) => latestFirst.reverse())) {
    const own = places.map((place) => values[place]);
    const scaled = controlLimits(own.map(to));
    // Earlier points may be part of a run that a charted one completes.
    const start = Math.max(0, places.findIndex((place) => place >= first) - 7);
    const rules = brokenRules(own.slice(start).map(to), scaled);
    const hasLimits = own.length >= LEAST_IN_PHASE;
    const control = {
      ...controlLimits(own),
      centre: from(scaled.centre),
      lower: from(scaled.lower),
      upper: from(scaled.upper),
    };
    places.forEach((place, i) => {
      const range = i > 0 ? Math.abs(own[i] - own[i - 1]) : null;
      if (place >= first)
        judged.set(place, { range, rule: hasLimits ? rules[i - start] : 0, control: hasLimits ? control : null });
    });
  }
  return judged;
}

/** Where each run is the first of a recipe's version, of a fixture's new survey, or of a lot. */
function beginnings(facts: Fact[]): z.infer<typeof pointSchema>['begins'][] {
  const seen = new Set<string>();
  const isNew = (...key: unknown[]): boolean => seen.size < seen.add(key.join()).size;
  return facts.map(({ recipeId, fixture, surveyId, lot }, i) => {
    const survey = !isNew('fixture', fixture) && !seen.has(['survey', fixture, surveyId].join());
    isNew('survey', fixture, surveyId);
    const [recipe, newLot] = [isNew('recipe', recipeId), isNew('lot', lot)].map((found) => found && i > 0);
    return recipe ? 'recipe' : survey ? 'survey' : newLot ? 'lot' : null;
  });
}

/** Capability and control of every measurement, over the latest completed runs in the selection. */
export async function processOf(
  database: Database,
  selection: Selection,
  wanted: string | undefined,
): Promise<Process> {
  const all = await latestFacts(database, [...WANTED], `${COMPLETED} AND ${whereSql(selection)}`, MAX_RUNS);
  const from = all.length === MAX_RUNS ? new Date(Math.round(all[0].startedMs)).toISOString() : null;
  const recent = all.slice(-CHART_POINTS - 4 * MOST_IN_PHASE);
  const isOneFixture = recent.every(({ fixture }) => fixture === recent[0].fixture);
  const phases = new Map(
    recent.map((fact) => {
      const { recipeId, fixture, surveyId, lot } = fact;
      return [
        fact,
        { seat: `${recipeId} ${fixture} ${surveyId} ${lot}`, unit: `${recipeId} ${isOneFixture && surveyId} ${lot}` },
      ];
    }),
  );
  const charted = seriesOf(all).map(({ values, facts, ...limits }) => {
    const distribution = PREDICTED.test(limits.name) ? null : distributionOf(values, limits);
    const kind = OF_THE_SEAT.test(limits.name) ? 'seat' : 'unit';
    const judged = distribution
      ? judgePoints(values, (place) => phases.get(facts[place])?.[kind], distribution)
      : new Map<number, Judged>();
    const plain = capabilityOf(values, limits);
    const high = distribution && limits.high !== null ? distribution.to(limits.high) : null;
    const isSkewed = distribution !== null && distribution.name !== 'normal';
    const onScale = isSkewed ? capabilityOf(values.map(distribution.to), { low: null, high }) : plain;
    const { cpk, ppk } = distribution ? onScale : { cpk: null, ppk: null };
    const scaled = isSkewed ? { mean: onScale.mean, sigmaOverall: onScale.sigmaOverall, high } : null;
    const signals = [...judged.values()].filter(({ rule }) => rule > 0).length;
    return {
      summary: { ...limits, ...plain, cpk, ppk, distribution: distribution?.name ?? null, scaled, signals },
      values,
      facts,
      judged,
    };
  });
  const measurements = charted.map(({ summary }) => summary);
  const named = (name?: string): (typeof charted)[number] | undefined =>
    charted.find(({ summary }) => summary.name === name);
  const chosen = named(wanted) ?? named('offset.x') ?? charted.at(0);
  if (!chosen) return { measurements, from, detail: null };

  const { summary, values, facts, judged } = chosen;
  const first = Math.max(0, values.length - CHART_POINTS);
  const where = { id: { in: facts.slice(first).map(({ id }) => id) } };
  const runs = await database.prisma.runFact.findMany({ where, select: { id: true, serial: true, startedAt: true } });
  const begins = beginnings(facts.slice(-CHART_POINTS - 4 * MOST_IN_PHASE)).slice(first - values.length);
  const points = facts.slice(first).map(({ id: runId }, i) => {
    const { serial = '', startedAt = new Date(0) } = runs.find(({ id }) => id === runId) ?? {};
    const judgement = judged.get(first + i) ?? { range: null, rule: 0, control: null };
    return { runId, serial, at: startedAt.toISOString(), value: values[first + i], ...judgement, begins: begins[i] };
  });
  const control = points.at(-1)?.control ?? controlLimits(values);
  return { measurements, from, detail: { ...summary, bins: histogram(values), control, points } };
}
