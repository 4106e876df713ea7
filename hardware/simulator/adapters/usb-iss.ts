import { SIMULATOR_SERIAL_NUMBER } from '../../adapters/adapter';
import type { SimulatedAdapter } from '../port';
import { busMs, type Wire } from '../wire';

const SPEEDS_KHZ: Record<number, number> = {
  0x20: 20,
  0x30: 50,
  0x40: 100,
  0x50: 400,
  0x60: 100,
  0x70: 400,
  0x80: 1000,
};
const FAILURE = { device: 1, overflow: 2, underflow: 3, unknownStep: 4, unknownCommand: 5 };
const BUFFER_BYTES = 60;
const POINTER_BYTES: Record<number, number> = { 0x53: 0, 0x54: 0, 0x55: 1, 0x56: 2 };

/** A USB-ISS. Each write is one command: what comes in pieces is thrown away. */
export class SimulatedUsbIss implements SimulatedAdapter {
  readonly baudRate = 9600;
  readonly framed = true;
  /** It is USB itself, so its baud rate means nothing. */
  readonly lineBitsPerSecond = 12_000_000;
  private mode = 0;
  private busBytes = 0;

  constructor(private readonly wire: Wire) {}

  receive([command, ...rest]: Uint8Array): { reply: number[]; busyMs: number } {
    this.busBytes = 0;
    const speedKhz = SPEEDS_KHZ[this.mode];
    const reply = command === 0x5a ? this.module(rest) : speedKhz && rest.length > 0 ? this.onBus(command, rest) : [];
    return { reply, busyMs: speedKhz ? busMs(this.busBytes, speedKhz) : 0 };
  }

  private module([what, mode, ...pins]: number[]): number[] {
    if (what === 0x01) return [0x07, 0x08, this.mode];
    if (what === 0x03) return [...Buffer.from(SIMULATOR_SERIAL_NUMBER)];
    if (what === undefined || (what === 0x02 && pins.length === 0)) return [];
    if (what !== 0x02 || !SPEEDS_KHZ[mode]) return [0, FAILURE.unknownCommand];
    this.mode = mode;
    return [0xff, 0];
  }

  private onBus(command: number, bytes: number[]): number[] {
    if (command === 0x57) return this.direct(bytes);
    const { blind } = this.wire;
    const [address, ...rest] = bytes;
    const pointer = rest.splice(0, POINTER_BYTES[command] ?? 0);
    if (command !== 0x58 && !(command in POINTER_BYTES)) return [];
    const count = command === 0x58 ? 0 : command === 0x53 ? 1 : (rest.shift() ?? 0);
    const reading = address % 2 === 1;
    if (!reading && rest.length < count) return [];
    this.busBytes = 1 + pointer.length + count;
    const sent = [...pointer, ...(reading ? [] : rest.slice(0, count))];
    const taken = (reading && sent.length === 0) || (blind.start(address & ~1) && sent.every(blind.write));
    if (reading) blind.start(address);
    const reply = reading ? Array.from({ length: count }, (_, i) => blind.read(i < count - 1)) : [Number(taken)];
    blind.stop();
    return reply;
  }

  private direct(steps: number[]): number[] {
    const { blind } = this.wire;
    const fail = (code: number): number[] => (blind.stop(), [0, code]);
    if (steps.length >= BUFFER_BYTES) return [0, FAILURE.overflow];
    const data: number[] = [];
    let addressNext = false;
    let acknowledge = true;
    for (let step = steps.shift(); step !== undefined; step = steps.shift()) {
      const count = (step & 0x0f) + 1;
      if (step >> 4 > 1) this.busBytes += count;
      if (step === 0x01 || step === 0x02) addressNext = true;
      else if (step === 0x03) blind.stop();
      else if (step === 0x04) acknowledge = false;
      else if (step >> 4 === 2) {
        data.push(...Array.from({ length: count }, () => blind.read(acknowledge)));
        acknowledge = true;
      } else if (step >> 4 !== 3) return fail(FAILURE.unknownStep);
      else if (steps.length < count) return fail(FAILURE.underflow);
      else
        for (const byte of steps.splice(0, count)) {
          if (!(addressNext ? blind.start(byte) : blind.write(byte))) return fail(FAILURE.device);
          addressNext = false;
        }
    }
    return data.length > BUFFER_BYTES - 2 ? [0, FAILURE.overflow] : [0xff, data.length, ...data];
  }
}
