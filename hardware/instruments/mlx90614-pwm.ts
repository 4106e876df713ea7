import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { portSchema } from '@/lib/core/names';
import { phrase } from '@/lib/core/phrase';
import { phraseOf, SpokenError } from '@/lib/core/spoken';
import { SerialLink, type LinkTo } from '../serial-link';
import type { Thermometer } from './thermometer';

/** The share of a period that a pulse lasts at the bottom of its range, and the share that the range spans. */
const BAND = { start: 0.125, width: 0.5 };
const POLL_MS = 20;
/** Opening its port resets many boards. */
const SILENCE_MS = 4000;

export const mlx90614PwmSchema = z
  .strictObject({
    part: z.literal('mlx90614-pwm'),
    /** Of a timer that prints each pulse's high time and period, as two numbers on a line. */
    port: portSchema,
    baudRate: z.int().min(300).max(4_000_000).default(115_200),
    mode: z.enum(['single', 'extended']).default('single'),
    /** Which of the extended mode's two temperatures is the unit's. */
    data: z.literal([1, 2]).default(1),
    /** As in the part's EEPROM. */
    minC: z.number().default(-20),
    maxC: z.number().default(120),
  })
  .refine(({ minC, maxC }) => minC < maxC, 'minC must be below maxC')
  .refine(({ mode, data }) => mode === 'extended' || data === 1, 'the single mode has only data 1');
export type Mlx90614PwmSettings = z.infer<typeof mlx90614PwmSchema>;

/**
 * An extended period is two single ones long, and its second temperature's pulse lasts through the whole first half.
 * Gives null for a pulse of the other temperature, and NaN for one outside the band, which is how the part signals an error.
 */
export function celsiusFromPulse(
  { mode, data, minC, maxC }: Mlx90614PwmSettings,
  high: number,
  period: number,
): number | null {
  const halves = ((mode === 'extended' ? 2 : 1) * high) / period;
  if (mode === 'extended' && halves >= 1 !== (data === 2)) return null;
  const share = (halves - (data - 1) - BAND.start) / BAND.width;
  return share >= 0 && share <= 1 ? minC + share * (maxC - minC) : NaN;
}

/** An MLX90614 in PWM mode, through a timer on a serial port. */
export class Mlx90614Pwm implements Thermometer {
  private link: SerialLink | null = null;

  constructor(
    private readonly wiring: { linkTo?: LinkTo },
    private readonly settings: Mlx90614PwmSettings,
    private readonly clock: Clock,
  ) {}

  async identify(): Promise<void> {
    await this.readCelsius();
  }

  async readCelsius(): Promise<number> {
    const { port: path, baudRate } = this.settings;
    try {
      this.link ??= await SerialLink.open({ path, device: 'timer', ...this.wiring.linkTo?.(path) }, baudRate);
      return await this.nextReading(this.link);
    } catch (error) {
      throw new SpokenError('thermometer', phrase('instrument.thermometerMlx90614Pwm', { why: phraseOf(error) }));
    }
  }

  async close(): Promise<void> {
    await this.link?.close();
    this.link = null;
  }

  private async nextReading(link: SerialLink): Promise<number> {
    // What has come may be minutes old, and the first line after it may have lost its start.
    link.discardInput();
    const lines: string[] = [];
    for (const deadline = this.clock.now() + SILENCE_MS; this.clock.now() < deadline;) {
      await this.clock.sleep(POLL_MS);
      lines.push(...link.takeLines());
      const pulses = lines.slice(1).flatMap((line) => {
        const [, high, period] = /^\s*(\d+)[\s,;]+(\d+)\s*$/.exec(line) ?? [];
        return (period && celsiusFromPulse(this.settings, Number(high), Number(period))) ?? [];
      });
      const celsius = pulses.at(-1);
      if (Number.isNaN(celsius)) throw new SpokenError('thermometer', phrase('instrument.pulseOutsideBand'));
      if (typeof celsius === 'number') return celsius;
    }
    throw new SpokenError('thermometer', phrase('instrument.timerPrintsNo', { port: this.settings.port }));
  }
}
