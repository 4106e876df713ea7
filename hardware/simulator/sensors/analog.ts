import type { Clock } from '@/lib/core/clock';
import type { AnalogSettings } from '../../sensors/analog';
import { SimulatedAds1115 } from '../instruments/ads1115';
import type { Target } from '../wire';
import type { Element, SensorFault, SimulatedSensor } from './element';

export const ADC_ADDRESS = '0x49';

const VOLTS_PER_G = {
  mma7360l: { at: 3.3, volts: 0.8 },
  mma7260q: { at: 3.3, volts: 0.8 },
  'haam-326b': { at: 3, volts: 0.4 },
};
/** These two are the simulator's own. A supply that wanders shows up a driver that is not ratiometric. */
const NOISE_G = 0.003;
const SUPPLY_WANDER = 0.02;

/** An analogue accelerometer, with the ADS1115 that reads its outputs and its supply. */
export class SimulatedAnalogSensor implements SimulatedSensor {
  fault: SensorFault | null = null;
  readonly targets: Target[];

  constructor({ part }: AnalogSettings, element: Element, clock: Clock) {
    const { at, volts } = VOLTS_PER_G[part];
    const voltsAt = (input: number, ms: number): number => {
      const supplyV = this.fault === 'silent' ? 0 : at * (1 + SUPPLY_WANDER * Math.sin(ms / 20_000));
      if (input === 3) return supplyV;
      const g = element.senseAt(ms)[input] + NOISE_G * element.noiseAt(ms, input);
      return supplyV * Math.max(0.02, Math.min(0.98, 0.5 + (g * volts) / at));
    };
    this.targets = [new SimulatedAds1115(Number(ADC_ADDRESS), voltsAt, clock)];
  }

  powerCycle(): void {}
}
