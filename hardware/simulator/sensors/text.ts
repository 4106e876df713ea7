import type { Clock } from '@/lib/core/clock';
import type { TextSettings } from '../../sensors/text';
import type { SimulatedAdapter } from '../port';
import type { Random } from '../world/random';
import type { Element, SensorFault, SimulatedSensor } from './element';

/** The pulses' period, in the ticks of a 16-bit timer. Like a real part's, it drifts and jitters. */
const PERIOD = { ticks: 10_000, drift: 0.03, jitter: 2 };
const NOISE_G = { counts: 0.0005, volts: 0.001, 'pulse-widths': 0.003, 'pulse-edges': 0.003 };
const MOST_LINES_BEHIND = 200;

/** A unit that prints lines, in whatever layout the recipe describes. It starts in the middle of one, as a real stream does. */
export class SimulatedTextSensor implements SimulatedSensor, SimulatedAdapter {
  fault: SensorFault | null = null;
  readonly targets = [];
  readonly talker = this;
  readonly baudRate: number;
  private nextLineMs = Infinity;
  private heard = '';
  private unsaid = '';
  private timer = 0;

  constructor(
    private readonly settings: TextSettings,
    private readonly element: Element,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.baudRate = settings.baudRate;
  }

  powerCycle(): void {
    this.nextLineMs = Infinity;
  }

  opened(): void {
    this.nextLineMs = this.settings.command ? Infinity : this.clock.now();
    this.unsaid = '7\r\n';
  }

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    this.heard = (this.heard + String.fromCharCode(...bytes)).slice(-80);
    if (this.heard.endsWith(`${this.settings.command}\r\n`))
      this.nextLineMs = Math.min(this.nextLineMs, this.clock.now());
    return { reply: [], busyMs: 0 };
  }

  talk(): { bytes: number[]; nextInMs: number | null } {
    const now = this.clock.now();
    const periodMs = 1000 / this.settings.rateHz;
    if (this.nextLineMs === Infinity || this.fault === 'silent') return { bytes: [], nextInMs: null };
    this.nextLineMs = Math.max(this.nextLineMs, now - MOST_LINES_BEHIND * periodMs);
    for (; this.nextLineMs <= now; this.nextLineMs += periodMs)
      this.unsaid += `${this.fault === 'wrong-id' ? 'bootloader ready' : this.line(this.nextLineMs)}\r\n`;
    // USB cuts the stream wherever it likes.
    const said = this.unsaid.slice(0, Math.max(0, this.unsaid.length - this.random.pick([0, 3, 7])));
    this.unsaid = this.unsaid.slice(said.length);
    return { bytes: [...Buffer.from(said)], nextInMs: Math.max(10, this.nextLineMs - now) };
  }

  private line(ms: number): string {
    const { prefix, numbersPerLine, reading, columns, zero, perG, range } = this.settings;
    const levels = this.element
      .senseAt(ms)
      .map((g, axis) => zero + perG * (g + NOISE_G[reading] * this.element.noiseAt(ms, axis)))
      .map((level) => Math.max(range[0], Math.min(range[1], level)));
    const values =
      reading === 'counts'
        ? levels.map(Math.round)
        : reading === 'volts'
          ? levels.map((volts) => volts.toFixed(5))
          : this.pulses(levels, ms);
    const numbers = Array.from({ length: numbersPerLine }, (_, i) => values[columns.indexOf(i + 1)] ?? Math.round(ms));
    return `${prefix} ${numbers.join(', ')}`.trim();
  }

  /** Each pulse is centred in its period. The Y pulse is taken from the period after the X pulse's. */
  private pulses([x, y]: number[], ms: number): number[] {
    const period = PERIOD.ticks * (1 + PERIOD.drift * Math.sin(ms / 9000)) + this.random.normal(PERIOD.jitter);
    const middle = (this.timer += 2 * period);
    const edges = [
      middle - (x * period) / 200,
      middle + (x * period) / 200,
      middle + period * (1 - y / 200),
      middle + period * (1 + y / 200),
    ].map(Math.floor);
    if (this.settings.reading === 'pulse-edges') return edges.map((edge) => edge % 0x10000);
    return [edges[1] - edges[0], edges[3] - edges[2], Math.round(period)];
  }
}
