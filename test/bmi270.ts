import { quantise } from '@/hardware/simulator/sensors/element';
import { RegisterPart } from '@/hardware/simulator/sensors/register-part';

/** Made up. Bosch's is not ours to ship. */
export const IMAGE = Buffer.from(Array.from({ length: 8192 }, (_, i) => (i * i) % 251));

/** A BMI270 that measures nothing until it has been given the image, whole and in order. */
export class SimulatedBmi270 extends RegisterPart {
  image = Buffer.alloc(8192);
  at = 0;

  constructor(element, clock) {
    super(0x68, clock, 2);
    this.element = element;
    this.reset();
  }

  reset() {
    this.registers.fill(0);
    this.registers[0x00] = 0x24;
    this.registers[0x7c] = 0x03;
    this.image.fill(0);
    this.nextSampleMs = Infinity;
  }

  rateHz() {
    return 100 * 2 ** ((this.registers[0x40] & 0x0f) - 8);
  }

  read() {
    const byte = this.registers[this.pointer];
    if (this.pointer++ === 0x11) this.registers[0x03] = 0;
    return byte;
  }

  store(byte) {
    const { registers } = this;
    if (this.pointer === 0x5e) {
      if (!(registers[0x7c] & 1)) this.image[this.at++] = byte;
      return true;
    }
    const register = this.pointer++;
    registers[register] = byte;
    if (register === 0x5c) this.at = 2 * ((byte << 4) | (registers[0x5b] & 0x0f));
    if (register === 0x59 && byte === 1) registers[0x21] = this.image.equals(IMAGE) ? 1 : 2;
    if (register === 0x7d && byte & 4 && registers[0x21] === 1) this.nextSampleMs = this.clock.now() + 10;
    if (register === 0x7e && byte === 0xb6) this.reset();
    return true;
  }

  takeSample(ms) {
    const { senseAt, noiseAt } = this.element;
    const counts = senseAt(ms).map((g, axis) =>
      quantise((16_384 >> this.registers[0x41]) * (g + 0.0011 * noiseAt(ms, axis)), 16),
    );
    this.registers.set(new Uint8Array(Int16Array.from(counts).buffer), 0x0c);
    this.registers[0x03] = 0x80;
  }
}
