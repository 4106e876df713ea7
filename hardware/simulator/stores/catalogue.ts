import type { Clock } from '@/lib/core/clock';
import type { StoreSettings } from '../../stores/catalogue';
import type { Random } from '../world/random';
import { SimulatedEeprom } from './eeprom';
import { SimulatedFlash } from './flash';
import { SimulatedM24 } from './m24';
import { moduleCells, SimulatedMtp } from './mtp';
import { SimulatedControllerMemory } from './tool';

export type SimulatedMemory = SimulatedM24 | SimulatedMtp | SimulatedEeprom | SimulatedFlash;

/** A plug-in's store has no simulated part. */
export function simulateMemory(store: StoreSettings, clock: Clock, random: Random): SimulatedMemory | null {
  if (store.part === 'plugin') return null;
  if (store.part === 'tool') return new SimulatedControllerMemory(store, clock);
  if (store.part === 'module-mtp') return new SimulatedMtp(moduleCells(), clock, random);
  if (store.part === 'console' || store.part === 'commands') return new SimulatedFlash(store.bytes, clock);
  return 'offset' in store ? new SimulatedEeprom(store, clock, random) : new SimulatedM24(store, clock, random);
}
