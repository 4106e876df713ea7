import { setImmediate } from 'node:timers/promises';
import { best, mean, quantile } from '../../calibration/maths/statistics';
import { fixed, phrase, type Key, type Value } from '../../core/phrase';
import { measurementPhrase } from '../../records/titles';
import { grouped, valueAt, type RunFact } from '../summaries/facts';
import { FACTORS, type Factor, type RecipeNames } from '../yield';
import { filterFor, SYMPTOMS, type Finding, type Found } from './finding';
import { likeliestStretch, ODDS, stretchOf, type Stretch } from './scan';

/** A run is noisy at this many times its recipe's usual noise. */
const NOISY = 1.25;
/** Two explanations whose evidence differs by less than this cannot be told apart. */
const ALIKE = 3;
/** A rate that is less than this many times the usual one is not worth a finding, however sure it is. */
const LEAST_RATIO = 1.5;
const MOST_OF_A_KIND = 10;

interface Symptom {
  name: Exclude<Finding['symptom'], 'pose'>;
  /** The runs that can show it, and whether each does. */
  eventsIn(facts: RunFact[]): Map<RunFact, boolean>;
  /** Between factors that explain it equally, the likeliest cause first. */
  blames: Factor[];
  text: Key;
}

function noisyRuns(facts: RunFact[]): Map<RunFact, boolean> {
  const noiseOf = (fact: RunFact): number =>
    mean(
      fact.shape.measurements.flatMap(({ name }, i) =>
        /^(noise\.|tiltNoise|scatter)/.test(name) ? valueAt(fact, i) : [],
      ),
    );
  const usual = new Map<number, number>();
  const noises = new Map(facts.map((fact) => [fact, noiseOf(fact)]));
  const measured = facts.filter((fact) => fact.isFirst && (noises.get(fact) ?? 0) > 0);
  // The lower quartile is still the usual noise when half the line is noisy.
  for (const runs of grouped(measured, ({ recipeId }) => recipeId))
    usual.set(
      runs[0].recipeId,
      quantile(
        runs.map((run) => noises.get(run) ?? 0),
        0.25,
      ),
    );
  return new Map(
    measured.map((fact) => [fact, (noises.get(fact) ?? 0) > NOISY * (usual.get(fact.recipeId) ?? Infinity)]),
  );
}

/** A retest is no fresh evidence, so what belongs to a unit is counted at its first attempt. */
const SYMPTOMS_BY_RATE: Symptom[] = [
  {
    name: 'noise',
    eventsIn: noisyRuns,
    blames: ['socket', 'station', 'lot', 'fixture', 'recipe', 'operator'],
    text: 'finding.noisy',
  },
  {
    name: 'failures',
    eventsIn: (facts) => new Map(facts.filter(({ isFirst }) => isFirst).map((fact) => [fact, fact.outcome === 'fail'])),
    blames: ['lot', 'socket', 'fixture', 'station', 'recipe', 'operator'],
    text: 'finding.failures',
  },
  {
    name: 'mishaps',
    eventsIn: (facts) =>
      new Map(facts.map((fact) => [fact, fact.redone || fact.outcome === 'error' || fact.outcome === 'aborted'])),
    blames: ['operator', 'socket', 'station', 'fixture', 'lot', 'recipe'],
    text: 'finding.mishaps',
  },
];

interface Candidate extends Stretch {
  factor: Factor;
  filter: Record<string, string>;
  group: RunFact[];
  /** Its evidence, less what searching for its start and end would find by chance. */
  score: number;
}

const keyOf = (factor: Factor, fact: RunFact): unknown =>
  factor === 'recipe' ? fact.recipeId : factor === 'socket' ? `${fact.station} ${fact.socket}` : fact[factor];

/** For each value of each factor, its whole history or its worst stretch. A lot is bad as a whole or not at all. */
async function candidatesIn(events: Map<RunFact, boolean>, recipes: RecipeNames): Promise<Candidate[]> {
  const facts = [...events.keys()];
  const all = { count: facts.length, events: [...events.values()].filter(Boolean).length };
  const candidates: Candidate[] = [];
  for (const factor of FACTORS) {
    // A station's own process may be doing this between two reads of a sensor.
    await setImmediate();
    for (const group of grouped(facts, (fact) => keyOf(factor, fact))) {
      const filter = filterFor(factor, group[0], recipes);
      if (!filter) continue;
      const flags = group.map((fact) => events.get(fact) ?? false);
      const whole = stretchOf(flags, 0, flags.length, all);
      const part = factor === 'lot' ? whole : likeliestStretch(flags, all);
      const options = [
        { ...whole, score: whole.evidence },
        { ...part, score: part.evidence - Math.log(ODDS.length * flags.length) },
      ];
      candidates.push({ ...best(options, ({ score }) => score), factor, filter, group });
    }
  }
  return candidates;
}

const runsOf = ({ group, from, to }: Candidate): RunFact[] => group.slice(from, to);

function commonestCause(runs: RunFact[]): Value {
  const failed = runs.filter(({ outcome }) => outcome === 'fail');
  return measurementPhrase(
    best(
      grouped(failed, ({ cause }) => cause),
      ({ length }) => length,
    )?.[0].cause ?? '',
  );
}

/** The best explanation, then the best of what that leaves, until chance explains the rest. */
async function* explanationsOf(
  symptom: Symptom,
  facts: RunFact[],
  recipes: RecipeNames,
  logMost: number,
): AsyncGenerator<Found> {
  const events = symptom.eventsIn(facts);
  for (let round = 0; round < MOST_OF_A_KIND && events.size > 0; round++) {
    const candidates = await candidatesIn(events, recipes);
    const top = best(candidates, ({ score }) => score);
    const logP = Math.log(2 * candidates.length * SYMPTOMS.length) - top.score;
    if (logP > logMost) return;
    const topRuns = new Set(runsOf(top));
    const overlaps = (one: Candidate): boolean =>
      runsOf(one).filter((run) => topRuns.has(run) && events.get(run)).length > top.events / 2;
    const [chosen, ...rivals] = candidates
      .filter((one) => one.score > top.score - ALIKE && overlaps(one))
      .sort((a, b) => symptom.blames.indexOf(a.factor) - symptom.blames.indexOf(b.factor));
    const runs = runsOf(chosen);
    const allEvents = [...events.values()].filter(Boolean).length;
    const share = chosen.events / runs.length;
    const usual = (allEvents - chosen.events) / (events.size - runs.length);
    for (const run of runs) events.delete(run);
    if (share < LEAST_RATIO * usual) continue;
    const { factor, filter } = chosen;
    const figures = {
      events: chosen.events,
      count: runs.length,
      share: fixed(100 * share, 0),
      usual: fixed(100 * usual, 1),
    };
    yield {
      factor,
      value: filter[factor],
      filter,
      symptom: symptom.name,
      logP,
      alsoFits: rivals.map((one) => ({ factor: one.factor, value: one.filter[one.factor] })),
      runs,
      began: chosen.from > 0,
      ended: chosen.to < chosen.group.length,
      what: phrase(symptom.text, { ...figures, cause: commonestCause(runs) }),
    };
  }
}

/** Where failures, noise or mishaps became commoner. */
export async function changedRates(facts: RunFact[], recipes: RecipeNames, logMost: number): Promise<Found[]> {
  const found: Found[] = [];
  for (const symptom of SYMPTOMS_BY_RATE)
    for await (const one of explanationsOf(symptom, facts, recipes, logMost)) found.push(one);
  return found;
}
