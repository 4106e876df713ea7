import { MG_PER_G, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import {
  byteOf,
  isWrite,
  maskOf,
  type Description,
  type ModeField,
  type NumberLayout,
  type Write,
} from '../../sensors/described/description';
import { asRun, gyroRangeOf, type DescribedMode } from '../../sensors/described/mode';
import type { DescribedSettings } from '../../sensors/described/settings';
import { quantise, type Element } from './element';
import { RegisterPart } from './register-part';

/** Real FIFOs hold a little more than their data sheets say. */
const SPARE_ENTRIES = 2;

function encodeNumber(value: number, { bytes, bits, order, justified, signed = true }: NumberLayout): number[] {
  const counts = signed ? quantise(value, bits) : Math.max(0, Math.min(2 ** bits - 1, Math.round(value)));
  const whole = justified === 'left' ? counts * 2 ** (8 * bytes - bits) : counts;
  const lowFirst = Array.from({ length: bytes }, (_, i) => (whole >> (8 * i)) & 0xff);
  return order === 'little' ? lowFirst : lowFirst.reverse();
}

/**
 * A part that does just what its description says, and measures only while every setting is as `start` leaves it. It shows
 * that a recipe runs. It cannot show that the description is true of the real part.
 */
export class SimulatedDescribed extends RegisterPart {
  private readonly description: Description;
  /** As it runs with the gyroscope on, if the product turns that on. */
  private readonly withGyro: DescribedMode | null;
  /** By bank and register. */
  private readonly settings = new Map<number, number>();
  private mode: (DescribedMode & { forced: boolean; perG: number; layout: NumberLayout }) | null = null;
  private bank = 0;
  private latest: number[] = [];
  private fresh = false;
  private queue: number[] = [];
  private overrun = false;
  private sampledMs = 0;

  constructor(
    settings: DescribedSettings,
    private readonly element: Element,
    clock: Clock,
  ) {
    super(Number(settings.address), clock, settings.description.bootMs);
    this.description = settings.description;
    this.withGyro = gyroRangeOf(settings) ? asRun(settings) : null;
    this.reset();
  }

  read(): number {
    const { id, data, ready, fifo, thermometer, bankRegister } = this.mode?.description ?? this.description;
    if (fifo && this.bank === 0 && this.register === Number(data.register)) return this.queue.shift() ?? 0;
    const register = this.step();
    if (register === Number(bankRegister)) return this.bank;
    const within = (first: string | undefined, count: number): boolean =>
      this.bank === 0 && register >= Number(first) && register < Number(first) + count;
    if (within(id.register, id.values.length))
      return Number(id.values[register - Number(id.register)]) ^ Number(this.fault === 'wrong-id');
    if (!fifo && within(data.register, 3 * data.bytes)) {
      this.fresh = false;
      return this.latest[register - Number(data.register)] ?? 0;
    }
    if (fifo && within(fifo.count.register, fifo.count.bytes))
      return this.fifoStatus(fifo)[register - Number(fifo.count.register)];
    if (thermometer && this.mode && within(thermometer.register, thermometer.bytes)) {
      const counts = (this.element.celsiusAt(this.sampledMs) - thermometer.zeroC) * thermometer.countsPerC;
      return encodeNumber(counts, thermometer)[register - Number(thermometer.register)];
    }
    const flag = this.fresh && within(ready?.register, 1) ? Number(ready?.mask) : 0;
    return flag | (this.settings.get(256 * this.bank + register) ?? 0);
  }

  protected store(byte: number): boolean {
    const register = this.step();
    const { reset, bankRegister } = this.description;
    const isReset = (step: Write): boolean =>
      step.readBack === false && Number(step.write) === register && Number(step.value) === byte;
    if (register === Number(bankRegister)) this.bank = byte;
    else if (this.bank === 0 && reset.filter(isWrite).some(isReset)) this.reset();
    else this.settings.set(256 * this.bank + register, byte);
    this.mode = (this.withGyro && this.modeNow(this.withGyro)) ?? this.modeNow({ description: this.description });
    this.nextSampleMs = this.mode ? this.clock.now() + 1000 / this.rateHz() : Infinity;
    this.queue = [];
    return true;
  }

  protected reset(): void {
    const { running, reset, start } = this.description;
    this.settings.clear();
    for (const step of [...reset, ...start])
      if ('until' in step) this.settings.set(Number(step.until), Number(step.is));
    this.settings.set(Number(running.register), Number(running.atPowerUp));
    this.mode = null;
    this.bank = 0;
    this.fresh = false;
    this.queue = [];
  }

  protected rateHz(): number {
    return (this.mode?.rateHz ?? 1) * (this.mode?.gyroRangeDps ? this.element.clockFactor : 1);
  }

  protected override mostKept(): number {
    const fifo = this.mode?.description.fifo;
    return (fifo ? this.capacity(fifo.entryBytes) : 32) + 2;
  }

  /** In entries, and no more than its count can tell. */
  protected capacity(_entryBytes: number): number {
    const { depth = 0, count } = this.mode?.description.fifo ?? {};
    return Math.min(depth + SPARE_ENTRIES, count ? Math.floor(Number(count.mask) / count.perSample) : 0);
  }

  protected bandwidthHz({ rateHz }: DescribedMode): number {
    return rateHz / 2;
  }

  protected accelerationAt(ms: number): Vec3 {
    return this.element.senseAt(ms);
  }

  protected rotationAt(ms: number): Vec3 {
    return this.element.rateAt(ms);
  }

  /** What has been written to a register of bank 0 since the last reset. */
  protected setting(register: number): number | undefined {
    return this.settings.get(register);
  }

  protected takeSample(ms: number): void {
    const { mode, element } = this;
    if (!mode) return;
    const { fifo, selfTest } = mode.description;
    const noiseG = (mode.description.noiseUgPerRootHz / 1e6) * Math.sqrt(this.bandwidthHz(mode));
    this.latest = this.accelerationAt(ms).flatMap((g, axis) => {
      const forcedG = mode.forced ? (element.selfTestFactor * (selfTest?.typicalMg[axis] ?? 0)) / MG_PER_G : 0;
      return encodeNumber(mode.perG * (g + forcedG + noiseG * element.noiseAt(ms, axis)), mode.layout);
    });
    this.fresh = true;
    this.sampledMs = ms;
    if (!fifo) return;
    const entry = Array.from({ length: fifo.entryBytes }, (_, i) => this.latest[i - fifo.dataAt] ?? 0);
    this.queue.push(...this.withRotation(entry, mode, ms));
    this.overrun =
      this.queue.splice(0, this.queue.length - this.capacity(fifo.entryBytes) * fifo.entryBytes).length > 0;
  }

  /** An entry with the gyroscope's sample in it too, or before it in an entry of its own. */
  private withRotation(entry: number[], mode: NonNullable<SimulatedDescribed['mode']>, ms: number): number[] {
    const { gyro } = mode.description;
    const range = gyroRangeOf(mode);
    if (!gyro || !range) return entry;
    const { tag, rotationAt } = gyro.fifo;
    const noiseDps = (gyro.noiseMdpsPerRootHz / 1000) * Math.sqrt(mode.rateHz / 2);
    const bytes = this.rotationAt(ms).flatMap((dps, axis) =>
      encodeNumber(range.countsPerDps * (dps + noiseDps * this.element.noiseAt(ms, 3 + axis)), mode.layout),
    );
    const rotation = entry.map((byte, i) => bytes[i - rotationAt] ?? byte);
    // The bits beside a tag count and check.
    const tagged = (whole: number[], kind: string): number[] =>
      whole.with(0, Number(kind) | (Math.round(ms) & 0xff & ~Number(tag?.mask)));
    return tag ? [...tagged(rotation, tag.rotation), ...tagged(entry, tag.acceleration)] : rotation;
  }

  private fifoStatus({ count, entryBytes }: NonNullable<Description['fifo']>): number[] {
    const waiting = Math.floor(this.queue.length / entryBytes) * count.perSample;
    const status = waiting | (this.overrun && waiting > 0 ? Number(count.overrunMask ?? 0) : 0);
    return encodeNumber(status, { ...count, bits: 8 * count.bytes, justified: 'right', signed: false });
  }

  private modeNow({
    description,
    gyroRangeDps,
  }: Pick<DescribedMode, 'description' | 'gyroRangeDps'>): SimulatedDescribed['mode'] {
    const kept = description.start.filter(isWrite).filter(({ readBack }) => readBack !== false);
    const last = [...new Map(kept.map((step) => [256 * (step.bank ?? 0) + Number(step.write), step]))];
    const codeOf = (field: ModeField): number =>
      (this.settings.get(last.find(([, step]) => step.with?.includes(field))?.[0] ?? -1) ?? 0) &
      maskOf(description, field);
    const codes = { range: codeOf('range'), rate: codeOf('rate'), selfTest: codeOf('selfTest') };
    const range = description.ranges.find(({ code }) => Number(code) === codes.range);
    const rate = description.rates.find(({ code }) => Number(code) === codes.rate);
    if (!range || !rate || last.some(([at, step]) => (this.settings.get(at) ?? 0) !== byteOf(step, codes))) return null;
    const layout = { ...description.data, bits: range.bits ?? description.data.bits };
    const forced = codes.selfTest === Number(description.selfTest?.on);
    return { description, rangeG: range.g, rateHz: rate.hz, gyroRangeDps, forced, perG: range.countsPerG, layout };
  }

  private get register(): number {
    return this.pointer & ~Number(this.description.burstBit ?? 0);
  }

  /** Where there is a burst bit, the pointer moves on only if it is set. */
  private step(): number {
    const { register } = this;
    const { burstBit } = this.description;
    if (!burstBit || this.pointer & Number(burstBit)) this.pointer++;
    return register;
  }
}
