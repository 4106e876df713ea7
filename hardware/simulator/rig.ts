import { gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { ADAPTERS, type AdapterName } from '../adapters/catalogue';
import type { ThermometerSettings } from '../instruments/catalogue';
import { grblSchema } from '../instruments/grbl-settings';
import { watlowSchema } from '../instruments/watlow';
import type { Rig, SocketSettings } from '../rig';
import { SimulatedTca9548a } from './adapters/tca9548a';
import { THERMOMETER_ADDRESS, type Bench } from './bench';
import { SimulatedGrbl } from './instruments/grbl';
import { SimulatedMlx90614 } from './instruments/mlx90614';
import { SimulatedPwmTimer } from './instruments/pwm-timer';
import { SimulatedWatlow } from './instruments/watlow';
import { SimulatedCable, type SimulatedAdapter } from './port';
import { ADC_ADDRESS } from './sensors/analog';

const MULTIPLEXER_ADDRESS = '0x70';
/** Its switches are at zero, and all its travel is below that. */
const GIMBAL = { pitch: { axis: 'X', flatDeg: -100 }, roll: { axis: 'Y', flatDeg: -190 } };

export interface RigOptions {
  adapter?: AdapterName;
  sockets?: number;
  /** The sockets share one adapter, through a TCA9548A. */
  multiplexed?: boolean;
  fixture?: string;
  /** Each socket has a fixture of its own. */
  apart?: boolean;
  /** Each socket has a positioner and a chamber, and so a fixture of its own. */
  automated?: boolean;
  thermometer?: ThermometerSettings;
}

export function simulatedRig(station: string, options: RigOptions = {}): Rig {
  const { adapter = 'i2cdriver', sockets = 1, multiplexed, fixture = `${station}-jig`, automated } = options;
  const { thermometer = { part: 'tmp117', address: THERMOMETER_ADDRESS }, apart = automated && sockets > 1 } = options;
  const socket = (channel: number): SocketSettings => ({
    name: `${channel + 1}`,
    adapter: {
      type: adapter,
      port: `SIM${multiplexed ? 1 : channel + 1}`,
      speedKhz: thermometer.part === 'mlx90614' ? 100 : ADAPTERS[adapter].usualKhz,
      pullUps: '4.7k',
    },
    ...(multiplexed && { multiplexer: { part: 'tca9548a', address: MULTIPLEXER_ADDRESS, channel } }),
    programmer: { type: 'i2cdriver', port: `SIM${channel + 1}-PINS` },
    unitPort: `SIM${channel + 1}-UNIT`,
    thermometer,
    ...(automated && {
      positioner: grblSchema.parse({ type: 'grbl', port: `SIM${channel + 1}-GRBL`, ...GIMBAL }),
      chamber: watlowSchema.parse({ type: 'watlow-f4t', port: `SIM${channel + 1}-WATLOW` }),
    }),
    adc: { part: 'ads1115', address: ADC_ADDRESS },
    fixture: apart ? `${fixture}-${channel + 1}` : fixture,
  });
  return { format: 1, station, sockets: Array.from({ length: sockets }, (_, channel) => socket(channel)) };
}

/** The cable on each of a simulated rig's ports. */
export function cablesOf({ sockets }: Rig, benches: Bench[]): Map<string, SimulatedCable> {
  const trunk = benches[0].cableTo(new SimulatedTca9548a(Number(MULTIPLEXER_ADDRESS), benches).wire);
  const cables = new Map<string, SimulatedCable>();
  sockets.forEach(({ adapter, multiplexer, programmer, unitPort, thermometer, positioner, chamber }, i) => {
    const bench = benches[i];
    if (adapter) cables.set(adapter.port, multiplexer ? trunk : bench.cable);
    if (programmer) cables.set(programmer.port, bench.programmerCable);
    if (unitPort) cables.set(unitPort, bench.unitCable);
    const { clock, surroundings, jig, random } = bench;
    const plug = (port: string, powerUp: () => SimulatedAdapter): unknown =>
      cables.set(port, new SimulatedCable(powerUp, clock));
    const temperatureAt = (ms: number): number => surroundings.temperatureAt(ms);
    if (thermometer?.part === 'mlx90614')
      bench.instruments = [new SimulatedMlx90614(Number(thermometer.address), temperatureAt, clock, random)];
    if (thermometer?.part === 'mlx90614-pwm')
      plug(thermometer.port, () => new SimulatedPwmTimer(thermometer, temperatureAt, clock, random));
    if (positioner?.type === 'grbl')
      plug(
        positioner.port,
        () =>
          new SimulatedGrbl(positioner, clock, (angles, ms) =>
            surroundings.turnTo(jig.rest(gravityAt(angles), random), ms),
          ),
      );
    const air = {
      setPoint: (celsius: number) => surroundings.warmTo(celsius),
      celsiusNow: () => temperatureAt(clock.now()),
    };
    if (chamber && chamber.type !== 'plugin') plug(chamber.port, () => new SimulatedWatlow(chamber, air));
  });
  return cables;
}
