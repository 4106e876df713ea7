import type { Random } from '@/hardware/simulator/world/random';
import { LINK_FAULTS } from '../link';
import { UNITS, type Plant } from './plant';
import { LOTS, SOCKETS, stationOf, STATIONS, type Doing, type LockPolicy, type SocketName, type Step } from './steps';

// What people do next, and what goes wrong. It is drawn with an eye on the plant, since most faults lie where a run is waiting.

const RECIPES = ['main', 'other'] as const;
const DEATHS = ['crash', 'power cut'] as const;
export const LOCK_POLICIES: LockPolicy[] = ['automatic', 'automatic', 'automatic', 'confirm', 'never', 'never'];

export function weighted<T>(random: Random, choices: [weight: number, choice: T][]): T {
  let left = random.uniform() * choices.reduce((sum, [weight]) => sum + weight, 0);
  return (choices.find(([weight]) => (left -= weight) < 0) ?? choices[0])[1];
}

const shortName = (serial: string): string => serial.split('-')[0];

/** QA mostly decides about the unit that is at hand. */
function decisions(random: Random, at: SocketName, serial: string): Step[] {
  const unit = { scope: 'unit', subject: random.uniform() < 0.85 ? serial : random.pick(UNITS) } as const;
  const lot = { scope: 'lot', subject: random.pick(LOTS) } as const;
  const fixture = { at, recipe: random.uniform() < 0.8 ? 'main' : 'other' } as const;
  return weighted<Step[]>(random, [
    [5, [{ do: 'hold', ...unit }]],
    [2, [{ do: 'scrap', ...unit }]],
    [2, [{ do: random.pick(['hold', 'scrap'] as const), ...lot }]],
    [2, [{ do: random.pick(['release', 'release oldest hold'] as const), ...random.pick([unit, lot]) }]],
    [1, [{ do: random.pick(['hold all', 'release all', 'release first finding'] as const) }]],
    [1, [{ do: 'hold all' }, { do: 'scrap', ...lot }, { do: 'release all' }]],
    [1, [{ do: 'hold all' }, { do: 'hold all' }, { do: 'release first finding' }]],
    [2, [{ do: 'stop fixture', ...fixture }]],
    [1, [{ do: 'restart fixture', ...fixture }]],
  ]);
}

function fault(random: Random, at: SocketName, moments: Doing[]): Step {
  const station = stationOf(at);
  const doing = random.pick(moments);
  const after = random.uniform() < 0.5 ? 'COMMIT' : Math.floor(random.uniform() * (doing === 'anything' ? 40 : 14));
  return weighted<Step>(random, [
    [6, { do: 'lay', station, fault: random.pick(LINK_FAULTS), doing, after }],
    [2, { do: 'lay', station, fault: 'lost answer', doing, after: 'COMMIT' }],
    [1, { do: 'lay', station, fault: random.pick(DEATHS), doing, after }],
    [2, { do: 'lay death', station, fault: random.pick(DEATHS), as: random.pick(['write', 'lock', 'lock'] as const) }],
  ]);
}

function change(random: Random, at: SocketName): Step {
  const edit = {
    recipe: random.pick(RECIPES),
    lockPolicy: random.pick(LOCK_POLICIES),
    prefix: random.pick(['', '', 'X']),
  };
  return random.pick<Step>([
    { do: 'choose', at, recipe: random.pick(RECIPES) },
    { do: 'choose', at, lot: random.pick(LOTS) },
    { do: 'edit', ...edit },
  ]);
}

function load(plant: Plant, random: Random, at: SocketName): Step[] {
  const waiting = plant.model.runs.filter(({ status }) => status === 'parked' || status === 'unsettled');
  const used = plant.model.runs.map(({ serial }) => shortName(serial));
  const fresh = UNITS.filter((name) => !used.includes(name));
  const unit = random.pick(
    weighted(random, [
      [waiting.length && 12, waiting.map(({ serial }) => shortName(serial))],
      [used.length && 3, used],
      [fresh.length && 4, fresh],
    ]),
  );
  const misread = random.uniform() < (used.includes(unit) ? 0.3 : 0.08);
  const label = misread ? random.pick([...UNITS, ...fresh, LOTS[0]]) : unit;
  const maybe = (chance: number, ...steps: Step[]): Step[] => (random.uniform() < chance ? steps : []);
  return [
    ...maybe(plant.seats[at].view?.setup.lot ? 0 : 0.7, { do: 'choose', at, lot: random.pick(LOTS) }),
    ...maybe(waiting.length ? 0.4 : 0, { do: 'choose', at, recipe: 'other' }),
    ...maybe(waiting.length ? 0.3 : 0, { do: 'stop fixture', at, recipe: 'main' }),
    { do: 'seat', at, unit: random.uniform() < 0.05 ? random.pick(UNITS) : unit },
    ...maybe(0.12, { do: 'shake', at }),
    ...maybe(0.12, fault(random, at, ['scan'])),
    { do: 'scan', at, label },
  ];
}

/** The next few steps. `mayScan` is false once the history has had its share of scans. */
export function nextSteps(plant: Plant, random: Random, mayScan: boolean): Step[] {
  const interestOf = (name: SocketName): number => {
    const { view } = plant.seats[name];
    if (plant.lines[stationOf(name)].down) return view?.activity ? 10 : 3;
    if (view?.activity) return 5;
    return Number(mayScan) * (view?.result?.kind === 'run' && view.result.status !== 'finished' ? 8 : 0.7);
  };
  if (SOCKETS.every((name) => interestOf(name) === 0)) return [];
  const at = weighted(
    random,
    SOCKETS.map((name) => [interestOf(name), name]),
  );
  const station = stationOf(at);
  const { view, heldAt } = plant.seats[at];
  const serial = shortName(view?.activity?.title ?? plant.unitAt(at)?.serial ?? random.pick(UNITS));
  const swap: Step = { do: 'seat', at, unit: random.pick([...UNITS, null]) };
  const toEnd: Step = { do: 'work', at, prompts: 99 };
  const kill: Step = { do: 'kill', station: random.pick(STATIONS), fault: random.pick(DEATHS) };
  const decide = decisions(random, at, serial);

  if (plant.lines[station].down) {
    // The unit is taken to the other station, under its own label or another.
    const there = random.pick(SOCKETS.filter((name) => stationOf(name) !== station));
    const label = random.pick([serial, random.pick(UNITS)]);
    const carry: Step[] = [
      { do: 'seat', at: there, unit: serial },
      { do: 'scan', at: there, label },
      { ...toEnd, at: there },
    ];
    return weighted<Step[]>(random, [
      [5, [{ do: 'mend', station }]],
      [5, decide],
      [2, [swap]],
      [1, [...carry, { do: 'seat', at, unit: serial }]],
      [1, [{ do: 'abort', at }]],
      [0.5, [kill]],
    ]);
  }
  if (!view?.activity)
    return weighted<Step[]>(random, [
      [8, load(plant, random, at)],
      [1, decide],
      [1, [change(random, at)]],
    ]);
  return weighted<Step[]>(random, [
    [3, [toEnd]],
    [7, [fault(random, at, ['write', 'write', 'lock', 'lock', 'verdict', 'anything']), toEnd]],
    [3, [{ do: 'work', at, prompts: random.pick([1, 2, 5, 6, 7]) }]],
    [heldAt?.kind === 'working' || heldAt?.kind === 'confirm-lock' ? 10 : 1, [swap]],
    [heldAt?.kind === 'confirm-lock' ? 6 : 1.5, decide],
    [heldAt?.kind === 'soak' ? 1 : 0, [{ do: 'park', at }]],
    [0.7, [change(random, at)]],
    [0.5, [{ do: 'all work' }]],
    [0.3, [{ do: 'abort', at }]],
    [0.3, [kill]],
  ]);
}
