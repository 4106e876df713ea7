import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { Pins } from '../../adapters/adapter';
import { hex } from '../../bus';
import type { BeforeWriting } from '../store';
import { Dropped, PinBus } from './pin-bus';

const COMMAND = { address: 0x0044, calibrate: 0x544e, runFromMtp: 0x944c };
const MTP_CONTROL = { address: 0x0046, write: 0x0077, read: 0x0007, off: 0x0006 };
const LOCK = { address: 0x000c, memlock: 0x0001, noDiagnostics: 0x0002 };
const REGISTERS_AT = 0x0020;
const WORD_PAUSE_MS = 11;
const OUTPUTS_READY_MS = 3;
const WORDS_PER_READ = 8;
const TRIES = 5;

export const mtpFields = {
  writeBudget: z
    .int()
    .min(1)
    .max(100)
    .describe('The most times that one word of a unit may be written. The part does not count.'),
  disableDiagnostics: z.boolean().describe("Locking also switches the part's diagnostics off, for ever."),
};

/** The bits that may be set in each word that may be written. A 1 anywhere else destroys the part. */
export type MemoryMap = Map<number, number>;
export type Word = [address: number, value: number];

export const addressesFrom = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => first + 2 * i);
export const wordsOf = (bytes: Uint8Array): number[] =>
  Array.from({ length: bytes.length / 2 }, (_, i) => (bytes[2 * i] << 8) | bytes[2 * i + 1]);
export const bytesOf = (words: number[]): Uint8Array =>
  Uint8Array.from(words.flatMap((word) => [word >> 8, word & 0xff]));

/**
 * Melexis's keyed MTP protocol. Each operation is a session of its own: activate, enter calibration mode, work, and leave,
 * which reloads the part from MTP. So nothing depends on what a timeout, a crash or an earlier run left behind.
 */
export class KeyedMtp {
  private readonly bus: PinBus;
  private readonly map: MemoryMap;
  private readonly lockWord: number;
  /** The part is known to be running from MTP, outside calibration mode. */
  private atRest = false;

  constructor(
    pins: Pins,
    map: MemoryMap,
    { disableDiagnostics }: { disableDiagnostics: boolean },
    private readonly clock: Clock,
  ) {
    this.bus = new PinBus(pins, clock);
    this.map = new Map([...map, [LOCK.address, LOCK.memlock | LOCK.noDiagnostics]]);
    this.lockWord = LOCK.memlock | (disableDiagnostics ? LOCK.noDiagnostics : 0);
  }

  /** Stops at a word with a bit outside the map: then the map, the read or the part is wrong. */
  async readWords(addresses: number[]): Promise<number[]> {
    const values = await this.readRaw(addresses);
    const stray = addresses.findIndex((address, i) => values[i] & ~(this.map.get(address) ?? 0xffff));
    if (stray < 0) return values;
    const address = hex(addresses[stray], 4);
    const value = hex(values[stray], 4);
    throw new SpokenError('store', phrase('store.mtpWordReads', { address, value }));
  }

  /** Writes the words that differ from what is there. After a dropped frame it looks again, and never writes blindly. */
  async writeWords(words: Word[], before: BeforeWriting): Promise<void> {
    words.forEach((word) => this.requireInMap(word));
    const allowed = new Set<number>();
    let left = Infinity;
    const write = async (): Promise<void> => {
      const present = await this.readWords(words.map(([address]) => address));
      const due = words.filter(([, value], i) => value !== present[i]);
      left = Math.min(left, due.length);
      if (due.length === 0) return;
      await before(due.map(([address]) => address).filter((address) => !allowed.has(address)));
      for (const [address] of due) allowed.add(address);
      await this.session(MTP_CONTROL.write, async () => {
        for (const [address, value] of due) {
          allowed.delete(address);
          await this.put(address, [value]);
          this.bus.leaveBusy(WORD_PAUSE_MS);
        }
      });
    };
    await this.retrying(write, () => left);
  }

  /** Runs the outputs from six volatile registers, leaving MTP alone. The sixth write restarts them. */
  async tryRegisters(values: number[]): Promise<void> {
    addressesFrom(0, values.length).forEach((address, i) => this.requireInMap([address, values[i]]));
    await this.retrying(async () => {
      await this.enter();
      await this.put(REGISTERS_AT, values);
    });
    await this.clock.sleep(OUTPUTS_READY_MS);
  }

  lock(before: BeforeWriting): Promise<void> {
    return this.writeWords([[LOCK.address, this.lockWord]], before);
  }

  async isLocked(): Promise<boolean> {
    return Boolean((await this.readLock()) & LOCK.memlock);
  }

  async hasRightLock(): Promise<boolean> {
    return (await this.readLock()) === this.lockWord;
  }

  /**
   * Frames carry no checksum, so the answer must come out the same twice. Each has its own session, because one flipped
   * bit in a session's read key spoils all its reads alike.
   */
  private async readLock(): Promise<number> {
    const [first] = await this.readRaw([LOCK.address]);
    const [second] = await this.readRaw([LOCK.address]);
    if (first !== second) throw new SpokenError('store', phrase('store.mtpPartGives'));
    return first;
  }

  private requireInMap([address, value]: Word): void {
    const used = this.map.get(address);
    if (used !== undefined && (value & used) === value) return;
    throw new SpokenError('store', phrase('store.bitOutsideMap', { value: hex(value, 4), address: hex(address, 4) }));
  }

  private async readRaw(addresses: number[]): Promise<number[]> {
    const values: number[] = [];
    const read = (): Promise<void> =>
      this.session(MTP_CONTROL.read, async () => {
        while (values.length < addresses.length) {
          const next = addresses.slice(values.length, values.length + WORDS_PER_READ);
          const [address] = next;
          const gap = next.findIndex((one, i) => one !== address + 2 * i);
          const words = await this.bus.read(address, gap < 0 ? next.length : gap);
          if (!words) throw new Dropped(phrase('store.refusesRead', { address: hex(address, 4) }));
          values.push(...words);
        }
      });
    await this.retrying(read, () => addresses.length - values.length);
    return values;
  }

  private async session(mode: number, work: () => Promise<void>): Promise<void> {
    await this.enter();
    await this.put(MTP_CONTROL.address, [mode]);
    await work();
    await this.put(MTP_CONTROL.address, [MTP_CONTROL.off]);
    await this.leave();
  }

  /** Entering calibration mode twice upsets the part, so unless it is known to be out of it, it is taken out first. */
  private async enter(): Promise<void> {
    if (!this.atRest) {
      await this.bus.letGo();
      await this.bus.activate();
      // A part that was not in calibration mode refuses this, which is as good.
      await this.bus.write(MTP_CONTROL.address, [MTP_CONTROL.off]);
      await this.leave();
    }
    this.atRest = false;
    await this.bus.activate();
    await this.put(COMMAND.address, [COMMAND.calibrate]);
  }

  private async leave(): Promise<void> {
    await this.put(COMMAND.address, [COMMAND.runFromMtp]);
    await this.clock.sleep(OUTPUTS_READY_MS);
    this.atRest = true;
  }

  private async put(address: number, words: number[]): Promise<void> {
    if (!(await this.bus.write(address, words)))
      throw new Dropped(phrase('store.refusesWrite', { address: hex(address, 4) }));
  }

  /** Only tries that get no further count. `left` is how much of the work remains. */
  private async retrying(work: () => Promise<void>, left: () => number = () => 0): Promise<void> {
    for (let tries = 1; ; tries++) {
      const before = left();
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof Dropped)) throw error;
        if (left() < before) tries = 0;
        if (tries === TRIES) throw new SpokenError(error.code, error.phrase);
      }
    }
  }
}
