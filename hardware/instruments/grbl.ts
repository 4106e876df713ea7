import { z } from 'zod';
import type { Angles } from '@/lib/calibration/poses';
import type { Clock } from '@/lib/clock';
import { isPlumblineError, PlumblineError } from '@/lib/errors';
import { portSchema } from '@/lib/names';
import { SerialLink, type LinkOptions } from '../serial-link';
import type { Pause, Positioner } from './positioner';

const BAUD_RATE = 115_200;
const REAL_TIME = { status: '?', hold: '!', reset: '\x18' };
const AXES = ['X', 'Y', 'Z'] as const;
const POLL_MS = 20;
/** Grbl asks for no more than five reports a second. */
const STATUS_EVERY_MS = 200;
const DEADLINE_MS = { banner: 2500, answer: 2000, homing: 120_000, stopping: 3000 };
const POSITION_TOLERANCE_DEG = 0.1;
const ALARMS: Record<string, string> = {
  1: 'a limit switch was hit',
  2: 'the move is beyond its travel',
  3: 'it was reset while moving',
  6: 'homing was reset',
  7: 'a door opened while homing',
  8: 'homing could not leave the switch',
  9: 'homing found no switch',
};
const ERRORS: Record<string, string> = {
  5: 'homing is disabled',
  9: 'it is locked by an alarm',
  20: 'it lacks that command',
};

const axisSchema = (axis: (typeof AXES)[number]): z.ZodType<Axis> =>
  z
    .strictObject({ axis: z.enum(AXES), flatDeg: z.number().default(0), reversed: z.boolean().default(false) })
    .prefault({ axis });

interface Axis {
  axis: (typeof AXES)[number];
  /** The machine position at which the unit lies flat. */
  flatDeg: number;
  reversed: boolean;
}

/** Grbl's steps per unit must be set to steps per degree. */
export const grblSchema = z
  .strictObject({
    type: z.literal('grbl'),
    port: portSchema,
    pitch: axisSchema('X'),
    roll: axisSchema('Y'),
    degPerSecond: z.number().min(1).max(720).default(90),
    /** Without homing, the place where it stands when its port is opened is machine zero. */
    home: z.boolean().default(true),
  })
  .refine(({ pitch, roll }) => pitch.axis !== roll.axis, 'pitch and roll need an axis each');
export type GrblSettings = z.infer<typeof grblSchema>;

/** A gimbal under Grbl 1.1, with pitch outside and roll inside. After any trouble it is opened and homed afresh. */
export class Grbl implements Positioner {
  private link: SerialLink | null = null;
  private lines: string[] = [];

  constructor(
    private readonly settings: GrblSettings,
    private readonly clock: Clock,
    private readonly options: Partial<LinkOptions>,
  ) {}

  async moveTo({ pitchDeg, rollDeg }: Angles, pause: Pause): Promise<void> {
    const { pitch, roll, degPerSecond } = this.settings;
    const place = ({ axis, flatDeg, reversed }: Axis, deg: number): [Axis['axis'], number] => [
      axis,
      flatDeg + (reversed ? -deg : deg),
    ];
    const target = [place(pitch, pitchDeg), place(roll, rollDeg)];
    try {
      if (!this.link) await this.connect(pause);
      const words = target.map(([axis, deg]) => `${axis}${deg.toFixed(3)}`).join(' ');
      await this.order(`G21 G90 G53 G1 ${words} F${Math.round(60 * degPerSecond)}`, DEADLINE_MS.answer, pause);
      // The first "ok" only means that the move is queued. A dwell is answered once all motion has ended.
      await this.order('G4 P0.01', 10_000 + (1000 * 720) / degPerSecond, pause);
      const { state, position } = await this.status(pause);
      if (!position) throw this.fault('reports no machine position. Set $10=1');
      if (
        state !== 'Idle' ||
        !target.every(([axis, deg]) => Math.abs(position[AXES.indexOf(axis)] - deg) <= POSITION_TOLERANCE_DEG)
      )
        throw this.fault(`is ${state} at ${position.join(', ')}, and not at rest at ${words}`);
    } catch (error) {
      await this.halt().catch(() => undefined);
      await this.close();
      const ofPort = isPlumblineError(error, 'port') || isPlumblineError(error, 'adapter');
      throw ofPort ? new PlumblineError('positioner', error.message) : error;
    }
  }

  async close(): Promise<void> {
    await this.link?.close();
    [this.link, this.lines] = [null, []];
  }

  private async connect(pause: Pause): Promise<void> {
    this.link = await SerialLink.open({ path: this.settings.port, device: 'positioner', ...this.options }, BAUD_RATE);
    // Opening the port resets most boards. The others are told to.
    if (!(await this.hear(/^Grbl /, DEADLINE_MS.banner, pause, false))) {
      await this.send(REAL_TIME.reset);
      if (!(await this.hear(/^Grbl /, DEADLINE_MS.banner, pause, false))) throw this.fault('does not answer as Grbl');
    }
    if (this.settings.home) await this.order('$H', DEADLINE_MS.homing, pause);
  }

  /** A reset in motion loses steps, so it comes only after a hold. It empties the queue. */
  private async halt(): Promise<void> {
    const wait: Pause = (ms) => this.clock.sleep(ms);
    await this.send(REAL_TIME.hold);
    for (let waitedMs = 0; waitedMs < DEADLINE_MS.stopping; waitedMs += STATUS_EVERY_MS) {
      await wait(STATUS_EVERY_MS);
      if (!['Run', 'Hold:1'].includes((await this.status(wait).catch(() => null))?.state ?? '')) break;
    }
    await this.send(REAL_TIME.reset);
  }

  private async order(line: string, deadlineMs: number, pause: Pause): Promise<void> {
    await this.send(`${line}\n`);
    const answer = await this.hear(/^(ok|error:\d+)$/, deadlineMs, pause);
    if (!answer) throw this.fault(`did not finish "${line}" within ${Math.round(deadlineMs / 1000)} s`);
    const [, code] = answer.split(':');
    if (code) throw this.fault(`refused "${line}" with error ${code}${ERRORS[code] ? `: ${ERRORS[code]}` : ''}`);
  }

  private async status(pause: Pause): Promise<{ state: string; position?: number[] }> {
    await this.send(REAL_TIME.status);
    const report = await this.hear(/^<.*>$/, DEADLINE_MS.answer, pause);
    if (!report) throw this.fault('gives no status report');
    return {
      state: report.slice(1, -1).split('|')[0],
      position: /MPos:([^|>]+)/.exec(report)?.[1].split(',').map(Number),
    };
  }

  /** Messages and reports come at any time, and are passed over. An alarm is not, nor a restart. */
  private async hear(wanted: RegExp, deadlineMs: number, pause: Pause, wary: boolean = true): Promise<string | null> {
    for (const deadline = this.clock.now() + deadlineMs; ; await pause(POLL_MS)) {
      this.lines.push(...(this.link?.takeLines() ?? []));
      for (let line = this.lines.shift(); line !== undefined; line = this.lines.shift()) {
        if (wanted.test(line)) return line;
        const [, code] = /^ALARM:(\d+)/.exec(line) ?? [];
        if (wary && code) throw this.fault(`raised alarm ${code}${ALARMS[code] ? `: ${ALARMS[code]}` : ''}`);
        if (wary && line.startsWith('Grbl ')) throw this.fault('restarted, and lost its position');
      }
      if (this.clock.now() > deadline) return null;
    }
  }

  private async send(text: string): Promise<void> {
    await this.link?.send(Buffer.from(text));
  }

  private fault(what: string): PlumblineError {
    return new PlumblineError('positioner', `The positioner on ${this.settings.port} ${what}.`);
  }
}
