import { hex, type I2cBus } from './bus';
import type { SocketSettings } from './rig';

/** The rest are reserved by the I²C specification. */
const [FIRST_ADDRESS, LAST_ADDRESS] = [0x08, 0x77];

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
    part && 'address' in part ? [[Number(part.address), name]] : [],
  );
}

export const addressList = (addresses: number[]): string => addresses.map((address) => hex(address)).join(', ');
