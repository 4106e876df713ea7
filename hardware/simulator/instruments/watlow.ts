import { crc16modbus } from 'crc';
import type { WatlowSettings } from '../../instruments/watlow';
import type { SimulatedAdapter } from '../port';

const LIMITS_C = [-70, 180];
const REFUSAL = { function: 1, address: 2, value: 3 };
const MODE = { off: 62, auto: 10 };
const EVENT = { first: 16594, on: 63 };

const wordBytes = (words: number[]): number[] => words.flatMap((word) => [(word >> 8) & 0xff, word & 0xff]);
const framed = (bytes: number[]): number[] => [...bytes, ...wordBytes([crc16modbus(Buffer.from(bytes))]).reverse()];
const isWhole = (frame: Uint8Array): boolean => crc16modbus(Buffer.from(frame)) === 0;

export interface Air {
  setPoint(celsius: number): void;
  celsiusNow(): number;
}

/** A Watlow F4 or F4T on a Modbus RTU line, and the chamber that it drives. */
export class SimulatedWatlow implements SimulatedAdapter {
  readonly baudRate: number;
  readonly framed = true;
  setPointC = 25;
  /** It may talk in °F whatever it shows. An F4T does as it leaves the factory. */
  fahrenheit: boolean;
  /** Its outputs are off, so it takes set points and does nothing. */
  switchedOff = false;
  /** An F4T's loop. It starts in standby. */
  mode = MODE.off;
  /** The chamber runs only while the F4T's first event is on. */
  needsEvent = false;
  private event = MODE.off;
  private readonly floats: boolean;

  constructor(
    private readonly settings: WatlowSettings,
    private readonly air: Air,
  ) {
    this.baudRate = settings.baudRate;
    this.fahrenheit = this.floats = settings.type === 'watlow-f4t';
  }

  receive(frame: Uint8Array): { reply: number[]; busyMs: number } {
    const [unit, code] = frame;
    if (frame.length < 8 || !isWhole(frame) || unit !== this.settings.unit) return { reply: [], busyMs: 0 };
    const answer = this.answer(code, Buffer.from(frame));
    return {
      reply: framed(typeof answer === 'number' ? [unit, code | 0x80, answer] : [unit, code, ...answer]),
      busyMs: 10,
    };
  }

  private answer(code: number, frame: Buffer): number[] | number {
    const register = frame.readUInt16BE(2);
    const field = frame.readUInt16BE(4);
    if (code === 0x03) {
      const words = this.registers()[register];
      return words?.length === field ? [2 * field, ...wordBytes(words)] : REFUSAL.address;
    }
    if (this.floats && code === 0x06 && (register === this.loop.mode || register === EVENT.first)) {
      this[register === EVENT.first ? 'event' : 'mode'] = field;
      this.drive();
      return [...frame.subarray(2, 6)];
    }
    if (code !== (this.floats ? 0x10 : 0x06)) return REFUSAL.function;
    if (register !== (this.floats ? this.loop.setPoint : 300) || (this.floats && frame.length !== 13))
      return REFUSAL.address;
    const value = this.floats ? Buffer.from(frame.subarray(7, 11)).swap16().readFloatLE() : frame.readInt16BE(4) / 10;
    const celsius = this.fahrenheit ? (value - 32) / 1.8 : value;
    if (!(celsius >= LIMITS_C[0] && celsius <= LIMITS_C[1])) return REFUSAL.value;
    this.setPointC = celsius;
    this.drive();
    return [...frame.subarray(2, 6)];
  }

  private drive(): void {
    const inStandby = this.floats && (this.mode !== MODE.auto || (this.needsEvent && this.event !== EVENT.on));
    if (!this.switchedOff && !inStandby) this.air.setPoint(this.setPointC);
  }

  private get loop(): Record<'mode' | 'air' | 'setPoint' | 'low' | 'high', number> {
    return this.settings.cascade
      ? { mode: 4010, air: 4182, setPoint: 4042, low: 4034, high: 4036 }
      : { mode: 2730, air: 2820, setPoint: 2782, low: 2774, high: 2776 };
  }

  private registers(): Record<number, number[] | undefined> {
    const { floats, fahrenheit, loop } = this;
    const [air, setPoint, low, high] = [this.air.celsiusNow(), this.setPointC, ...LIMITS_C].map((celsius) => {
      const value = fahrenheit ? 1.8 * celsius + 32 : celsius;
      return floats ? [...new Uint16Array(Float32Array.of(value).buffer)] : [Math.round(10 * value)];
    });
    return floats
      ? {
          [loop.mode]: [this.mode],
          [loop.air]: air,
          [loop.setPoint]: setPoint,
          [loop.low]: low,
          [loop.high]: high,
          14080: [fahrenheit ? 30 : 15],
        }
      : { 100: air, 300: setPoint, 602: low, 603: high, 606: [1], 901: [Number(!fahrenheit)] };
  }
}
