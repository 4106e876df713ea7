import type { AdapterName } from '../adapters/catalogue';
import type { Rig, SocketSettings } from '../rig';
import { ADC_ADDRESS, THERMOMETER_ADDRESS, type Bench } from './bench';
import type { SimulatedCable } from './port';
import { SimulatedTca9548a } from './tca9548a';

const MULTIPLEXER_ADDRESS = '0x70';

export interface RigOptions {
  adapter?: AdapterName;
  sockets?: number;
  /** The sockets share one adapter, through a TCA9548A. */
  multiplexed?: boolean;
  fixture?: string;
  /** Each socket has a fixture of its own. */
  apart?: boolean;
}

export function simulatedRig(station: string, options: RigOptions = {}): Rig {
  const { adapter = 'i2cdriver', sockets = 1, multiplexed, fixture = `${station}-jig`, apart } = options;
  const socket = (channel: number): SocketSettings => ({
    name: `${channel + 1}`,
    adapter: { type: adapter, port: `SIM${multiplexed ? 1 : channel + 1}`, speedKhz: 400, pullUps: '4.7k' },
    ...(multiplexed && { multiplexer: { part: 'tca9548a', address: MULTIPLEXER_ADDRESS, channel } }),
    programmer: { type: 'i2cdriver', port: `SIM${channel + 1}-PINS` },
    thermometer: { part: 'tmp117', address: THERMOMETER_ADDRESS },
    adc: { part: 'ads1115', address: ADC_ADDRESS },
    fixture: apart ? `${fixture}-${channel + 1}` : fixture,
  });
  return { format: 1, station, sockets: Array.from({ length: sockets }, (_, channel) => socket(channel)) };
}

/** The cable on each of a simulated rig's ports. */
export function cablesOf({ sockets }: Rig, benches: Bench[]): Map<string, SimulatedCable> {
  const trunk = benches[0].cableTo(new SimulatedTca9548a(Number(MULTIPLEXER_ADDRESS), benches).wire);
  const cables = new Map<string, SimulatedCable>();
  sockets.forEach(({ adapter, multiplexer, programmer }, i) => {
    cables.set(adapter.port, multiplexer ? trunk : benches[i].cable);
    if (programmer) cables.set(programmer.port, benches[i].programmerCable);
  });
  return cables;
}
