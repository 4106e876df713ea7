import type { Chamber } from '@/hardware/instruments/chamber';
import type { Positioner } from '@/hardware/instruments/positioner';
import type { Thermometer } from '@/hardware/instruments/thermometer';
import type { Sensor } from '@/hardware/sensors/sensor';
import type { Store } from '@/hardware/stores/store';
import type { AnyRecipe, PosedRecipe, Recipe } from '../../recipes/recipe';
import type { GoldenReference } from '../../records/golden/find';
import type { FullRun, RunSummary } from '../../records/run';
import type { UnitIdentity } from '../../records/runs/identity';
import type { Moment } from '../gates/gate';
import type { Method } from '../methods/method';
import type { Dialogue } from '../socket/dialogue';
import type { Activity } from '../socket/view';
import type { Journal } from './journal';

/** What the records say when a scan is let in. */
export interface Admission {
  /** The record as it stood at the scan. */
  run: FullRun;
  /** The earlier run that locked this serial. */
  earlierLock: RunSummary | null;
  /** For a golden unit that has passed before: what it must agree with. */
  goldenReference: GoldenReference | null;
  /** The gates of the scan have not let this run in as it stands now, so it must ask them before anything else. */
  askAgain: boolean;
  /** Throws the `Refusal` of the first gate that is closed at this moment. */
  requireGates(moment: Moment): Promise<void>;
  /** Another serial that the unit with this chip id or mark belongs to. */
  otherSerialOf(unit: Pick<UnitIdentity, 'chipId' | 'mark'>): Promise<{ serial: string; parked: boolean } | null>;
  /** The address of each MTP word that other runs may have written on this unit, once for each time. */
  earlierWrites(chipId: string | null): Promise<number[]>;
  /** The earlier run of this serial that wrote the block with which this memory begins. */
  writerOf(memory: Uint8Array): Promise<FullRun | null>;
  /** Puts the unit on hold, unless it is held for that reason already. */
  hold(reason: string): Promise<void>;
}

/** What any run has. It reaches hardware, time and records through nothing else. */
export interface Context extends Admission {
  recipe: AnyRecipe;
  sensor: Omit<Sensor, 'read'>;
  thermometer?: Thermometer | null;
  store: Store | null;
  journal: Journal;
  dialogue: Dialogue;
}

/** For writing and locking. */
export interface StoreContext extends Context {
  store: Store;
}

/** For a unit that is turned through poses. */
export interface RunContext extends Context {
  recipe: PosedRecipe;
  method: Method;
  thermal: Recipe['thermal'];
  sensor: Sensor;
  thermometer: Thermometer | null;
  ownThermometer: Thermometer | null;
  positioner: Positioner | null;
  /** Null too where the recipe is not thermal. */
  chamber: Chamber | null;
  settleMinutes?: number;
  /** What the other units on the fixture are doing. */
  neighbours(): Activity[];
}
