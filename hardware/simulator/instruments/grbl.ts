import type { Angles } from '@/lib/calibration/fixtures/pose-sets';
import type { Clock } from '@/lib/core/clock';
import type { GrblSettings } from '../../instruments/grbl-settings';
import type { SimulatedAdapter } from '../port';

const BOOT_MS = 1500;
const HOMING_MS = 3000;
const STEPS_PER_DEG = 80;
const LINE_BYTES = 80;
const AXES = 'XYZ';
/** How far an arm drops when its motor is switched off. */
const SAG_DEG = 0.9;

/** As Grbl is delivered. */
export const STOCK_GRBL = {
  1: 25,
  10: 1,
  13: 0,
  20: 0,
  21: 0,
  22: 0,
  27: 1,
  110: 500,
  111: 500,
  112: 500,
  130: 200,
  131: 200,
  132: 200,
};
/** As the manual says to set it. */
const GIMBAL_GRBL = { ...STOCK_GRBL, 1: 255, 110: 10_800, 111: 10_800, 112: 10_800, 130: 380, 131: 380, 132: 380 };

/** Grbl 1.1h on a gimbal. `onMove` hears where the unit is going, and how long that takes. */
export class SimulatedGrbl implements SimulatedAdapter {
  readonly baudRate = 115_200;
  /** What `$$` lists. */
  stored: Record<number, number>;
  /** A stock build does, and a gimbal has no Z switch. */
  homesZFirst = false;
  private state: 'Idle' | 'Alarm' | 'Hold:0' | 'halted' = 'Idle';
  /** Where the arms truly are, in the coordinates that homing gives. */
  private move: { from: number[]; to: number[]; startMs: number; endMs: number };
  /** Where they were when the board last counted from zero. */
  private zero = [0, 0, 0];
  private homingUntilMs = 0;
  private line = '';
  private bootedMs = 0;
  private pending: { text: string; dueMs: number }[] = [];

  constructor(
    private readonly settings: GrblSettings,
    private readonly clock: Clock,
    private readonly onMove: (angles: Angles, ms: number) => void,
  ) {
    this.stored = { ...GIMBAL_GRBL, 20: Number(settings.home), 22: Number(settings.home) };
    const start = [0, 0, 0];
    if (settings.home)
      for (const { axis, flatDeg } of [settings.pitch, settings.roll]) start[AXES.indexOf(axis)] = flatDeg;
    this.move = { from: start, to: start, startMs: 0, endMs: 0 };
  }

  get moving(): boolean {
    return this.clock.now() < this.move.endMs;
  }

  /** As when a limit switch is hit: it stops dead, and takes nothing but a reset. */
  alarm(code: number): void {
    this.goTo(this.position(), 0);
    this.state = 'halted';
    this.pending = [];
    this.say(`ALARM:${code}\r\n[MSG:Reset to continue]`);
  }

  opened(): void {
    this.restart(BOOT_MS);
    this.zero = this.position();
  }

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    for (const character of this.clock.now() < this.bootedMs ? '' : Buffer.from(bytes).toString('latin1')) {
      if (character === '\x18') this.restart(0);
      else if (this.state === 'halted' || this.clock.now() < this.homingUntilMs) continue;
      else if (character === '?')
        this.say(
          `<${this.moving ? 'Run' : this.state}|MPos:${this.position()
            .map((deg, i) => (deg - this.zero[i]).toFixed(3))
            .join()}|FS:0,0>`,
        );
      else if (character === '!') this.hold();
      else if (character !== '\n' && character !== '\r') this.line += character;
      else {
        this.obey(this.line.replaceAll(' ', ''));
        this.line = '';
      }
    }
    return { reply: [], busyMs: 0 };
  }

  /** It is asked often while it moves, so that an alarm is heard. */
  talk(): { bytes: number[]; nextInMs: number | null } {
    const now = this.clock.now();
    const due = this.pending.filter(({ dueMs }) => dueMs <= now);
    this.pending = this.pending.filter(({ dueMs }) => dueMs > now);
    const nextInMs = this.pending.length > 0 ? Math.min(100, ...this.pending.map(({ dueMs }) => dueMs - now)) : null;
    return { bytes: [...Buffer.from(due.map(({ text }) => `${text}\r\n`).join(''))], nextInMs };
  }

  private restart(afterMs: number): void {
    const lost = this.moving;
    this.goTo(this.position(), 0);
    this.state = this.stored[22] || lost ? 'Alarm' : 'Idle';
    this.line = '';
    this.pending = [];
    this.bootedMs = this.clock.now() + afterMs;
    if (lost && afterMs === 0) this.say(this.clock.now() < this.homingUntilMs ? 'ALARM:6' : 'ALARM:3');
    this.homingUntilMs = 0;
    this.say(`\r\nGrbl 1.1h ['$' for help]${this.state === 'Alarm' ? "\r\n[MSG:'$H'|'$X' to unlock]" : ''}`, afterMs);
  }

  private hold(): void {
    this.goTo(this.position(), 0);
    if (this.state === 'Idle') {
      this.state = 'Hold:0';
      this.pending = [];
    }
  }

  private obey(line: string): void {
    const words = new Map(
      [...line.matchAll(/([XYZFP])(-?[\d.]+)/g)].map(([, letter, value]) => [letter, Number(value)]),
    );
    const busyMs = Math.max(0, this.move.endMs - this.clock.now());
    if (line.length >= LINE_BYTES) return this.say('error:11');
    if (line === '$H') return this.home();
    if (line === '$$') for (const [number, value] of Object.entries(this.stored)) this.say(`$${number}=${value}`);
    if (line === '$X') this.state = 'Idle';
    if (line === '' || line === '$$' || line === '$X') return this.say('ok');
    if (line.startsWith('$')) return this.say('error:3');
    if (this.state === 'Alarm') return this.say('error:9');
    if (line.startsWith('G4P')) return this.say('ok', busyMs + 1000 * (words.get('P') ?? 0));
    if (!/^(G(21|90|53))*G1([XYZF]-?[\d.]+)+$/.test(line)) return this.say('error:20');
    const feed = words.get('F');
    if (!feed) return this.say('error:22');
    const from = this.position();
    const wanted = from.map((deg, i) => words.get(AXES[i]) ?? deg - this.zero[i]);
    if (this.stored[20] && wanted.some((deg, i) => deg > 0 || deg < -this.stored[130 + i])) return this.alarm(2);
    const to = wanted.map((deg, i) => this.zero[i] + Math.round(deg * STEPS_PER_DEG) / STEPS_PER_DEG);
    const turns = to.map((deg, i) => Math.abs(deg - from[i]));
    this.goTo(to, 60_000 * Math.max(Math.hypot(...turns) / feed, ...turns.map((deg, i) => deg / this.stored[110 + i])));
    this.say('ok');
  }

  /** It hears nothing but a reset meanwhile. It ends a little way off the switches, which are at zero. */
  private home(): void {
    if (!this.stored[22]) return this.say('error:5');
    if (this.homesZFirst) return this.say('ALARM:9', HOMING_MS);
    this.state = 'Idle';
    this.zero = [0, 0, 0];
    this.homingUntilMs = this.clock.now() + HOMING_MS;
    this.goTo([-this.stored[27], -this.stored[27], 0], HOMING_MS);
    this.say('ok', HOMING_MS);
  }

  private position(): number[] {
    const { from, to, startMs, endMs } = this.move;
    const done = this.moving ? (this.clock.now() - startMs) / (endMs - startMs) : 1;
    return from.map((deg, i) => deg + done * (to[i] - deg));
  }

  private goTo(to: number[], ms: number): void {
    if (ms === 0 && !this.moving) return;
    const startMs = this.clock.now();
    this.move = { from: this.position(), to, startMs, endMs: startMs + ms };
    const [pitchDeg, rollDeg] = [this.settings.pitch, this.settings.roll].map(
      ({ axis, flatDeg, reversed }) => (to[AXES.indexOf(axis)] - flatDeg) * (reversed ? -1 : 1),
    );
    this.onMove({ pitchDeg: pitchDeg - (this.stored[1] === 255 ? 0 : SAG_DEG), rollDeg }, ms);
  }

  private say(text: string, afterMs: number = 0): void {
    this.pending.push({ text, dueMs: this.clock.now() + afterMs });
  }
}
