import type { Drive, PinState } from '../../adapters/adapter';
import type { SimulatedMtp } from './mtp';
import type { Wire } from '../wire';

const ACTIVATION_WINDOW_MS = 1;

type Phase = 'idle' | 'address' | 'writing' | 'reading';

/** The two output pins of a keyed MTP part, edge by edge: its activation, its timeout, and I²C decoded into bytes. */
export class SimulatedPins {
  /** The rig's 100 kΩ to ground on each pin. */
  pullDowns = true;
  private sda = false;
  private scl = false;
  private lastEdgeMs = 0;
  private pulsesMs: number[] = [];
  private phase: Phase = 'idle';
  /** Rising edges since the byte began. The ninth is the acknowledgement. */
  private clocks = 0;
  private byte = 0;
  private pullingLow = false;
  private acknowledged = false;

  constructor(
    private readonly wire: Wire,
    private readonly partOf: () => SimulatedMtp | null,
    private readonly holdsCharge: boolean = false,
  ) {}

  step([hostSda, hostScl]: PinState, pullUps: boolean, ms: number): { sda: boolean; scl: boolean } {
    const part = this.partOf();
    if (part && part.pins !== 'outputs' && ms - this.lastEdgeMs > part.timeoutMs) part.timeOut();
    if (part) part.nowMs = ms;
    if (part?.pins === 'outputs' && (hostSda !== 'float' || hostScl !== 'float')) {
      part.pins = 'off';
      this.pulsesMs = [];
      this.lastEdgeMs = ms;
    }
    if (part?.pins !== 'listening') {
      this.phase = 'idle';
      this.pullingLow = false;
    }

    const level = (pin: 0 | 1, drive: Drive): boolean => {
      if (drive !== 'float') return drive === 'high';
      if (part?.pins === 'outputs') return !part.dead && part.outputHigh(pin, ms);
      if (part?.pins === 'listening') return !(pin === 0 && this.pullingLow);
      return pullUps || (this.holdsCharge && !this.pullDowns && (pin === 0 ? this.sda : this.scl));
    };
    const scl = level(1, hostScl);
    if (part && this.scl && !scl) this.fall(part, hostSda, ms);
    const sda = level(0, hostSda);
    if (part?.pins === 'listening' && scl) {
      if (!this.scl) this.rise(sda);
      else if (sda && !this.sda) this.end();
      else if (!sda && this.sda) {
        this.phase = 'address';
        this.clocks = 0;
        this.byte = 0;
      }
    }
    if (sda !== this.sda || scl !== this.scl) this.lastEdgeMs = ms;
    this.sda = sda;
    this.scl = scl;
    return { sda, scl };
  }

  private end(): void {
    this.phase = 'idle';
    this.wire.stop();
  }

  private rise(sda: boolean): void {
    if (++this.clocks === 9) this.acknowledged = !sda;
    else if (this.phase !== 'reading') this.byte = (this.byte << 1) | Number(sda);
  }

  private fall(part: SimulatedMtp, hostSda: Drive, ms: number): void {
    if (part.pins === 'off') {
      // The data pin must be left to its pull-down.
      this.pulsesMs = hostSda === 'float' ? [...this.pulsesMs, ms].filter((at) => ms - at < ACTIVATION_WINDOW_MS) : [];
      if (this.pulsesMs.length === 8) part.pins = 'listening';
      return;
    }
    if (this.phase === 'idle') return;
    if (this.clocks === 8) {
      this.pullingLow =
        this.phase === 'address' ? this.wire.start(this.byte) : this.phase === 'writing' && this.wire.write(this.byte);
      return;
    }
    if (this.clocks === 9) {
      const next: Phase = this.phase === 'address' ? (this.byte & 1 ? 'reading' : 'writing') : this.phase;
      this.phase = this.acknowledged ? next : 'idle';
      this.clocks = 0;
      this.byte = this.phase === 'reading' ? this.wire.read(true) : 0;
    }
    this.pullingLow = this.phase === 'reading' && !(this.byte & (0x80 >> this.clocks));
  }
}
