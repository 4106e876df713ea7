import { z } from 'zod';
import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { textSchema } from '@/lib/core/names';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { quoted } from '../unit-port';
import { dutyFromEdges, dutyFromWidths } from './duty-cycle';
import type { LinePort, Samples, Sensor, SensorScale } from './sensor';

const POLL_MS = 20;
const SILENCE_MS = 400;
/** Opening its port resets many boards, and they take a while to come back. */
const FIRST_LINE_MS = 4000;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/gi;

/** How many numbers each kind of reading takes from a line, and what it makes of them. */
const READINGS = {
  counts: { unit: 'counts', columns: [1, 2, 3], decode: (numbers: number[]) => numbers },
  volts: { unit: 'V', columns: [1, 2, 3], decode: (numbers: number[]) => numbers },
  'pulse-widths': { unit: '% duty', columns: [3], decode: dutyFromWidths },
  'pulse-edges': { unit: '% duty', columns: [4], decode: dutyFromEdges },
};
type Reading = keyof typeof READINGS;

export const textSensorSchema = z
  .strictObject({
    part: z.literal('text'),
    baudRate: z.int().min(300).max(4_000_000),
    command: textSchema(64).describe('Sent with CR LF to make the unit talk. Blank sends nothing.'),
    prefix: textSchema(32).describe('Lines that do not start with this are ignored.'),
    numbersPerLine: z.int().min(1).max(32).describe('After the prefix. Lines with more or fewer are ignored.'),
    reading: z.enum(Object.keys(READINGS) as [Reading, ...Reading[]]),
    columns: z
      .array(z.int().min(1).max(32))
      .min(1)
      .max(4)
      .describe('Which numbers, from 1. Each axis; or the X pulse, Y pulse and period; or the edges of X, then of Y.'),
    zero: z.number().describe('The nominal reading at 0 g. For pulses, in per cent of the period.'),
    perG: z
      .number()
      .positive()
      .describe('Its change for 1 g: 12.5 for an ADXL202, 30 for an ADXL213. For a tilt sensor, for one radian.'),
    range: z.tuple([z.number(), z.number()]).describe('A reading at or beyond these is clipped.'),
    coarseStep: z.number().min(0).describe('The step between readings, if a unit at rest repeats them. Otherwise 0.'),
    rateHz: z.number().min(1).max(2000).describe('Lines a second.'),
  })
  .refine(({ reading, columns }) => READINGS[reading].columns.includes(columns.length), {
    path: ['columns'],
    error: 'must name one to three axes, three pulse widths, or four pulse edges',
  })
  .refine(
    ({ columns, numbersPerLine }) => new Set(columns).size === columns.length && Math.max(...columns) <= numbersPerLine,
    {
      path: ['columns'],
      error: 'must differ, and lie within the line',
    },
  )
  .refine(({ range: [low, high], zero }) => low < zero && zero < high, {
    path: ['range'],
    error: 'must lie either side of zero',
  });
export type TextSettings = z.infer<typeof textSensorSchema>;

export function textScale({ reading, columns, zero, perG, range, coarseStep, rateHz }: TextSettings): SensorScale {
  const channels = (reading.startsWith('pulse') ? 2 : columns.length) as SensorScale['channels'];
  return { unit: READINGS[reading].unit, zero, perG, range, channels, rateHz, pollMs: POLL_MS, coarseStep };
}

/** Null for a line that holds no sample: a banner, or one that was cut or garbled. */
export function parseLine({ prefix, numbersPerLine, reading, columns, zero }: TextSettings, line: string): Vec3 | null {
  if (!line.startsWith(prefix) || /[^\t -~]/.test(line)) return null;
  const numbers = (line.slice(prefix.length).match(NUMBER) ?? []).map(Number);
  const values = READINGS[reading].decode(columns.map((column) => numbers[column - 1]));
  return numbers.length === numbersPerLine && values.every(Number.isFinite)
    ? vec3((axis) => values[axis] ?? zero)
    : null;
}

/** Any unit that prints its readings, a line each, on a serial port of its own. */
export class TextSensor implements Sensor {
  readonly showsSwaps = false;
  private port: LinePort | null = null;

  constructor(
    private readonly wiring: { openLines(baudRate: number): Promise<LinePort> },
    private readonly settings: TextSettings,
    private readonly clock: Clock,
  ) {}

  async identify(): Promise<void> {
    const { baudRate, command } = this.settings;
    const port = (this.port ??= await this.wiring.openLines(baudRate));
    let last: string | undefined;
    for (let waitedMs = 0; waitedMs < FIRST_LINE_MS; waitedMs += POLL_MS) {
      if (command && waitedMs % 1000 === 0) await port.send(new TextEncoder().encode(`${command}\r\n`));
      await this.clock.sleep(POLL_MS);
      const lines = port.takeLines();
      if (lines.some((line) => parseLine(this.settings, line))) return;
      last = lines.at(-1) ?? last;
    }
    if (last === undefined) throw new SpokenError('no-answer', phrase('sensor.unitPrintsNo', { baudRate }));
    const shown = quoted(last);
    throw new SpokenError('wrong-part', phrase('sensor.unitPrintsWhich', { shown }));
  }

  async start(): Promise<void> {
    this.port?.takeLines();
  }

  async read(): Promise<Samples> {
    const samples = (this.port?.takeLines() ?? []).map((line) => parseLine(this.settings, line));
    return { samples: samples.filter((sample) => sample !== null), overrun: false };
  }

  /** It holds no setting that a swap would lose, so all that shows is a silence. */
  async requireUndisturbed(): Promise<void> {
    for (let waitedMs = 0; waitedMs < SILENCE_MS + 2000 / this.settings.rateHz; waitedMs += POLL_MS) {
      if (this.port?.takeLines().length) return;
      await this.clock.sleep(POLL_MS);
    }
    throw new SpokenError('unit-changed', phrase('sensor.unitStoppedPrinting'));
  }
}
