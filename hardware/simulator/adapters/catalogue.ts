import type { Clock } from '@/lib/clock';
import type { AdapterName } from '../../adapters/catalogue';
import { SimulatedBusPirate } from './bus-pirate';
import { SimulatedI2cDriver } from './i2cdriver';
import type { SimulatedAdapter } from '../port';
import { SimulatedUsbIss } from './usb-iss';
import type { Wire } from '../wire';

export const SIMULATED_ADAPTERS: Record<AdapterName, new (wire: Wire, clock: Clock) => SimulatedAdapter> = {
  i2cdriver: SimulatedI2cDriver,
  buspirate: SimulatedBusPirate,
  'usb-iss': SimulatedUsbIss,
};
