import type { Thermometer } from '@/hardware/instruments/thermometer';
import type { Sensor } from '@/hardware/sensors/sensor';
import type { Store } from '@/hardware/stores/store';
import type { AnyRecipe, Recipe } from '../recipes/recipe';
import type { GoldenReference } from '../records/golden/find';
import type { FullRun, RunSummary } from '../records/run';
import type { Dialogue } from './dialogue';
import type { Basis } from './fit-captures';
import type { Journal } from './journal';
import type { Activity } from './view';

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
}

/** What any run needs to write and lock. It reaches hardware, time and records through nothing else. */
export interface StoreContext extends Admission {
  recipe: AnyRecipe;
  sensor: Pick<Sensor, 'requireUndisturbed'>;
  store: Store;
  journal: Journal;
  dialogue: Dialogue;
}

/** The same for an accelerometer. */
export interface RunContext extends StoreContext, Basis {
  recipe: Recipe;
  sensor: Sensor;
  thermometer: Thermometer | null;
  /** What the other units on the fixture are doing. */
  neighbours(): Activity[];
}
