import { isPlumblineError } from '@/lib/core/errors';
import { phrase, sentences, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { hex, NOBODY, partAt, stuck, type I2cBus } from '../bus';

/** The one-byte registers of a sensor on the bus, with errors that name it. */
export class Registers {
  readonly name: Phrase;
  private readonly address: number;

  constructor(
    private readonly bus: I2cBus,
    private readonly part: string,
    address: string,
  ) {
    this.address = Number(address);
    this.name = partAt(part, this.address);
  }

  /** Notices a part that has gone, at the price of several round trips. */
  async get(register: number, count: number = 1): Promise<Uint8Array> {
    try {
      return await this.bus.read(this.address, [register], count);
    } catch (error) {
      if (!isPlumblineError(error, 'no-answer')) throw error;
      throw new SpokenError('no-answer', phrase('sensor.sensorDoesNot', { name: this.name }));
    }
  }

  /** One round trip. A part that has gone reads as FF. */
  peek(register: number, count: number = 1): Promise<Uint8Array> {
    return this.bus.readFast(this.address, register, count);
  }

  /** Empties `count` entries of a FIFO, in as few reads as the adapter allows. */
  async drain(register: number, count: number, entryBytes: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count * entryBytes);
    const most = Math.floor(this.bus.mostBytes / entryBytes) * entryBytes;
    for (let at = 0; at < bytes.length; at += most)
      bytes.set(await this.peek(register, Math.min(most, bytes.length - at)), at);
    return bytes;
  }

  write(register: number, ...values: number[]): Promise<void> {
    return this.bus.write(this.address, [register, ...values]);
  }

  /** A part may ignore a setting without a word, so each is read back. */
  async set(register: number, ...values: number[]): Promise<void> {
    await this.write(register, ...values);
    await this.requireValue(register, ...values);
  }

  /** Of one register, and of those that follow it. */
  async requireValue(register: number, ...values: number[]): Promise<void> {
    const actual = await this.peek(register, values.length);
    const at = values.findIndex((value, i) => actual[i] !== value);
    if (at < 0) return;
    const detail = { name: this.name, register: hex(register + at), found: hex(actual[at]), wanted: hex(values[at]) };
    throw new SpokenError('sensor', phrase('sensor.didNotTake', detail));
  }

  async requireId(register: number, id: number): Promise<void> {
    if ((await this.peek(register))[0] === id) return;
    const [found] = await this.get(register);
    if (found === id) return;
    // Some adapters cannot see a line that is held low. To them every address answers, and with zeros.
    if (found === 0 && (await this.bus.probe(NOBODY))) throw stuck();
    // Two parts on one address can each pull a bit low, but never high.
    const clash = (found & ~id) === 0 ? phrase('sensor.twoPartsMay') : null;
    const { part, address } = this;
    const wrong = phrase('sensor.partIdBut', { address: hex(address), found: hex(found), part, id: hex(id) });
    throw new SpokenError('wrong-part', sentences(wrong, clash));
  }

  /** For a register whose value differs from the one that it has at power-up. */
  async requireKept(register: number, value: number): Promise<void> {
    if ((await this.peek(register))[0] === value || (await this.get(register))[0] === value) return;
    throw new SpokenError('unit-changed', phrase('sensor.sensorLostSettings'));
  }
}
