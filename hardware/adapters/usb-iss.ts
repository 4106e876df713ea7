import type { PlumblineError } from '@/lib/core/errors';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { absent, heldLow, NOBODY, refused, stuck } from '../bus';
import type { LinkOptions, SerialLink } from '../serial-link';
import {
  asFloating,
  openWith,
  outOfStep,
  SIMULATOR_SERIAL_NUMBER,
  type Adapter,
  type AdapterIdentity,
  type BusSettings,
} from './adapter';

/** With its pointer and steps, this much data keeps a command within the module's 60 bytes. */
export const USB_ISS_MOST_BYTES = 48;

const BAUD_RATE = 9600;
const MODULE = { command: 0x5a, version: 0x01, mode: 0x02, serialNumber: 0x03, id: 0x07, sparePinsAsInputs: 0x0a };
const HARDWARE_I2C = { 100: 0x60, 400: 0x70 };
const DIRECT = 0x57;
const STEP = { start: 0x01, restart: 0x02, stop: 0x03, nack: 0x04, read: 0x20, write: 0x30 };
const DONE = 0xff;
const DEVICE_ERROR = 0x01;
const MAX_CHUNK = 16;

function* writeSteps(bytes: number[]): Generator<number> {
  for (let at = 0; at < bytes.length; at += MAX_CHUNK) {
    const chunk = bytes.slice(at, at + MAX_CHUNK);
    yield* [STEP.write + chunk.length - 1, ...chunk];
  }
}

/** The NACK is announced before the last byte is read. */
function* readSteps(count: number): Generator<number> {
  for (let left = count - 1; left > 0; left -= MAX_CHUNK) yield STEP.read + Math.min(left, MAX_CHUNK) - 1;
  yield* [STEP.nack, STEP.read];
}

export function openUsbIss(options: LinkOptions, { speedKhz }: BusSettings): Promise<Adapter> {
  return openWith(options, BAUD_RATE, async (link) => {
    const ask = (bytes: number[], count: number): Promise<Uint8Array> =>
      link.request([MODULE.command, ...bytes], count);
    const [id] = await ask([MODULE.version], 3);
    if (id !== MODULE.id) throw new SpokenError('adapter', phrase('bus.deviceNotUsb', { path: options.path }));
    const serialNumber = Buffer.from(await ask([MODULE.serialNumber], 8)).toString('latin1');
    const [result, code] = await ask([MODULE.mode, HARDWARE_I2C[speedKhz], MODULE.sparePinsAsInputs], 2);
    if (result !== DONE) throw new SpokenError('adapter', phrase('bus.usbIssRefused', { code }));
    const adapter = new UsbIss(link, {
      product: 'usb-iss',
      serialNumber,
      simulated: serialNumber === SIMULATOR_SERIAL_NUMBER,
    });
    await adapter.recover();
    return adapter;
  });
}

/** Only the module's direct command is used: the others cannot report a NACK in a read. A transaction is one round trip. */
class UsbIss implements Adapter {
  constructor(
    private readonly link: SerialLink,
    readonly identity: AdapterIdentity,
  ) {}

  /** Nine clocks free a part that was cut off in the middle of a byte. */
  async recover(): Promise<void> {
    await this.transact([...readSteps(1)]);
    if (await this.answers(NOBODY)) throw heldLow();
  }

  async write(address: number, bytes: ArrayLike<number>): Promise<void> {
    if (!(await this.transact([...writeSteps([address << 1, ...Array.from(bytes)])]))) throw await this.blame(address);
  }

  async read(address: number, pointer: ArrayLike<number>, count: number): Promise<Uint8Array> {
    const select = [
      ...writeSteps([address << 1, ...Array.from(pointer)]),
      STEP.restart,
      ...writeSteps([(address << 1) | 1]),
    ];
    const data = await this.transact([...select, ...readSteps(count)]);
    if (!data) throw await this.blame(address);
    if (data.length !== count) throw outOfStep();
    return data;
  }

  readFast(address: number, register: number, count: number): Promise<Uint8Array> {
    return this.read(address, [register], count).catch(asFloating(count));
  }

  /** A stuck bus looks like an ACK for everything, so an address that nobody has is asked too. */
  async probe(address: number): Promise<boolean> {
    if (!(await this.answers(address))) return false;
    if (await this.answers(NOBODY)) throw stuck();
    return true;
  }

  /** The module does not say which byte was refused, so the others are first offered without the last. */
  async wouldAccept(address: number, bytes: ArrayLike<number>): Promise<boolean> {
    const offer = (some: number[]): Promise<Uint8Array | null> =>
      this.transact([...writeSteps([address << 1, ...some]), STEP.restart, ...writeSteps([address << 1])]);
    if (!(await offer(Array.from(bytes).slice(0, -1)))) throw await this.blame(address);
    return (await offer(Array.from(bytes))) !== null;
  }

  async ping(): Promise<void> {
    if ((await this.link.request([MODULE.command, MODULE.version], 3))[0] !== MODULE.id) throw outOfStep();
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async blame(address: number): Promise<PlumblineError> {
    return (await this.answers(address)) ? refused(address) : absent(address);
  }

  private async answers(address: number): Promise<boolean> {
    return (await this.transact([...writeSteps([address << 1])])) !== null;
  }

  /** Null if some byte was not acknowledged. */
  private async transact(steps: number[]): Promise<Uint8Array | null> {
    const [result, detail] = await this.link.request([DIRECT, STEP.start, ...steps, STEP.stop], 2);
    if (result === DONE) return this.link.receive(detail);
    if (result === 0 && detail === DEVICE_ERROR) return null;
    throw new SpokenError('adapter', phrase('bus.usbIssRefusedCommand', { detail }));
  }
}
