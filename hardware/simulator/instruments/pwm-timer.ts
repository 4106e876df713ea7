import type { Clock } from '@/lib/core/clock';
import type { Mlx90614PwmSettings } from '../../instruments/mlx90614-pwm';
import type { SimulatedAdapter } from '../port';
import type { Random } from '../world/random';

const LINE_MS = 100;
/** A single period is 2048 of the part's clocks: 256 to start, and 1024 for the data. */
const CLOCKS = { period: 2048, start: 256, data: 1024 };
const TICKS_PER_CLOCK = 4;
const OTHER_C = 23;

/** A timer that prints the high time and period of an MLX90614's pulses. */
export class SimulatedPwmTimer implements SimulatedAdapter {
  readonly baudRate: number;
  private lines = 0;

  constructor(
    private readonly settings: Mlx90614PwmSettings,
    private readonly temperatureAt: (ms: number) => number,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.baudRate = settings.baudRate;
  }

  receive(): { reply: number[]; busyMs: number } {
    return { reply: [], busyMs: 0 };
  }

  talk(): { bytes: number[]; nextInMs: number } {
    const { mode, data, minC, maxC } = this.settings;
    const half = mode === 'extended' ? this.lines++ % 2 : 0;
    const celsius = half + 1 === data ? this.temperatureAt(this.clock.now()) : OTHER_C;
    const high = half * CLOCKS.period + CLOCKS.start + Math.round((CLOCKS.data * (celsius - minC)) / (maxC - minC));
    // The part's oscillator wanders, and only the ratio is sound.
    const ticks = TICKS_PER_CLOCK * (1 + this.random.normal(0.01));
    const times = [high, CLOCKS.period * (mode === 'extended' ? 2 : 1)].map((clocks) => Math.round(clocks * ticks));
    return { bytes: [...Buffer.from(`${times.join(' ')}\r\n`)], nextInMs: LINE_MS };
  }
}
