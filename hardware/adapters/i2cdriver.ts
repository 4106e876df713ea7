import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { absent, heldLow, NOBODY, refused, stuck } from '../bus';
import type { LinkOptions, SerialLink } from '../serial-link';
import {
  openWith,
  outOfStep,
  SIMULATOR_SERIAL_NUMBER,
  type Adapter,
  type AdapterIdentity,
  type BusSettings,
  type PinAdapter,
  type PinState,
} from './adapter';

const BAUD_RATE = 1_000_000;
const COMMAND = {
  noOp: 0x40,
  echo: 0x65,
  status: 0x3f,
  start: 0x73,
  stop: 0x70,
  write: 0xc0,
  readLast: 0x80,
  readMore: 0x61,
  readRegister: 0x72,
  recover: 0x78,
  pullUps: 0x75,
  bitBang: 0x62,
};
const SPEED_COMMAND = { 100: 0x31, 400: 0x34 };
const PULL_UP_MASK = { '4.7k': 0x24, '2.2k': 0x09, none: 0x00 };
const PIN = { low: 0b01, high: 0b11, float: 0b10, sclShift: 2, report: 0x10 };
const STATUS = { base: 0x30, ack: 0x01, timeout: 0x02, arbitrationLost: 0x04 };
const BOTH_LINES_HIGH = 0x33;
const STATUS_LINE_BYTES = 80;
const MAX_CHUNK = 64;
const ECHO_PATTERN = [0x55, 0x00, 0xff, 0xaa];
/** Long enough for a reply held back by the USB latency timer to arrive and be thrown away. */
const RESYNC_PAUSE_MS = 50;

export function openI2cDriver(options: LinkOptions, settings: BusSettings, clock: Clock): Promise<Adapter> {
  return openWith(options, BAUD_RATE, async (link) => {
    await resync(link, clock, options.path);
    const identity = await identify(link, options.path);
    // A half-sent pull-up command takes the filler as "all off", so they are set on every connection.
    await link.send([COMMAND.pullUps, PULL_UP_MASK[settings.pullUps]]);
    // A half-sent write took the filler as data, and a STOP would commit it. A START cancels it, so it must come first.
    await link.request([COMMAND.start, NOBODY << 1], 1);
    const [lines] = await link.request([COMMAND.recover], 1);
    if (lines !== BOTH_LINES_HIGH) throw heldLow();
    await link.send([SPEED_COMMAND[settings.speedKhz]]);
    return new I2cDriver(link, identity);
  });
}

/** The same adapter in bit-bang mode. It drops input while it reports a pin, so each sample is a round trip. */
export function openI2cDriverPins(options: LinkOptions, clock: Clock): Promise<PinAdapter> {
  const encode = ([sda, scl]: PinState): number => PIN[sda] | (PIN[scl] << PIN.sclShift);
  const released: PinState = ['float', 'float'];
  return openWith<PinAdapter>(options, BAUD_RATE, async (link) => {
    const sample: PinAdapter['sample'] = async (states) => {
      const [levels] = await link.request([...states.map(encode), encode(states.at(-1) ?? released) | PIN.report], 1);
      return { sda: Boolean(levels & 1), scl: Boolean(levels & 2) };
    };
    await resync(link, clock, options.path);
    const identity = await identify(link, options.path);
    await link.send([COMMAND.pullUps, PULL_UP_MASK.none, COMMAND.bitBang, encode(released)]);
    return {
      identity,
      sample,
      drive: (states) => link.send(states.map(encode)),
      ping: async () => void (await sample([])),
      close: () => link.close(),
    };
  });
}

/** Completes whatever command an earlier connection left half sent. */
async function resync(link: SerialLink, clock: Clock, path: string): Promise<void> {
  for (const count of [1, MAX_CHUNK]) {
    await link.send(new Array<number>(count).fill(COMMAND.noOp));
    await clock.sleep(RESYNC_PAUSE_MS);
  }
  link.discardInput();
  for (const byte of ECHO_PATTERN) {
    const [echo] = await link.request([COMMAND.echo, byte], 1);
    if (echo !== byte) throw new SpokenError('adapter', phrase('bus.deviceNotI2cdriver', { path }));
  }
}

async function identify(link: SerialLink, path: string): Promise<AdapterIdentity> {
  const line = Buffer.from(await link.request([COMMAND.status], STATUS_LINE_BYTES)).toString('latin1');
  const [, product, serialNumber] = /^\[(i2cdriver\w) (\w+) .*\]$/.exec(line) ?? [];
  if (!product) throw new SpokenError('adapter', phrase('bus.deviceNotI2cdriverWrong', { path }));
  return { product, serialNumber, simulated: serialNumber === SIMULATOR_SERIAL_NUMBER };
}

/** The firmware drops input while it replies, so every reply is read in full before the next command goes out. */
class I2cDriver implements Adapter {
  constructor(
    private readonly link: SerialLink,
    readonly identity: AdapterIdentity,
  ) {}

  async write(address: number, bytes: ArrayLike<number>): Promise<void> {
    await this.begin(address, bytes);
    await this.stop();
  }

  async read(address: number, pointer: ArrayLike<number>, count: number): Promise<Uint8Array> {
    await this.begin(address, pointer);
    await this.select(address, 'read');
    const data = new Uint8Array(count);
    for (let at = 0; at < count; at += MAX_CHUNK) {
      const size = Math.min(MAX_CHUNK, count - at);
      // Only the very last byte may be NACKed: a NACK tells the part that the read is over.
      const command = at + size === count ? [COMMAND.readLast + size - 1] : [COMMAND.readMore, size];
      data.set(await this.link.request(command, size), at);
    }
    await this.stop();
    return data;
  }

  readFast(address: number, register: number, count: number): Promise<Uint8Array> {
    if (count > 256) return this.read(address, [register], count);
    return this.link.request([COMMAND.readRegister, address, register, count % 256], count);
  }

  async probe(address: number): Promise<boolean> {
    const present = await this.start(address, 'write');
    await this.stop();
    return present;
  }

  async wouldAccept(address: number, bytes: ArrayLike<number>): Promise<boolean> {
    const all = Array.from(bytes);
    // The status tells of the last byte only, so the byte in question goes by itself.
    await this.begin(address, all.slice(0, -1));
    const accepted = await this.acknowledged([COMMAND.write, ...all.slice(-1)]);
    await this.cancel();
    return accepted;
  }

  async ping(): Promise<void> {
    await this.link.request([COMMAND.echo, ECHO_PATTERN[0]], 1);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async begin(address: number, bytes: ArrayLike<number>): Promise<void> {
    await this.select(address, 'write');
    const all = Array.from(bytes);
    for (let at = 0; at < all.length; at += MAX_CHUNK) {
      const chunk = all.slice(at, at + MAX_CHUNK);
      if (await this.acknowledged([COMMAND.write + chunk.length - 1, ...chunk])) continue;
      await this.cancel();
      throw refused(address);
    }
  }

  private async select(address: number, direction: 'read' | 'write'): Promise<void> {
    if (await this.start(address, direction)) return;
    await this.stop();
    throw absent(address);
  }

  private start(address: number, direction: 'read' | 'write'): Promise<boolean> {
    return this.acknowledged([COMMAND.start, (address << 1) | Number(direction === 'read')]);
  }

  private stop(): Promise<void> {
    return this.link.send([COMMAND.stop]);
  }

  /** Ends a write without committing it. */
  private async cancel(): Promise<void> {
    await this.start(NOBODY, 'write');
    await this.stop();
  }

  private async acknowledged(command: number[]): Promise<boolean> {
    const [status] = await this.link.request(command, 1);
    if ((status & ~0x07) !== STATUS.base) throw outOfStep();
    // The ACK bit can be left over from an earlier byte, so these two come first.
    if (status & STATUS.timeout) throw stuck();
    if (status & STATUS.arbitrationLost) throw new SpokenError('bus', phrase('bus.somethingElseDriving'));
    return Boolean(status & STATUS.ack);
  }
}
