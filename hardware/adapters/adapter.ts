import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError, type PlumblineError } from '@/lib/core/errors';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { I2cBus } from '../bus';
import { SerialLink, type LinkOptions } from '../serial-link';

export const busSettingsSchema = z.strictObject({
  speedKhz: z.literal([100, 400]),
  pullUps: z.enum(['4.7k', '2.2k', 'none']).default('4.7k'),
});
export type BusSettings = z.infer<typeof busSettingsSchema>;

export interface AdapterIdentity {
  product: string;
  serialNumber: string;
  /** The simulator says so in its serial number, so that it is recognised behind a real port too. */
  simulated: boolean;
}

/** After an `adapter` or `bus` error it must be closed and opened again. */
export interface OpenDevice {
  identity: AdapterIdentity;
  /** Checks that the adapter still answers, without touching the bus. */
  ping(): Promise<void>;
  close(): Promise<void>;
}

export type Drive = 'low' | 'high' | 'float';
export type PinState = [sda: Drive, scl: Drive];

/** Two pins under direct control, with no pull-ups. Each state lasts 10 µs, and the last one stays. */
export interface Pins {
  drive(states: PinState[]): Promise<void>;
  /** The same, and then reads both levels. */
  sample(states: PinState[]): Promise<{ sda: boolean; scl: boolean }>;
}

export type Adapter = OpenDevice & Omit<I2cBus, 'mostBytes'>;
export type PinAdapter = OpenDevice & Pins;

export type OpenAdapter = (link: LinkOptions, settings: BusSettings, clock: Clock) => Promise<Adapter>;

export const SIMULATOR_SERIAL_NUMBER = 'SIMULATE';

export const outOfStep = (): PlumblineError => new SpokenError('adapter', phrase('bus.adapterOutStep'));

/** Opens an adapter's port, and lets go of it again if what answers cannot be set up. */
export async function openWith<Device>(
  options: LinkOptions,
  baudRate: number,
  setUp: (link: SerialLink) => Promise<Device>,
): Promise<Device> {
  const link = await SerialLink.open(options, baudRate);
  try {
    await link.askForLowLatency();
    return await setUp(link);
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** For `readFast`, so that an absent part reads as FF through every adapter alike. */
export const asFloating =
  (count: number) =>
  (error: unknown): Uint8Array => {
    if (!isPlumblineError(error, 'no-answer')) throw error;
    return new Uint8Array(count).fill(0xff);
  };
