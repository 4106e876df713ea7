import type { Clock } from '@/lib/core/clock';
import { SIMULATOR_SERIAL_NUMBER, type Drive } from '../../adapters/adapter';
import type { SimulatedAdapter } from '../port';
import type { SimulatedPins } from '../stores/pins';
import { busMs, type Wire } from '../wire';

const NACK = 0x30;
const ACK = 0x31;
const TIMEOUT_BIT = 0x02;
const WRITE = 0xc0;
const READ = 0x80;
const NO_OP = 0x40;
const POWER_UP_PULL_UPS = 0x24;
const ARGUMENT_COUNTS: Record<string, number> = { e: 1, s: 1, a: 1, r: 3, u: 1, v: 1 };
const BIT_BANG_STEP_MS = 0.01;

/** The I2CDriver's firmware, from the far side of its serial port. */
export class SimulatedI2cDriver implements SimulatedAdapter {
  readonly baudRate = 1_000_000;
  private command: number[] = [];
  private status = NACK;
  private open = false;
  private speedKhz = 100;
  private pullUps = POWER_UP_PULL_UPS;
  private mode: 'i2c' | 'bit-bang' | 'bit-bang-ended' = 'i2c';
  private busBytes = 0;
  private pinsMs = 0;
  private readonly bootMs: number;

  constructor(
    private readonly wire: Wire,
    private readonly clock: Clock,
    /** What bit-bang mode is wired to. */
    private readonly pins?: SimulatedPins,
  ) {
    this.bootMs = clock.now();
  }

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    const reply: number[] = [];
    this.busBytes = 0;
    for (let at = 0; at < bytes.length; at++) {
      const answer = this.take(bytes[at]);
      reply.push(...answer);
      // There is no queue: as many bytes are lost coming in as go out meanwhile.
      at += answer.length;
    }
    return { reply, busyMs: busMs(this.busBytes, this.speedKhz) };
  }

  private take(byte: number): number[] {
    if (this.mode === 'bit-bang') {
      if (byte === NO_OP) this.mode = 'bit-bang-ended';
      return byte === NO_OP ? [] : this.bang(byte);
    }
    this.command.push(byte);
    const [code, ...rest] = this.command;
    const needed = code >= WRITE ? code - WRITE + 1 : (ARGUMENT_COUNTS[String.fromCharCode(code)] ?? 0);
    if (rest.length < needed) return [];
    this.command = [];
    if (code >= WRITE) return [this.write(rest)];
    if (code >= READ) return this.read(code - READ + 1, 'nack-last');
    return this.run(String.fromCharCode(code), rest);
  }

  private bang(byte: number): number[] {
    const drive = (bits: number): Drive => (bits & 2 ? (bits & 1 ? 'high' : 'float') : 'low');
    this.pinsMs = Math.max(this.pinsMs, this.clock.now()) + BIT_BANG_STEP_MS;
    const levels = this.pins?.step([drive(byte), drive(byte >> 2)], this.pullUps !== 0, this.pinsMs) ?? {
      sda: false,
      scl: false,
    };
    return byte & 0x10 ? [Number(levels.sda) | (Number(levels.scl) << 1)] : [];
  }

  private run(letter: string, [first, second, third]: number[]): number[] {
    switch (letter) {
      case 'e':
        return [first];
      case '?':
        return this.statusLine();
      case 's':
        return [this.start(first)];
      case 'a':
        return this.read(first, 'ack-all');
      case 'r':
        return this.readRegister(first, second, third || 256);
      case 'x':
        this.mode = 'i2c';
        this.open = false;
        return [this.wire.recover() && this.linesHigh() ? 0x33 : 0x31];
      case 'd':
        return Array.from({ length: 112 }, (_, i) => this.probe(0x08 + i));
    }
    if (letter === 'p') this.stop();
    else if (letter === '1' || letter === '4') this.speedKhz = 100 * Number(letter);
    else if (letter === 'u') this.pullUps = first & 0x3f;
    else if (letter === 'b') this.mode = 'bit-bang';
    else if (letter === 'i') this.mode = 'i2c';
    else if (letter === '_') {
      this.speedKhz = 100;
      this.pullUps = POWER_UP_PULL_UPS;
      this.open = false;
    }
    return [];
  }

  /** The simulated unit has no pull-ups of its own. */
  private linesHigh(): boolean {
    return !this.wire.stuck && (this.pullUps & 0x07) !== 0 && (this.pullUps & 0x38) !== 0;
  }

  private start(addressByte: number): number {
    // The ACK bit stays as an earlier byte left it.
    if (!this.linesHigh() || this.mode !== 'i2c') return this.status | TIMEOUT_BIT;
    this.open = true;
    this.busBytes++;
    return (this.status = this.wire.start(addressByte) ? ACK : NACK);
  }

  private probe(address: number): number {
    const status = this.start(address << 1);
    this.stop();
    return status;
  }

  private stop(): void {
    if (this.open && !this.wire.stuck) this.wire.stop();
    this.open = false;
  }

  /** Every byte is clocked out whatever the answer, and the status tells of the last one only. */
  private write(payload: number[]): number {
    if (!this.open) return this.status;
    if (this.wire.stuck) return this.status | TIMEOUT_BIT;
    this.busBytes += payload.length;
    for (const byte of payload) this.status = this.wire.write(byte) ? ACK : NACK;
    return this.status;
  }

  private read(count: number, ending: 'ack-all' | 'nack-last'): number[] {
    this.busBytes += count;
    return Array.from({ length: count }, (_, i) =>
      this.open && !this.wire.stuck ? this.wire.read(ending === 'ack-all' || i < count - 1) : 0xff,
    );
  }

  private readRegister(address: number, register: number, count: number): number[] {
    this.start(address << 1);
    this.write([register]);
    this.start((address << 1) | 1);
    const data = this.read(count, 'nack-last');
    this.stop();
    return data;
  }

  /** The CRC field is left at its boot value: the firmware's is too quirky for any driver to rely on. */
  private statusLine(): number[] {
    const uptime = String(Math.floor((this.clock.now() - this.bootMs) / 1000)).padStart(9, '0');
    const lines = this.linesHigh() ? '1 1' : '0 1';
    const bus = `${this.mode === 'i2c' ? 'I' : 'B'} ${lines} ${this.speedKhz}`;
    const fields = `i2cdriver1 ${SIMULATOR_SERIAL_NUMBER} ${uptime} 5.012 002 27.5 ${bus}`;
    return [...Buffer.from(`[${`${fields} ${this.pullUps.toString(16).padStart(2, '0')} ffff`.padEnd(78)}]`)];
  }
}
