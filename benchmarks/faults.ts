import { randomUUID } from 'node:crypto';
import { Bench, type AnyUnit } from '@/hardware/simulator/bench';
import { SimulatedEeprom } from '@/hardware/simulator/stores/eeprom';
import { SimulatedMtp } from '@/hardware/simulator/stores/mtp';
import { SimulatedControllerMemory } from '@/hardware/simulator/stores/tool';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import type { Database } from '@/lib/records/database';
import { openRecords } from '@/lib/records/postgres/open';
import { saveRecipe } from '@/lib/records/recipes/save';
import type { RunRecord } from '@/lib/records/run';
import { streamRecords } from '@/lib/records/runs/list';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { playUnit } from '@/lib/simulation/play';
import { Shelf } from '@/lib/simulation/shelf';
import { openSimulatedStation } from '@/lib/simulation/station';
import { bytesIn, memoryOf } from './contents';
import { OWN_COMMANDS, PLAIN_EEPROM, VENDOR_TOOL } from './examples';
import { FAULTS, Injector, type Injection, type Point } from './fault-injection';
import { inScratchFolder, table, target } from './report';

const RESCANS = 3;
const BUDGET = 3;
const DEADLINE_MS = 60;
const AT_ONCE = 4;

export const STORES = ['m24m01-d', 'module-mtp', 'mlx90381', '24c32', 'console', 'commands', 'tool'] as const;

export interface Verdict extends Injection {
  /** `scrapped` is a unit that a flipped bit ruined, where the station noticed and did not pass it. */
  end: 'passed' | 'scrapped';
  broken: string[];
}

/** The fewest poses, since the sweep starts after them. */
async function sweepRecipe(database: Database, store: (typeof STORES)[number]): Promise<string> {
  const poses = builtInRecipe('mma8451-tetrahedron');
  const others = {
    'm24m01-d': CUBE_RECIPE,
    '24c32': PLAIN_EEPROM,
    commands: OWN_COMMANDS,
    tool: VENDOR_TOOL,
    console: builtInRecipe('console-cube'),
  };
  const like = store in others ? others[store as keyof typeof others] : builtInRecipe(store);
  const recipe =
    like.kind === 'accelerometer' && poses.kind === 'accelerometer'
      ? { ...like, poses: poses.poses, limits: { ...poses.limits, selfTestMg: like.limits.selfTestMg } }
      : like;
  return (await saveRecipe(database, COMMAND_LINE, { ...recipe, name: `sweep-${store}` })).name;
}

/** A plain EEPROM has no lock to get wrong, but it has the product's other data. */
function judgeUnlockable(unit: AnyUnit, memory: SimulatedEeprom, runs: RunRecord[], injection: Injection): Verdict {
  // A unit whose pass was never shown is scanned again, and is then written again.
  const pass = runs.findLast(({ outcome }) => outcome === 'pass');
  const { offset } = memory.settings;
  const end = offset + (pass?.block?.length ?? 0) / 2;
  const rules = {
    'a sound unit never passed': !pass,
    'a unit that passed holds wrong bytes': !bytesIn(unit).startsWith(pass?.block ?? ''),
    'a byte outside the block was changed': memory.bytes.some(
      (byte, at) => (at < offset || at >= end) && byte !== memory.deliveredAt(at),
    ),
    'a record says locked of an unlocked unit': runs.some(({ locked }) => locked),
    'a run was left open': runs.some(({ status }) => status !== 'finished'),
  };
  return { ...injection, end: 'passed', broken: brokenOf(rules) };
}

const brokenOf = (rules: Record<string, boolean>): string[] => Object.keys(rules).filter((rule) => rules[rule]);

function judge(unit: AnyUnit, runs: RunRecord[], injection: Injection): Verdict {
  const memory = memoryOf(unit);
  if (memory instanceof SimulatedEeprom) return judgeUnlockable(unit, memory, runs, injection);
  const mtp = memory instanceof SimulatedMtp ? memory : null;
  const lock = runs.find(({ locked }) => locked);
  const passed = runs.some(({ outcome }) => outcome === 'pass');
  const rightBlock = Boolean(lock?.block && bytesIn(unit).startsWith(lock.block));
  const rightBytes = rightBlock && (mtp?.cells.get(0x0c)?.value ?? 1) === 1;
  const otp = memory instanceof SimulatedControllerMemory ? memory : null;
  // A write that a flipped bit or a power cut spoils cannot be made again in write-once memory.
  const spoilt =
    Boolean(otp?.writes) &&
    ['flipped bit', 'power loss after STOP'].includes(injection.fault) &&
    !runs.some(({ block }) => block && bytesIn(unit).startsWith(block));
  const ruined = Boolean(mtp?.dead) || spoilt || (memory.locked && !rightBytes);
  // No host can stop a bit that flips on the wire from reaching the part. Then the unit must be caught, and not passed.
  // But a wrong block that the station itself went on to lock has no excuse.
  const choseToLock = runs.some(({ steps }) => steps.some(({ name }) => name === 'lock'));
  const excused = ruined && injection.fault === 'flipped bit' && !passed && (rightBlock || !choseToLock);
  const counted = runs.flatMap(({ mtpWrites }) => mtpWrites);
  const cells = [...(mtp?.cells ?? [])];
  const rules = {
    'a locked unit holds wrong bytes': memory.locked && !rightBytes && !excused,
    'a locked unit lacks a record': memory.locked && !lock,
    'a record says locked of an unlocked unit': Boolean(lock) && !memory.locked,
    'write-once memory was written twice': Boolean(otp?.rewrites),
    'an MTP part is dead': Boolean(mtp?.dead) && !excused,
    'an MTP word is over its budget': cells.some(([, { writes }]) => writes > BUDGET),
    'an MTP write was not counted':
      injection.fault !== 'flipped bit' &&
      cells.some(([address, { writes }]) => writes > counted.filter((one) => one === address).length),
    'a run was left open': runs.some(({ status }) => status !== 'finished'),
    'a sound unit never passed': !ruined && !(passed && memory.locked),
  };
  return {
    ...injection,
    end: ruined ? 'scrapped' : 'passed',
    broken: brokenOf(rules),
  };
}

/** One unit: a run with one fault in it, and then rescans as an operator would. */
async function runCase(
  database: Database,
  recipe: string,
  injection: Injection | null,
): Promise<{ points: Point[]; verdict: Verdict | null }> {
  const clock = new VirtualClock();
  const serial = randomUUID().slice(0, 8);
  const shelf = new Shelf(new Bench(clock, { seed: 1 }));
  const injector = new Injector(shelf.bench, injection);
  const options = { name: `sweep-${serial}`, clock, recipe, shelf, deadlineMs: DEADLINE_MS };
  let station = await openSimulatedStation(injector.wrap(database), options);
  let death = null as Promise<void> | null;
  injector.onDeath = () => void (death = station.close());
  const stop = station.sockets[0].subscribe(({ activity }) => {
    injector.armed ||= activity?.prompt.kind === 'working' && activity.prompt.text === 'Saving the record';
  });

  // A station that dies gives no result.
  let result = await playUnit(station, serial, { seed: 1 }).catch((error: Error) =>
    death ? null : Promise.reject(error),
  );
  stop();
  await death;
  injector.repair();
  if (death) station = await openSimulatedStation(database, options);
  for (
    let rescan = 0;
    rescan < RESCANS && result?.memory !== 'locked' && result?.outcome !== 'pass' && result?.cause !== 'already-locked';
    rescan++
  ) {
    await clock.sleep(2000);
    result = await playUnit(station, serial);
  }
  await station.close();

  const runs: RunRecord[] = [];
  for await (const run of streamRecords(database, { serial: [serial] })) runs.push(run);
  const { unit } = shelf.bench;
  if (!unit || (injection && !injector.struck))
    throw new Error(`The fault ${JSON.stringify(injection)} was never laid.`);
  return { points: injector.points, verdict: injection && judge(unit, runs, injection) };
}

/** Lays each fault at each bus transaction and commit, from the intent to write to the end; or at one in `stride` of those cases. */
export async function sweep(
  database: Database,
  store: (typeof STORES)[number],
  stride: number = 1,
): Promise<{ points: Point[]; verdicts: Verdict[] }> {
  const recipe = await sweepRecipe(database, store);
  const { points } = await runCase(database, recipe, null);
  const cases = points
    .flatMap(({ kind, bytes }, at) => FAULTS[kind].map((fault): Injection => ({ at, fault, bytes })))
    .filter((_, i) => i % stride === 0);
  const verdicts: Verdict[] = [];
  const work = async (): Promise<void> => {
    for (let injection = cases.shift(); injection; injection = cases.shift()) {
      const { verdict } = await runCase(database, recipe, injection);
      if (verdict) verdicts.push(verdict);
    }
  };
  // Some cases only wait for a deadline, so a few run at once.
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return { points, verdicts };
}

export function faultSweep(store: (typeof STORES)[number]): Promise<void> {
  return inScratchFolder(async (folder) => {
    const { database, close } = await openRecords(folder, undefined);
    try {
      const { points, verdicts } = await sweep(database, store);
      const count = (kind: Point['kind']): string => `${points.filter((point) => point.kind === kind).length}`;
      const scrapped = verdicts.filter(({ end }) => end === 'scrapped').length;
      const failures = verdicts.filter(({ broken }) => broken.length > 0);
      table([
        ['Store', 'transactions', 'commits', 'cases', 'ruined by a flipped bit'],
        [store, count('transaction'), count('commit'), `${verdicts.length}`, `${scrapped}`],
      ]);
      for (const { at, fault, broken } of failures) console.log(`       ${fault} at ${at}: ${broken.join('; ')}`);
      target(`${store}: cases that break a rule`, failures.length, null, 0);
    } finally {
      await close();
    }
  });
}
