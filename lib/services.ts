import type { Gate } from './access/gate';
import { PlumblineError } from './core/errors';
import type { Catalogues } from './language/catalogues';
import type { Database } from './records/database';
import { recipeViewOf, type RecipeView } from './records/recipes/find';
import type { Caller } from './roles/roles';
import type { SimulatedPilot } from './simulation/pilot';
import type { SimulatedStation } from './simulation/station';
import type { Station } from './station/station';

/** What the pages and routes work with. */
export interface Services {
  database: Database;
  gate: Gate;
  rig: 'real' | 'simulated' | null;
  /** Null without a rig, and in the process that serves a rig's reports. */
  station: Station | null;
  version: string;
  dataFolder: string;
  catalogues: Catalogues;
  /** In Prometheus's text format. */
  metrics(): Promise<string>;
  /** On the simulated rig, in the process for reports: runs a simulated shift into the records, and gives its station's name. */
  fillHistory: (() => Promise<string>) | null;
  /** The same for a pilot lot. Gives its count of units. */
  simulatePilot: ((pilot: SimulatedPilot) => Promise<number>) | null;
}

export interface CallerServices extends Services {
  caller: Caller;
  recipeView: RecipeView;
}

// The `start` command and the page bundle are separate module graphs in one process. This is their one meeting point.
const KEY = Symbol.for('plumbline.services');
const shared = globalThis as { [KEY]?: Services };

export function provideServices(provided: Services): void {
  shared[KEY] = provided;
}

export function services(): Services {
  const provided = shared[KEY];
  if (!provided) throw new PlumblineError('internal', 'The pages must be served by "plumbline start".');
  return provided;
}

export function servicesFor(caller: Caller): CallerServices {
  const all = services();
  return { ...all, caller, recipeView: recipeViewOf(caller.simulated, all.rig === 'simulated') };
}

/** Goes by what it has, because the pages' bundle holds a copy of every class. */
export const hasHands = (station: Station): station is SimulatedStation => 'allHands' in station;

export function withHands(given: Station | null): SimulatedStation {
  const station = withRig(given);
  if (!hasHands(station)) throw new PlumblineError('not-found', 'This rig is not simulated.');
  return station;
}

export function withRig(station: Station | null): Station {
  if (!station) throw new PlumblineError('not-found', 'This station has no rig.');
  return station;
}
