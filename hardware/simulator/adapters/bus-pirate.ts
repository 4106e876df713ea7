import type { SimulatedAdapter } from '../port';
import { busMs, type Wire } from '../wire';

const SPEEDS_KHZ = [5, 50, 100, 400];
const MOST_IN_TRANSFER = 4096;
/** Its UART holds four bytes. Each byte for the bus takes it as long as two take to come in, so it falls behind. */
const BUS_BYTES_BEFORE_OVERRUN = 8;
const bytesOf = (text: string): number[] => [...Buffer.from(text)];

/** A Bus Pirate v3's firmware, from its terminal down to binary I²C mode. */
export class SimulatedBusPirate implements SimulatedAdapter {
  readonly baudRate = 115_200;
  /**
   * The community's line puts a repeated START into a transfer that writes and reads, and the original does not. It also
   * leaves out a repeated START if SCL still reads low, and reports success.
   */
  firmware: 'original' | 'community' = 'community';
  /** Whether SCL is late for this repeated START. At 400 kHz the firmware does not wait for it, so now and then it is. */
  risesLate = (count: number): boolean => this.speedKhz === 400 && count % 200 === 0;
  private repeatedStarts = 0;
  private open = false;
  private justRead = false;
  private mode: 'terminal' | 'raw' | 'i2c' = 'terminal';
  private zeros = 0;
  private pullUps = false;
  private speedKhz = 400;
  private addressNext = false;
  private toWrite = 0;
  private transfer: number[] | null = null;
  private busBytes = 0;

  constructor(private readonly wire: Wire) {}

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    this.busBytes = 0;
    const reply = [...bytes].flatMap((byte, i) => {
      if (this.toWrite > 0 && this.busBytes >= BUS_BYTES_BEFORE_OVERRUN && i % 2 === 1) return [];
      return this.mode === 'i2c' ? this.inI2c(byte) : this.outsideI2c(byte);
    });
    return { reply, busyMs: busMs(this.busBytes, this.speedKhz) };
  }

  private outsideI2c(byte: number): number[] {
    if (this.mode === 'terminal') {
      this.zeros = byte === 0 ? this.zeros + 1 : 0;
      if (this.zeros < 20) return byte === 0 ? [] : [byte];
    }
    this.mode = byte === 0x02 ? 'i2c' : byte === 0x0f ? 'terminal' : 'raw';
    this.zeros = 0;
    this.pullUps = false;
    return byte === 0x00 ? bytesOf('BBIO1') : byte === 0x02 ? bytesOf('I2C1') : [Number(byte === 0x0f)];
  }

  private inI2c(byte: number): number[] {
    if (this.transfer) return this.continueTransfer([...this.transfer, byte]);
    if (this.toWrite > 0) {
      this.toWrite--;
      return [Number(!this.put(byte))];
    }
    const { justRead } = this;
    this.justRead = byte === 0x04;
    if (byte === 0x00) return this.outsideI2c(byte);
    if (byte === 0x01) return bytesOf('I2C1');
    // The host says ACK or NACK afterwards, so the part is left selected until then.
    if (byte === 0x04) return [this.get(true)];
    // The one departure from the firmware, by which a driver knows the simulator.
    if (byte === 0x05) return bytesOf('S');
    if (byte === 0x08) return this.continueTransfer([]);
    if (byte === 0x02) this.start();
    else if (byte === 0x03) this.stop();
    else if ((byte === 0x06 || byte === 0x07) && !justRead) this.wire.strayBit();
    else if (byte === 0x07 && this.wire.stuck) this.wire.recover();
    else if (byte >> 4 === 1) this.toWrite = (byte & 0x0f) + 1;
    else if (byte >> 4 === 4) this.pullUps = (byte & 0x0c) === 0x0c;
    else if (byte >> 4 === 6) this.speedKhz = SPEEDS_KHZ[byte & 3];
    else if (byte !== 0x06 && byte !== 0x07) return [0];
    return [1];
  }

  private continueTransfer(bytes: number[]): number[] {
    const [writes, reads] = [0, 2].map((at) => 256 * bytes[at] + bytes[at + 1]);
    const payload = bytes.slice(4);
    const oversized = Math.max(writes, reads) > MOST_IN_TRANSFER;
    this.transfer = !oversized && (bytes.length < 4 || payload.length < writes) ? bytes : null;
    if (this.transfer) return [];
    this.start();
    // A NACK ends it with no STOP.
    if (oversized || !payload.every((byte) => this.put(byte))) return [0];
    if (this.firmware === 'community' && writes > 1 && reads > 0) {
      this.start();
      if (!this.put(payload[0] | 1)) return [0];
    }
    const data = Array.from({ length: reads }, (_, i) => this.get(i < reads - 1));
    this.stop();
    return [1, ...data];
  }

  private start(): void {
    this.addressNext = !(this.open && this.firmware === 'community' && this.risesLate(++this.repeatedStarts));
    this.open = true;
  }

  private stop(): void {
    if (this.addressNext) this.wire.strayBit();
    this.wire.blind.stop();
    this.open = false;
    this.addressNext = false;
  }

  /** With no pull-ups, SDA never rises. */
  private put(byte: number): boolean {
    const { addressNext, wire } = this;
    this.addressNext = false;
    this.busBytes++;
    return !this.pullUps || (addressNext ? wire.blind.start(byte) : wire.blind.write(byte));
  }

  private get(acknowledge: boolean): number {
    this.busBytes++;
    // To a part that is still being written to, these clocks are a byte of ones.
    if (this.pullUps && this.wire.isWriting) this.wire.blind.write(0xff);
    return this.pullUps ? this.wire.blind.read(acknowledge) : 0;
  }
}
