import { Random } from '@/hardware/simulator/world/random';
import { messageOf } from '@/lib/core/errors';
import { connectDatabase } from '@/lib/records/postgres/connect';
import { Link } from '../link';
import type { Uplink } from './line';
import { LOCK_POLICIES, nextSteps, weighted } from './people';
import { Plant, type Site } from './plant';
import { PRODUCTS } from './products';
import { STATIONS, type History, type Step } from './steps';

/** A tenth of a station's own, on both sides of the link, so that a silence costs a second and not ten. */
const QUERY_DEADLINE_MS = 1000;
const SCANS = 4;
const MOST_STEPS = 50;

export interface Played {
  history: History;
  violations: string[];
  /** How each run ended, and each fault that struck. */
  tally: string[];
}

export async function openSite(url: string): Promise<Site & { close(): Promise<void> }> {
  const uplink = async (): Promise<Uplink> => {
    const link = await Link.open(url);
    return { link, database: connectDatabase(link.url, QUERY_DEADLINE_MS) };
  };
  const uplinks = { A: await uplink(), B: await uplink() };
  const office = connectDatabase(url);
  const close = async (): Promise<void> => {
    for (const name of STATIONS) uplinks[name].link.close();
    await Promise.all([office, uplinks.A.database, uplinks.B.database].map((database) => database.close()));
  };
  return { office, uplinks, close };
}

async function play(
  site: Site,
  start: Omit<History, 'steps'>,
  next: (plant: Plant, done: Step[]) => Step[],
): Promise<Played> {
  const plant = new Plant(site, start);
  const { violations } = plant.model;
  const steps: Step[] = [];
  try {
    await plant.open();
    for (let more; violations.length === 0 && (more = next(plant, steps)).length > 0;)
      for (const step of more) if (violations.length === 0) await plant.take(steps[steps.push(step) - 1]);
    if (violations.length === 0) await plant.finish();
  } catch (error) {
    violations.push(messageOf(error));
  }
  const tally = [
    ...plant.model.runs.map(
      ({ status, outcome, memory }) => `run: ${outcome ?? status}${memory === 'locked' ? ', locked' : ''}`,
    ),
    ...STATIONS.flatMap((name) => plant.lines[name].struck.map((fault) => `fault: ${fault}`)),
  ];
  await plant.close();
  return { history: { ...start, steps }, violations, tally };
}

/** Draws a history from its seed as it plays it. */
export function playSeed(site: Site, seed: number): Promise<Played> {
  const random = new Random('plant trial', seed);
  const product = weighted(
    random,
    PRODUCTS.map(({ weight, name }) => [weight, name]),
  );
  return play(site, { seed, product, lockPolicy: random.pick(LOCK_POLICIES) }, (plant, done) =>
    done.length < MOST_STEPS ? nextSteps(plant, random, done.filter((step) => step.do === 'scan').length < SCANS) : [],
  );
}

export const replay = (site: Site, { steps, ...start }: History): Promise<Played> =>
  play(site, start, (_, done) => steps.slice(done.length));

/** Leaves out every step without which the history still fails. */
export async function shorten(site: Site, failed: Played): Promise<Played> {
  let shortest = failed;
  for (const size of [4, 1]) {
    for (let at = shortest.history.steps.length - size; at >= 0; at -= size) {
      const { history } = shortest;
      if (at >= history.steps.length) continue;
      const tried = await replay(site, { ...history, steps: history.steps.toSpliced(at, size) });
      if (tried.violations.length > 0) shortest = tried;
    }
  }
  return shortest;
}

/** What went wrong, and the history as JSON that replays. */
export function describeFailure({ history: { steps, ...start }, violations }: Played): string {
  const lines = steps.map((step) => `  ${JSON.stringify(step)}`).join(',\n');
  return `Seed ${start.seed}: ${violations[0]}\n${JSON.stringify(start).slice(0, -1)},"steps":[\n${lines}\n]}`;
}
