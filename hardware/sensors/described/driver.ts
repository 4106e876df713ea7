import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError } from '@/lib/core/errors';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { hex, type I2cBus } from '../../bus';
import { Registers } from '../registers';
import { runSelfTest } from '../self-test';
import type { Samples, SelfTest, Sensor } from '../sensor';
import {
  byteOf,
  isWrite,
  lastWriteTo,
  type Codes,
  type Description,
  type NumberLayout,
  type RegisterStep,
  type Write,
} from './description';
import { asRun, describedScale, gyroRangeOf, rangeOf, type DescribedMode } from './mode';
import { Pairing } from './pairing';

const UNTIL_MS = 500;

type Fifo = NonNullable<Description['fifo']>;

export function decodeNumber(from: Uint8Array, { bytes, bits, order, justified, signed = true }: NumberLayout): number {
  const highFirst = order === 'big' ? from.subarray(0, bytes) : from.slice(0, bytes).reverse();
  const whole = highFirst.reduce((value, byte) => value * 256 + byte, 0);
  const value = justified === 'left' ? Math.floor(whole / 2 ** (8 * bytes - bits)) : whole % 2 ** bits;
  return signed && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
}

export const decodeSample = (from: Uint8Array, layout: NumberLayout): Vec3 =>
  vec3((axis) => decodeNumber(from.subarray(axis * layout.bytes), layout));

/** Drives any part by its description. */
export class DescribedSensor implements Sensor {
  readonly showsSwaps = true;
  readonly selfTest?: () => Promise<SelfTest>;
  readonly readCelsius?: () => Promise<number>;
  private readonly description: Description;
  private readonly registers: Registers;
  private readonly burstBit: number;
  /** A self-test has a mode of its own. */
  private mode: DescribedMode;
  private selfTestCode = 0;
  private pairing: Pairing | null = null;

  constructor(
    { bus }: { bus: I2cBus },
    private readonly settings: DescribedMode & { address: string },
    private readonly clock: Clock,
  ) {
    const { selfTest, thermometer, title, burstBit = 0 } = (this.description = settings.description);
    this.registers = new Registers(bus, title, settings.address);
    this.burstBit = Number(burstBit);
    this.mode = settings;
    if (selfTest) this.selfTest = () => this.testItself(selfTest);
    if (thermometer) this.readCelsius = () => this.readThermometer(thermometer);
  }

  async identify(): Promise<void> {
    await this.requireId();
    await this.follow(this.description.reset, { range: 0, rate: 0, selfTest: 0 });
  }

  async requireId(): Promise<void> {
    const { bootMs, id, bankRegister } = this.description;
    const { registers } = this;
    await this.clock.sleep(bootMs);
    // Earlier use may have left another bank chosen. Nothing is written to a part that has not given its id, but for this.
    if (bankRegister && (await registers.get(Number(id.register)))[0] !== Number(id.values[0]))
      await registers.write(Number(bankRegister), 0);
    for (const [i, value] of id.values.entries()) await registers.requireId(Number(id.register) + i, Number(value));
  }

  start(): Promise<void> {
    return this.configure(asRun(this.settings), 0);
  }

  async read(): Promise<Samples> {
    const { entries, overrun } = await this.readEntries();
    return this.pairing?.take(entries, overrun) ?? { samples: entries.map((entry) => this.decode(entry)), overrun };
  }

  /** The bytes of each new sample, from its x. With the gyroscope on, they are whole entries. */
  readEntries(): Promise<{ entries: Uint8Array[]; overrun: boolean }> {
    const { fifo, ready } = this.mode.description;
    return fifo ? this.readFifo(fifo) : this.readLatest(Number(ready?.register), Number(ready?.mask));
  }

  requireUndisturbed(): Promise<void> {
    const { description } = this.mode;
    const write = lastWriteTo(description, description.running.register);
    const value = write ? byteOf(write, this.codesFor(this.mode, 0)) : NaN;
    return this.registers.requireKept(Number(description.running.register), value);
  }

  private decode(from: Uint8Array): Vec3 {
    return decodeSample(from, { ...this.description.data, bits: rangeOf(this.mode).bits });
  }

  private async readLatest(status: number, mask: number): ReturnType<DescribedSensor['readEntries']> {
    const { data } = this.description;
    const size = 3 * data.bytes;
    const together = status + 1 === Number(data.register);
    const first = await this.registers.peek(together ? status | this.burstBit : status, together ? 1 + size : 1);
    if (!(first[0] & mask)) return { entries: [], overrun: false };
    const entry = together ? first.subarray(1) : await this.registers.peek(Number(data.register) | this.burstBit, size);
    const gone = entry.every((byte) => byte === 0xff);
    if (gone) await this.requireUndisturbed();
    return { entries: gone ? [] : [entry], overrun: false };
  }

  private async fifoStatus({ count, depth }: Fifo): Promise<{ waiting: number; overrun: boolean; jammed: boolean }> {
    const bytes = await this.registers.peek(
      Number(count.register) | (count.bytes > 1 ? this.burstBit : 0),
      count.bytes,
    );
    const status = decodeNumber(bytes, { ...count, bits: 8 * count.bytes, justified: 'right', signed: false });
    const waiting = Math.floor((status & Number(count.mask)) / count.perSample);
    const gone = bytes.every((byte) => byte === 0xff);
    if (gone || waiting > depth) await this.requireUndisturbed();
    if (gone) return { waiting: 0, overrun: true, jammed: false };
    // A real FIFO may hold more than its maker says, and one that counts bytes may then begin in the middle of a sample.
    const jammed = waiting > depth || (waiting === depth && count.perSample > 1);
    return { waiting, overrun: waiting >= depth || Boolean(status & Number(count.overrunMask ?? 0)), jammed };
  }

  /** Starting again would switch a gyroscope off and on. So where the start ends in a command, that alone is tried first. */
  private async emptyFifo(fifo: Fifo): Promise<void> {
    const { start } = this.mode.description;
    const codes = this.codesFor(this.mode, this.selfTestCode);
    const last = start[start.length - 1];
    if (isWrite(last) && last.readBack === false) {
      await this.follow([last], codes);
      if (!(await this.fifoStatus(fifo)).jammed) return;
    }
    await this.follow(start, codes);
  }

  private async readFifo(fifo: Fifo): ReturnType<DescribedSensor['readEntries']> {
    const { entryBytes, burst } = fifo;
    const dataAt = this.pairing ? 0 : fifo.dataAt;
    const { registers } = this;
    const { waiting, overrun, jammed } = await this.fifoStatus(fifo);
    if (jammed) await this.emptyFifo(fifo);
    if (jammed || waiting === 0) return { entries: [], overrun };
    const register = Number(this.mode.description.data.register) | this.burstBit;
    const all = burst ? await registers.drain(register, waiting, entryBytes) : null;
    const entries: Uint8Array[] = [];
    for (let i = 0; i < waiting; i++)
      entries.push((all?.subarray(i * entryBytes) ?? (await registers.peek(register, entryBytes))).subarray(dataAt));
    return { entries, overrun };
  }

  private async testItself(test: NonNullable<Description['selfTest']>): Promise<SelfTest> {
    const mode = { ...test, description: this.description };
    const force = async (on: boolean): Promise<void> => {
      await this.configure(mode, Number(on ? test.on : test.off));
      if (test.settleMs > 0) await this.clock.sleep(test.settleMs).then(() => this.readEntries());
    };
    const { shiftMg, movedMg } = await runSelfTest(this, { ...test, scale: describedScale(mode), force }, this.clock);
    return { shiftMg: test.signed ? shiftMg : vec3((axis) => Math.abs(shiftMg[axis])), movedMg };
  }

  private async readThermometer(layout: NonNullable<Description['thermometer']>): Promise<number> {
    const bytes = await this.registers.get(Number(layout.register) | this.burstBit, layout.bytes);
    // A part that is not measuring gives a count of 0, which would pass for a temperature.
    await this.requireUndisturbed();
    return layout.zeroC + decodeNumber(bytes, layout) / layout.countsPerC;
  }

  private codesFor(mode: DescribedMode, selfTest: number): Codes {
    const rate = Number(this.description.rates.find(({ hz }) => hz === mode.rateHz)?.code);
    return { range: Number(rangeOf(mode).code), rate, selfTest };
  }

  private async configure(mode: DescribedMode, selfTest: number): Promise<void> {
    this.mode = mode;
    this.selfTestCode = selfTest;
    const fifo = gyroRangeOf(mode) && mode.description.gyro?.fifo;
    this.pairing = fifo ? new Pairing(fifo, (from) => this.decode(from)) : null;
    await this.follow(mode.description.start, this.codesFor(mode, selfTest));
    // What waits may be from the mode before.
    await this.readEntries();
  }

  private async follow(steps: RegisterStep[], codes: Codes): Promise<void> {
    for (const step of steps) {
      if ('waitMs' in step) await this.clock.sleep(step.waitMs);
      else if ('until' in step) await this.until(Number(step.until), Number(step.mask), Number(step.is));
      else await this.put(step, byteOf(step, codes));
    }
  }

  private async put({ write, bank, readBack = true }: Write, value: number): Promise<void> {
    const { registers } = this;
    const chooseBank = (number: number): Promise<void> =>
      registers.write(Number(this.description.bankRegister), number);
    if (bank) await chooseBank(bank);
    if (readBack) await registers.set(Number(write), value);
    // A reset takes the bus interface with it, so its byte may go unacknowledged.
    else
      await registers.write(Number(write), value).catch((error: unknown) => {
        if (!isPlumblineError(error, 'no-answer')) throw error;
      });
    if (bank) await chooseBank(0);
  }

  private async until(register: number, mask: number, wanted: number): Promise<void> {
    for (const deadline = this.clock.now() + UNTIL_MS; ; await this.clock.sleep(1)) {
      const late = this.clock.now() > deadline;
      const [found] = await this.registers.peek(register);
      if (found !== 0xff && (found & mask) === wanted) return;
      const { name } = this.registers;
      if (late)
        throw new SpokenError(
          'sensor',
          phrase('sensor.neverGetsReady', { name, register: hex(register), found: hex(found) }),
        );
    }
  }
}
