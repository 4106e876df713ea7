import fs from 'node:fs';
import { SerialPort } from 'serialport';
import { median } from '@/lib/calibration/maths/statistics';
import { realClock } from '@/lib/core/clock';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { AdapterIdentity } from './adapters/adapter';
import { ADAPTER_NAMES, ADAPTERS, type AdapterName } from './adapters/catalogue';
import type { Connection } from './adapters/connection';
import { Plugins } from './plugins/plugins';
import { connectAdapter, type SocketSettings } from './rig';

const PINGS = 9;
/** Above this, a round trip is waiting for the USB chip's latency timer. */
export const SLOW_ROUND_TRIP_MS = 8;

export interface Port {
  path: string;
  /** The adapter that has these USB ids. Other devices share them, so it is only a hint. */
  likely: AdapterName | null;
}

/** USB serial ports, by a name that outlasts replugging where the system has one. */
export async function listPorts(): Promise<Port[]> {
  try {
    return (await SerialPort.list()).flatMap(({ path, pnpId, vendorId, productId }) => {
      const ids = `${vendorId}:${productId}`.toLowerCase();
      const steady = `/dev/serial/by-id/${pnpId}`;
      const likely = ADAPTER_NAMES.find((name) => ADAPTERS[name].usbIds.includes(ids)) ?? null;
      return vendorId ? [{ path: fs.existsSync(steady) ? steady : path, likely }] : [];
    });
  } catch {
    // On Linux the list comes from udev, which a container or a small system may lack.
    const names = fs.existsSync('/dev') ? fs.readdirSync('/dev') : [];
    return names
      .filter((name) => /^tty(USB|ACM)\d+$/.test(name))
      .map((name) => ({ path: `/dev/${name}`, likely: null }));
  }
}

/** Checks a port without opening it, because opening one resets many boards. */
export function requireSerialPort(path: string): void {
  const refuse = (reason: Phrase): never => {
    throw new SpokenError('port', reason);
  };
  if (process.platform === 'win32')
    return /^(\\\\\.\\)?COM\d+$/i.test(path) ? undefined : refuse(phrase('bus.notComPort', { path }));
  if (!fs.existsSync(path)) refuse(phrase('bus.thereNoPort', { path }));
  if (!fs.statSync(path).isCharacterDevice()) refuse(phrase('bus.notSerialPort', { path }));
  try {
    fs.accessSync(path, fs.constants.R_OK | fs.constants.W_OK);
  } catch {
    refuse(phrase('bus.accountMayNot', { path }));
  }
}

export interface Contact {
  connection: Connection;
  identity: AdapterIdentity;
  roundTripMs: number;
}

/** Opens an adapter for the length of one job. */
export async function withAdapter<T>(
  settings: NonNullable<SocketSettings['adapter']>,
  job: (contact: Contact) => Promise<T>,
  plugins: Plugins = new Plugins(),
): Promise<T> {
  if (settings.type !== 'plugin') requireSerialPort(settings.port);
  const connection = connectAdapter(settings, realClock, plugins);
  try {
    const identity = await connection.check();
    const times: number[] = [];
    while (times.length < PINGS) {
      const startMs = realClock.now();
      await connection.use((adapter) => adapter.ping());
      times.push(realClock.now() - startMs);
    }
    return await job({ connection, identity, roundTripMs: median(times) });
  } finally {
    await connection.close();
  }
}
