import type { Chamber } from '@/hardware/instruments/chamber';
import type { Positioner } from '@/hardware/instruments/positioner';
import type { Thermometer } from '@/hardware/instruments/thermometer';
import type { Sensor } from '@/hardware/sensors/sensor';
import type { Store } from '@/hardware/stores/store';
import type { AnyRecipe, PosedRecipe, Recipe } from '../../recipes/recipe';
import type { GoldenReference } from '../../records/golden/find';
import type { FullRun, RunSummary } from '../../records/run';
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
  /** The address of each MTP word that earlier runs may have written on this unit, once for each time. */
  earlierWrites: number[];
  /** For a golden unit that has passed before: what it must agree with. */
  goldenReference: GoldenReference | null;
  /** Another serial under which this chip was given a block. */
  otherSerialOf(chipId: string): Promise<string | null>;
}

/** What any run has. It reaches hardware, time and records through nothing else. */
export interface Context extends Admission {
  recipe: AnyRecipe;
  sensor: Pick<Sensor, 'requireUndisturbed' | 'chipId'>;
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
