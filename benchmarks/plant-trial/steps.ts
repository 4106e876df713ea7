import type { LinkFault } from '../link';

// All that can happen in a history. A step names things by short names, so that a history can be read, cut down and replayed.
// Stations are A and B, and their sockets A1, A2 and so on. Units are U1 upwards, and each has its name as its label.

export const STATIONS = ['A', 'B'] as const;
export type StationName = (typeof STATIONS)[number];

/** A1 and A2 share a fixture, and so a recipe and a lot. The others have fixtures of their own. */
export const SOCKETS = ['A1', 'A2', 'B1', 'B2'] as const;
export type SocketName = (typeof SOCKETS)[number];

export const stationOf = (socket: SocketName): StationName => socket[0] as StationName;

/** `main` is the product's recipe. `other` is for the same units, but at one temperature and with a serial rule. */
export type RecipeName = 'main' | 'other';
export type LockPolicy = 'automatic' | 'confirm' | 'never';
export const LOTS = ['L1', 'L2'] as const;

/** A process that crashes closes its connections. One that loses its power tells nobody. */
export type Death = 'crash' | 'power cut';

/** What a station is doing when a fault strikes. */
export type Doing = 'anything' | 'scan' | 'write' | 'lock' | 'verdict';

export type Decision =
  | { do: 'hold' | 'scrap' | 'release' | 'release oldest hold'; scope: 'unit' | 'lot'; subject: string }
  | { do: 'hold all' | 'release all' | 'release first finding' };

export type Step =
  | { do: 'seat'; at: SocketName; unit: string | null }
  | { do: 'scan'; at: SocketName; label: string }
  /** Follows so many instructions. */
  | { do: 'work'; at: SocketName; prompts: number }
  | { do: 'shake' | 'park' | 'abort'; at: SocketName }
  /** Every socket works to the end of its run at the same time. */
  | { do: 'all work' }
  | { do: 'choose'; at: SocketName; recipe?: RecipeName; lot?: string }
  | Decision
  | { do: 'stop fixture' | 'restart fixture'; at: SocketName; recipe: RecipeName }
  | { do: 'edit'; recipe: RecipeName; lockPolicy: LockPolicy; prefix: string }
  /** Strikes later: at the next COMMIT, or after so many other messages, while the station is doing that. */
  | { do: 'lay'; station: StationName; fault: LinkFault | Death; doing: Doing; after: number | 'COMMIT' }
  /** Strikes later, as a unit's memory takes a write or its lock. */
  | { do: 'lay death'; station: StationName; fault: Death; as: 'write' | 'lock' }
  | { do: 'kill'; station: StationName; fault: Death }
  /** Mends the link, and starts the station if it is dead. */
  | { do: 'mend'; station: StationName };

export interface History {
  seed: number;
  product: string;
  lockPolicy: LockPolicy;
  steps: Step[];
}
