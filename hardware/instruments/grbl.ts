import type { Angles } from '@/lib/calibration/fixtures/pose-sets';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError, type PlumblineError } from '@/lib/core/errors';
import { phrase, type Key, type Phrase } from '@/lib/core/phrase';
import { phraseOf, SpokenError } from '@/lib/core/spoken';
import { SerialLink, type LinkOptions } from '../serial-link';
import {
  boardProblems,
  degPerSecondOf,
  GRBL_AXES,
  type Axis,
  type BoardProblem,
  type BoardSettings,
  type GrblSettings,
} from './grbl-settings';
import type { Pause, Positioner } from './positioner';

const BAUD_RATE = 115_200;
const REAL_TIME = { status: '?', hold: '!', reset: '\x18' };
const POLL_MS = 20;
/** Grbl asks for no more than five reports a second. */
const STATUS_EVERY_MS = 200;
const DEADLINE_MS = { banner: 2500, answer: 2000, homing: 120_000, stopping: 3000 };
const POSITION_TOLERANCE_DEG = 0.1;
const ALARMS: Record<string, Key> = {
  1: 'positioner.limitSwitchHit',
  2: 'positioner.moveBeyondTravel',
  3: 'positioner.resetWhileMoving',
  6: 'positioner.homingReset',
  7: 'positioner.doorOpenedWhile',
  8: 'positioner.homingCouldNot',
  9: 'positioner.homingFoundNo',
};
const ERRORS: Record<string, Key> = {
  5: 'positioner.homingDisabledSet',
  9: 'positioner.lockedAlarm',
  20: 'positioner.lacksCommand',
};

/**
 * A gimbal under Grbl 1.1, with pitch outside and roll inside. After any trouble it is opened and homed afresh. One that
 * cannot home knows its place only while it stays connected, because opening the port resets the board.
 */
const withReason = (what: Phrase, reason: Key | undefined): Phrase =>
  reason ? phrase('positioner.whatWhy', { what, why: phrase(reason) }) : what;

export class Grbl implements Positioner {
  private link: SerialLink | null = null;
  private lines: string[] = [];
  private board: BoardSettings = new Map();
  private homing = false;
  private hasMoved = false;

  constructor(
    private readonly settings: GrblSettings,
    private readonly clock: Clock,
    private readonly options: Partial<LinkOptions>,
  ) {}

  get homes(): boolean {
    return this.settings.home;
  }

  get assumesFlat(): boolean {
    const { home, pitch, roll } = this.settings;
    return !home && !this.hasMoved && pitch.flatDeg === 0 && roll.flatDeg === 0;
  }

  async moveTo({ pitchDeg, rollDeg }: Angles, pause: Pause): Promise<void> {
    const { pitch, roll, degPerSecond, home } = this.settings;
    const place = ({ axis, flatDeg, reversed }: Axis, deg: number): [Axis['axis'], number] => [
      axis,
      flatDeg + (reversed ? -deg : deg),
    ];
    const target = [place(pitch, pitchDeg), place(roll, rollDeg)];
    if (!this.link && !home && this.hasMoved) throw this.fault(phrase('positioner.lostZeroCannot'));
    try {
      if (!this.link) await this.connectAndHome(pause);
      const words = target.map(([axis, deg]) => `${axis}${deg.toFixed(3)}`).join(' ');
      await this.order(`G21 G90 G53 G1 ${words} F${Math.round(60 * degPerSecond)}`, DEADLINE_MS.answer, pause).finally(
        () => (this.hasMoved = true),
      );
      // The first "ok" only means that the move is queued. A dwell is answered once all motion has ended.
      await this.order('G4 P0.01', 10_000 + (1000 * 720) / degPerSecondOf(this.settings, this.board), pause);
      const { state, position } = await this.status(pause);
      if (!position) throw this.fault(phrase('positioner.reportsNoMachine'));
      if (
        state !== 'Idle' ||
        !target.every(([axis, deg]) => Math.abs(position[GRBL_AXES.indexOf(axis)] - deg) <= POSITION_TOLERANCE_DEG)
      )
        throw this.fault(phrase('positioner.notRest', { state, position: position.join(', '), words }));
    } catch (error) {
      const keptPlace = await this.halt().catch(() => false);
      if (home || !keptPlace || !isPlumblineError(error, 'aborted')) await this.close();
      const ofPort = isPlumblineError(error, 'port') || isPlumblineError(error, 'adapter');
      throw ofPort ? new SpokenError('positioner', phraseOf(error)) : error;
    }
  }

  /** Reads the board's settings, and moves nothing. */
  async problems(): Promise<BoardProblem[]> {
    try {
      await this.connect((ms) => this.clock.sleep(ms));
      return [...boardProblems(this.settings, this.board)];
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.link?.close();
    this.link = null;
    this.lines = [];
    this.board = new Map();
    this.homing = false;
  }

  private async connect(pause: Pause): Promise<void> {
    this.link = await SerialLink.open({ path: this.settings.port, device: 'positioner', ...this.options }, BAUD_RATE);
    // Opening the port resets most boards. The others are told to.
    if (!(await this.hear(/^Grbl /, DEADLINE_MS.banner, pause, false))) {
      await this.send(REAL_TIME.reset);
      if (!(await this.hear(/^Grbl /, DEADLINE_MS.banner, pause, false)))
        throw this.fault(phrase('positioner.doesNotAnswer'));
    }
    await this.order('$$', DEADLINE_MS.answer, pause);
  }

  private async connectAndHome(pause: Pause): Promise<void> {
    await this.connect(pause);
    this.homing = this.settings.home;
    if (this.homing) await this.order('$H', DEADLINE_MS.homing, pause);
    this.homing = false;
  }

  /**
   * A reset in motion loses steps, so it comes only after a hold. It empties the queue. While the board homes, it hears
   * nothing else. Gives whether it still knows its place.
   */
  private async halt(): Promise<boolean> {
    const wait: Pause = (ms) => this.clock.sleep(ms);
    if (!this.homing) await this.send(REAL_TIME.hold);
    for (let waitedMs = 0; !this.homing && waitedMs < DEADLINE_MS.stopping; waitedMs += STATUS_EVERY_MS) {
      await wait(STATUS_EVERY_MS);
      if (!['Run', 'Hold:1'].includes((await this.status(wait).catch(() => null))?.state ?? '')) break;
    }
    await this.send(REAL_TIME.reset);
    if (this.settings.home || this.board.size === 0) return false;
    return (await this.hear(/^Grbl /, DEADLINE_MS.banner, wait)) !== null;
  }

  private async order(line: string, deadlineMs: number, pause: Pause): Promise<void> {
    await this.send(`${line}\n`);
    const answer = await this.hear(/^(ok|error:\d+)$/, deadlineMs, pause);
    const seconds = Math.round(deadlineMs / 1000);
    if (!answer) throw this.fault(phrase('positioner.didNotFinish', { line, seconds }));
    const [, code] = answer.split(':');
    if (code) throw this.fault(withReason(phrase('positioner.refusedError', { line, code }), ERRORS[code]));
  }

  private async status(pause: Pause): Promise<{ state: string; position?: number[] }> {
    await this.send(REAL_TIME.status);
    const report = await this.hear(/^<.*>$/, DEADLINE_MS.answer, pause);
    if (!report) throw this.fault(phrase('positioner.givesNoStatus'));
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
        const [, number, value] = /^\$(\d+)=([-\d.]+)/.exec(line) ?? [];
        if (number) this.board.set(Number(number), Number(value));
        const [, code] = /^ALARM:(\d+)/.exec(line) ?? [];
        if (wary && code) throw this.fault(withReason(phrase('positioner.raisedAlarm', { code }), ALARMS[code]));
        if (wary && line.startsWith('Grbl ')) throw this.fault(phrase('positioner.restartedLostPosition'));
      }
      if (this.clock.now() > deadline) return null;
    }
  }

  private async send(text: string): Promise<void> {
    await this.link?.send(Buffer.from(text));
  }

  private fault(what: Phrase): PlumblineError {
    return new SpokenError('positioner', phrase('positioner.positioner', { port: this.settings.port, what }));
  }
}
