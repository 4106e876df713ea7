import type { Clock } from '@/lib/core/clock';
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

const BAUD_RATE = 115_200;
const RAW_MODE = { enter: 0x00, banner: 'BBIO1', toI2c: 0x02 };
const COMMAND = {
  identify: 0x01,
  start: 0x02,
  stop: 0x03,
  readByte: 0x04,
  unassigned: 0x05,
  nack: 0x07,
  transfer: 0x08,
  write: 0x10,
  outputs: 0x40,
  speed: 0x60,
};
const I2C_BANNER = 'I2C1';
const OUTPUTS = { supplies: 0x08, pullUps: 0x04 };
const SPEEDS = { 100: 2, 400: 3 };
const DONE = 0x01;
const ACK = 0x00;
/** A v3's UART holds no more, so no more is sent before it has answered. */
const UART_BYTES = 4;
const LONGEST_WRITE = 16;
/** The terminal gives way at the twentieth zero. A half-sent write takes up to sixteen more. */
const MOST_ZEROS = 20 + LONGEST_WRITE + 4;
/** Longer than the USB latency timer. */
const BANNER_PAUSE_MS = 25;
const POWER_UP_MS = 20;

const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

/** Each zero after the first banner earns another, so they go singly. */
async function enterRawMode(link: SerialLink, clock: Clock): Promise<boolean> {
  let heard = '';
  for (let sent = 0; sent < MOST_ZEROS && !heard.includes(RAW_MODE.banner); sent++) {
    await link.send([RAW_MODE.enter]);
    await clock.sleep(BANNER_PAUSE_MS);
    heard += textOf(link.discardInput());
  }
  await clock.sleep(2 * BANNER_PAUSE_MS);
  link.discardInput();
  return heard.includes(RAW_MODE.banner);
}

export function openBusPirate(options: LinkOptions, settings: BusSettings, clock: Clock): Promise<Adapter> {
  return openWith(options, BAUD_RATE, async (link) => {
    if (
      !(await enterRawMode(link, clock)) ||
      textOf(await link.request([RAW_MODE.toI2c], I2C_BANNER.length)) !== I2C_BANNER
    )
      throw new SpokenError('adapter', phrase('bus.deviceNotBus', { path: options.path }));
    // It has no serial number. The firmware answers 0 to a command that it lacks, and the simulator does not.
    const simulated = (await link.request([COMMAND.unassigned], 1))[0] !== 0;
    const adapter = new BusPirate(link, {
      product: 'buspirate',
      serialNumber: simulated ? SIMULATOR_SERIAL_NUMBER : '',
      simulated,
    });
    await adapter.powerUp(settings, clock);
    return adapter;
  });
}

/**
 * It never reports a stuck bus, which looks like an ACK for everything. So an address that nobody has is asked too.
 * Community firmware may leave a repeated START out and report success. What follows is then written to the part, so
 * nothing that reaches a memory relies on one.
 */
class BusPirate implements Adapter {
  constructor(
    private readonly link: SerialLink,
    readonly identity: AdapterIdentity,
  ) {}

  /** Entering I²C mode has switched the supplies and pull-ups off. */
  async powerUp({ pullUps, speedKhz }: BusSettings, clock: Clock): Promise<void> {
    await this.order(COMMAND.outputs | OUTPUTS.supplies | (pullUps === 'none' ? 0 : OUTPUTS.pullUps));
    await this.order(COMMAND.speed | SPEEDS[speedKhz]);
    await clock.sleep(POWER_UP_MS);
    // Nine clocks free a part that was cut off in the middle of a byte.
    await this.link.request([COMMAND.readByte], 1);
    await this.order(COMMAND.nack);
    if (await this.answers(NOBODY)) throw heldLow();
  }

  async write(address: number, bytes: ArrayLike<number>): Promise<void> {
    await this.begin(address, Array.from(bytes));
    await this.order(COMMAND.stop);
  }

  /** The two lines of firmware differ on a transfer that writes and reads, so it is given only the address to write. */
  async read(address: number, pointer: ArrayLike<number>, count: number): Promise<Uint8Array> {
    await this.begin(address, Array.from(pointer));
    // A pointer of two bytes is a memory's, and outlasts a STOP. Some sensors' do not, but they hold nothing that lasts.
    if (pointer.length > 1) await this.order(COMMAND.stop);
    const [result] = await this.link.request([COMMAND.transfer, 0, 1, count >> 8, count & 0xff, (address << 1) | 1], 1);
    if (result === DONE) return this.link.receive(count);
    await this.order(COMMAND.stop);
    throw absent(address);
  }

  readFast(address: number, register: number, count: number): Promise<Uint8Array> {
    return this.read(address, [register], count).catch(asFloating(count));
  }

  async probe(address: number): Promise<boolean> {
    const present = await this.answers(address);
    if (present) await this.requireFree();
    return present;
  }

  async wouldAccept(address: number, bytes: ArrayLike<number>): Promise<boolean> {
    const all = Array.from(bytes);
    await this.begin(address, all.slice(0, -1));
    const [accepted] = await this.send([], all.slice(-1));
    await this.cancel();
    return accepted;
  }

  async ping(): Promise<void> {
    if (textOf(await this.link.request([COMMAND.identify], I2C_BANNER.length)) !== I2C_BANNER) throw outOfStep();
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async begin(address: number, bytes: number[]): Promise<void> {
    const all = [address << 1, ...bytes];
    for (let before = [COMMAND.start]; all.length > 0; before = []) {
      const acks = await this.send(before, all.splice(0, UART_BYTES - 1 - before.length));
      if (!acks.includes(false)) continue;
      await this.cancel();
      throw before.length > 0 && !acks[0] ? absent(address) : refused(address);
    }
  }

  /** Only a STOP straight after a whole byte commits a write. The stray bit sees to that, whether or not the START is made. */
  private async cancel(): Promise<void> {
    const commands = [COMMAND.nack, COMMAND.start, COMMAND.stop];
    if ((await this.link.request(commands, commands.length)).some((byte) => byte !== DONE)) throw outOfStep();
    await this.requireFree();
  }

  private async requireFree(): Promise<void> {
    if (await this.answers(NOBODY)) throw stuck();
  }

  private async answers(address: number): Promise<boolean> {
    const [present] = await this.send([COMMAND.start], [address << 1]);
    await this.order(COMMAND.stop);
    return present;
  }

  /** Every byte that goes out earns one back. Gives whether each of `bytes` was acknowledged. */
  private async send(before: number[], bytes: number[]): Promise<boolean[]> {
    const commands = [...before, COMMAND.write + bytes.length - 1];
    const reply = [...(await this.link.request([...commands, ...bytes], commands.length + bytes.length))];
    if (reply.some((byte, i) => (i < commands.length ? byte !== DONE : byte > 1))) throw outOfStep();
    return reply.slice(commands.length).map((byte) => byte === ACK);
  }

  private async order(command: number): Promise<void> {
    if ((await this.link.request([command], 1))[0] !== DONE) throw outOfStep();
  }
}
