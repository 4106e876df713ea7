import { hex, type I2cBus } from './bus';
import type { SocketSettings } from './rig';

/** The rest are reserved by the I²C specification. */
const FIRST_ADDRESS = 0x08;
const LAST_ADDRESS = 0x77;

/** Every address that acknowledges. No byte is sent to any part. */
export async function scanBus(bus: Pick<I2cBus, 'probe'>): Promise<number[]> {
  const found: number[] = [];
  for (let address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++)
    if (await bus.probe(address)) found.push(address);
  return found;
}

/** The rig's own parts on a socket's bus. */
export function rigParts({ thermometer, adc, multiplexer }: SocketSettings): [address: number, name: string][] {
  return Object.entries({ thermometer, ADC: adc, multiplexer }).flatMap(([name, part]): [number, string][] =>
    part && 'address' in part && part.address ? [[Number(part.address), name]] : [],
  );
}

export const addressList = (addresses: number[]): string => addresses.map((address) => hex(address)).join(', ');

const USUAL_PARTS: [first: number, last: number, part: string][] = [
  [0x18, 0x19, 'LIS2DW12, LIS2DH12, LIS331DLH or FXLS8974CF'],
  [0x68, 0x69, 'ICM-42688-P or MPU-6050'],
  [0x6a, 0x6b, 'LSM6DSO'],
  [0x1c, 0x1d, 'MMA845x'],
  [0x1e, 0x1f, 'FXOS8700CQ'],
  [0x48, 0x4b, 'ADS1115'],
  [0x53, 0x53, 'ADXL345 or memory'],
  [0x50, 0x57, 'memory'],
  [0x5a, 0x5a, 'MLX90614 or identification page'],
  [0x58, 0x5f, 'identification page'],
  [0x70, 0x77, 'TCA9548A'],
];

/** The known part that usually has an address. */
export const usualPartAt = (address: number): string | null =>
  USUAL_PARTS.find(([first, last]) => address >= first && address <= last)?.[2] ?? null;
