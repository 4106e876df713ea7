import type { Clock } from '@/lib/core/clock';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { Drive, Pins, PinState } from '../../adapters/adapter';

const ADDRESS = 0x32;
/** The part goes back to its outputs after 20 to 30 ms of silence. */
const TIMEOUT_MS = { soonest: 20, surely: 35 };
/** In states of 10 µs. */
const STEPS = { halfClock: 2, overload: 25, pullUpsOn: 5 };
const ACTIVATION_PULSES = 8;

const hold = (state: PinState, steps: number = STEPS.halfClock): PinState[] => new Array<PinState>(steps).fill(state);

/** The part was not listening, or may have stopped part of the way through. Whatever was being done must be checked. */
export class Dropped extends SpokenError {
  constructor(why: Phrase) {
    super('no-answer', phrase('store.mtpPart', { why }));
  }
}

/** I²C at 25 kHz on a part's two analogue output pins, which it only listens on after an activation waveform. */
export class PinBus {
  private pending: PinState[] = [];
  private sda: Drive = 'float';
  private lastSentMs: number;
  private stalled = false;
  private busyUntilMs = -Infinity;

  constructor(
    private readonly pins: Pins,
    private readonly clock: Clock,
  ) {
    this.lastSentMs = clock.now();
  }

  /** Leaves the part alone until it is sure to be driving its outputs, which an activation needs. */
  async letGo(): Promise<void> {
    this.pending = [];
    await this.pins.drive([['float', 'float']]);
    await this.clock.sleep(TIMEOUT_MS.surely);
  }

  async activate(): Promise<void> {
    this.pending = hold(['low', 'float'], STEPS.overload);
    if ((await this.sample()).scl) throw new Dropped(phrase('store.doesNotSwitch'));
    this.pending = hold(['float', 'low']);
    for (let pulse = 0; pulse < ACTIVATION_PULSES; pulse++)
      this.pending.push(...hold(['float', 'high']), ...hold(['float', 'low']));
    this.pending.push(...hold(['float', 'high'], STEPS.pullUpsOn));
    if (!(await this.sample()).sda) throw new Dropped(phrase('store.doesNotAnswer'));
    this.pending = [...hold(['float', 'low']), ...hold(['float', 'high'])];
  }

  /** The next frame waits for the part. That overlaps the round trip before it, or the two would outlast the part's timeout. */
  leaveBusy(ms: number): void {
    this.busyUntilMs = this.clock.now() + ms;
  }

  /** Whether the part took every byte. It goes on refusing after one refusal, so the last acknowledgement tells. */
  async write(address: number, words: number[]): Promise<boolean> {
    await this.begin();
    const taken = await this.send([address, ...words].flatMap((word) => [word >> 8, word & 0xff]));
    await this.end();
    return taken;
  }

  /** Null if the part refuses the address. */
  async read(address: number, count: number): Promise<number[] | null> {
    await this.begin();
    if (!(await this.send([address >> 8, address & 0xff]))) return this.end().then(() => null);
    this.bit('float');
    await this.start(1);
    const words: number[] = [];
    for (let byte = 0; byte < 2 * count; byte++) {
      for (let bit = 0; bit < 8; bit++) words[byte >> 1] = ((words[byte >> 1] ?? 0) << 1) | Number(await this.listen());
      if (byte < 2 * count - 1) this.bit('low');
    }
    // A part that has lost power reads as all zeros, acknowledgements included. Only a listening one lets this bit go high.
    if (!(await this.listen())) throw new Dropped(phrase('store.stoppedAnswering'));
    await this.end();
    return words;
  }

  private async begin(): Promise<void> {
    this.pending.push(['float', 'high']);
    const idle = await this.sample();
    if (!idle.sda) throw new Dropped(phrase('store.stoppedListening'));
    const busyMs = this.busyUntilMs - this.clock.now();
    if (busyMs > 0) await this.clock.sleep(busyMs);
    this.stalled = false;
    await this.start(0);
  }

  private async start(reading: 0 | 1): Promise<void> {
    this.pending.push(...hold([(this.sda = 'low'), 'high']));
    if (!(await this.send([(ADDRESS << 1) | reading]))) throw new Dropped(phrase('store.doesNotAcknowledge'));
  }

  /** The pins are let go within 10 µs of the STOP, because the part may switch its outputs on then. */
  private async end(): Promise<void> {
    this.bit('low');
    await this.pins.drive([...this.pending.splice(0), ['float', 'high'], ['float', 'float']]);
    this.noteTime();
    if (this.stalled) throw new Dropped(phrase('store.leftWaitingOver', { soonest: TIMEOUT_MS.soonest }));
  }

  private async send(bytes: number[]): Promise<boolean> {
    bytes.forEach((byte, i) => {
      if (i > 0) this.bit('float');
      for (let mask = 0x80; mask > 0; mask >>= 1) this.bit(byte & mask ? 'float' : 'low');
    });
    return !(await this.listen());
  }

  private bit(sda: Drive): void {
    this.pending.push([this.sda, 'low'], [sda, 'low'], ...hold([sda, 'high']));
    this.sda = sda;
  }

  private async listen(): Promise<boolean> {
    this.bit('float');
    return (await this.sample()).sda;
  }

  private sample(): ReturnType<Pins['sample']> {
    this.noteTime();
    return this.pins.sample(this.pending.splice(0));
  }

  private noteTime(): void {
    this.stalled ||= this.clock.now() - this.lastSentMs >= TIMEOUT_MS.soonest;
    this.lastSentMs = this.clock.now();
  }
}
