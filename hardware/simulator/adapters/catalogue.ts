import type { Clock } from '@/lib/core/clock';
import type { AdapterName } from '../../adapters/catalogue';
import type { SimulatedAdapter } from '../port';
import type { Wire } from '../wire';
import { SimulatedBusPirate } from './bus-pirate';
import { SimulatedI2cDriver } from './i2cdriver';
import { SimulatedUsbIss } from './usb-iss';

export const SIMULATED_ADAPTERS: Record<AdapterName, new (wire: Wire, clock: Clock) => SimulatedAdapter> = {
  i2cdriver: SimulatedI2cDriver,
  buspirate: SimulatedBusPirate,
  'usb-iss': SimulatedUsbIss,
};
