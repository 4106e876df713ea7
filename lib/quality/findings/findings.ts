import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { best } from '../../calibration/maths/statistics';
import { phrase, rough } from '../../core/phrase';
import { spoken } from '../../core/spoken';
import type { Database } from '../../records/database';
import { runFilterSchema, type Selection } from '../../records/filter';
import { select } from '../../records/query';
import { whereSql } from '../../records/runs/sql';
import { DISPOSITION_SQL } from '../../records/runs/standing';
import { posePhrase } from '../../records/titles';
import { MIN_SHIFT_MG, stepIn, type Step } from '../fixtures/pose-drift';
import { settled } from '../line';
import { EVERY_FACT, grouped, latestFacts, type RunFact } from '../summaries/facts';
import { recipeNames, type RecipeNames } from '../yield';
import { findingSchema, suspectPhrase, SYMPTOMS, type Finding, type Found } from './finding';
import { changedRates } from './rates';

/** How many of the line's runs are searched at once. */
export const MOST_SEARCHED = 20_000;
/** How often a steady line may give a finding by chance. */
const LOG_MOST_P = Math.log(0.01);
/**
 * Lots differ in non-linearity, which moves a pose's residual by up to this much on a fixture that has not moved. So small
 * a step, within a few runs of a change of lot, is taken for the lot's.
 */
const BETWEEN_LOTS = { mg: 3, runs: 4 };
const DAY_MS = 86_400_000;

export const findingsSchema = z.object({ searched: z.int(), findings: z.array(findingSchema) });
export type Findings = z.infer<typeof findingsSchema>;

/** Where a pose of a fixture has stepped away from where it was. A fit spreads that over the others, so only the worst is named. */
async function movedPoses(facts: RunFact[]): Promise<Found[]> {
  const posed = facts.filter(({ fixture, shape }) => fixture && shape.poses.length > 0);
  const histories = grouped(posed, ({ fixture, surveyId, recipeId }) => `${fixture} ${surveyId} ${recipeId}`);
  const found: Found[] = [];
  for (const runs of histories) {
    const { poses } = runs[0].shape;
    const steps: Step<RunFact>[] = [];
    for (const label of poses) steps.push(...[await setImmediate(stepIn(runs, label))].filter((step) => step !== null));
    if (steps.length === 0) continue;
    const { label, shiftMg, score, trend, at } = best(steps, (step) => step.score);
    // A shift across gravity has two directions, in which chance gives this tail.
    const logP = Math.log(SYMPTOMS.length * posed.length * poses.length) - score ** 2 / 2;
    const around = trend.slice(Math.max(0, at - BETWEEN_LOTS.runs), at + BETWEEN_LOTS.runs);
    const leastMg = around.every(({ run }) => run.lot === trend[at].run.lot) ? MIN_SHIFT_MG : BETWEEN_LOTS.mg;
    if (shiftMg < leastMg || logP > LOG_MOST_P) continue;
    const fixture = runs[0].fixture ?? '';
    found.push({
      factor: 'fixture',
      value: fixture,
      filter: { fixture },
      symptom: 'pose',
      logP,
      alsoFits: [],
      runs: trend.slice(at).map(({ run }) => run),
      began: true,
      ended: posed.findLast((run) => run.fixture === fixture)?.surveyId !== runs[0].surveyId,
      what: phrase('finding.poseMoved', { pose: posePhrase(label), shiftMg: rough(shiftMg) }),
    });
  }
  return found;
}

/** Failures follow from a noisy socket or a moved pose, and are then no finding of their own. */
function withoutEchoes(found: Found[]): Found[] {
  const isEchoOf = (one: Found, other: Found): boolean => {
    const runs = new Set(other.runs);
    const isSame = [one, ...one.alsoFits].some(({ factor, value }) => factor === other.factor && value === other.value);
    return isSame && one.runs.filter((run) => runs.has(run)).length > one.runs.length / 2;
  };
  return found.filter(
    (one) => one.symptom !== 'failures' || !found.some((other) => other.symptom !== 'failures' && isEchoOf(one, other)),
  );
}

const isoOf = (ms: number): string => new Date(ms).toISOString();

type Uncounted = Omit<Finding, 'units' | 'held' | 'scrapped' | 'cutOff'> & Pick<Found, 'began'>;

/** What the runs say has changed, strongest first. */
export async function findingsAmong(
  facts: RunFact[],
  recipes: RecipeNames,
  scope: Record<string, string> = {},
): Promise<Uncounted[]> {
  const found = [...(await changedRates(facts, recipes, LOG_MOST_P)), ...(await movedPoses(facts))];
  return withoutEchoes(found)
    .sort((a, b) => a.logP - b.logP)
    .map(({ factor, value, symptom, logP, alsoFits, filter, runs, began, ended, what }) => {
      const since = isoOf(runs[0].startedMs);
      const lastMs = runs[runs.length - 1].startedMs;
      const span = factor === 'lot' ? {} : { from: since, ...(ended && { to: isoOf(lastMs + 1) }) };
      const isUsedUp = factor === 'lot' && facts[facts.length - 1].startedMs - lastMs > DAY_MS;
      const values = { who: suspectPhrase(factor, filter), what, since: { at: since } };
      return {
        factor,
        value,
        since,
        until: ended || isUsedUp ? isoOf(lastMs) : null,
        symptom,
        p: Math.exp(logP),
        alsoFits,
        filter: { ...scope, ...filter, ...span },
        began,
        ...spoken('message', { ...phrase('finding.sentence', values), capital: true }),
      };
    });
}

const countsSchema = findingSchema.pick({ units: true, held: true, scrapped: true });

/** The units of the very condition that the finding's list and its Hold use. */
async function countUnitsOf(database: Database, where: string): Promise<z.infer<typeof countsSchema>> {
  const [counts] = await select(
    database,
    countsSchema,
    `SELECT count(*)::int AS units, count(*) FILTER (WHERE state = 'hold')::int AS held,
       count(*) FILTER (WHERE state = 'scrapped')::int AS scrapped
     FROM (SELECT ${DISPOSITION_SQL} AS state FROM (SELECT DISTINCT serial, simulated FROM runs WHERE ${where}) runs OFFSET 0) units`,
  );
  return counts;
}

const hasRuns = async ({ pool }: Database, ...conditions: string[]): Promise<boolean> =>
  (await pool.query(`SELECT FROM run_facts runs WHERE ${conditions.join(' AND ')} LIMIT 1`)).rowCount === 1;

/** Where the search ends, for a selection that lies so far back that the line's latest runs would leave it out. */
async function endOfSearch(database: Database, selection: Selection, most: number): Promise<string | undefined> {
  const [end] = await select(
    database,
    z.object({ at: z.date() }),
    `SELECT started_at AS at FROM run_facts runs WHERE ${whereSql({ source: selection.source })}
       AND started_at > (SELECT max(started_at) FROM run_facts runs WHERE ${whereSql(selection)})
     ORDER BY started_at OFFSET ${most >> 1} LIMIT 1`,
  );
  return end?.at.toISOString();
}

/**
 * The whole line is searched, so a finding says the same under any selection. The selection only chooses among the findings:
 * it gets those that touch any of its runs.
 */
export async function findingsOf(
  database: Database,
  given: Selection,
  most: number = MOST_SEARCHED,
): Promise<Findings> {
  const selection = await settled(database, given);
  const { source } = selection;
  if (!(await hasRuns(database, whereSql(selection)))) return { searched: 0, findings: [] };
  const to = await endOfSearch(database, selection, most);
  const facts = await latestFacts(database, EVERY_FACT, whereSql({ source, to }), most);
  const findings: Finding[] = [];
  for (const { began, ...found } of await findingsAmong(facts, await recipeNames(database), { source })) {
    const filter = runFilterSchema.parse(found.filter);
    if (!(await hasRuns(database, whereSql(filter), whereSql(selection)))) continue;
    const earlier = whereSql({ ...filter, from: undefined, to: isoOf(facts[0].startedMs) });
    const cutOff = (to !== undefined && found.until === null) || (!began && (await hasRuns(database, earlier)));
    // Golden checks on the same socket are no part of it, and no Hold would take their units.
    const only = 'production';
    const counts = await countUnitsOf(database, whereSql({ ...filter, only }));
    findings.push({ ...found, filter: { ...found.filter, only }, ...counts, cutOff });
  }
  return { searched: facts.length, findings };
}
