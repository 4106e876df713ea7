import type { Angles } from '@/lib/calibration/poses';
import type { Clock } from '@/lib/clock';
import type { GrblSettings } from '../instruments/grbl';
import type { SimulatedAdapter } from './port';

const BOOT_MS = 1500;
const HOMING_MS = 3000;
const STEPS_PER_DEG = 80;
const TRAVEL_DEG = 400;
const LINE_BYTES = 80;
const AXES = 'XYZ';

/** Grbl 1.1 on a gimbal. `onMove` hears where the unit is going, and how long that takes. */
export class SimulatedGrbl implements SimulatedAdapter {
  readonly baudRate = 115_200;
  private state: 'Idle' | 'Alarm' | 'Hold:0' | 'halted' = 'Idle';
  private move = { from: [0, 0, 0], to: [0, 0, 0], startMs: 0, endMs: 0 };
  private line = '';
  private bootedMs = 0;
  private pending: { text: string; dueMs: number }[] = [];

  constructor(
    private readonly settings: GrblSettings,
    private readonly clock: Clock,
    private readonly onMove: (angles: Angles, ms: number) => void,
  ) {}

  get moving(): boolean {
    return this.clock.now() < this.move.endMs;
  }

  /** As when a limit switch is hit: it stops dead, and takes nothing but a reset. */
  alarm(code: number): void {
    this.goTo(this.position(), 0);
    [this.state, this.pending] = ['halted', []];
    this.say(`ALARM:${code}\r\n[MSG:Reset to continue]`);
  }

  opened(): void {
    this.restart(BOOT_MS);
  }

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    for (const character of this.clock.now() < this.bootedMs ? '' : Buffer.from(bytes).toString('latin1')) {
      if (character === '\x18') this.restart(0);
      else if (this.state === 'halted') continue;
      else if (character === '?')
        this.say(
          `<${this.moving ? 'Run' : this.state}|MPos:${this.position()
            .map((deg) => deg.toFixed(3))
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
    [this.state, this.line, this.pending] = [this.settings.home || lost ? 'Alarm' : 'Idle', '', []];
    this.bootedMs = this.clock.now() + afterMs;
    if (lost && afterMs === 0) this.say('ALARM:3');
    this.say(`\r\nGrbl 1.1h ['$' for help]${this.state === 'Alarm' ? "\r\n[MSG:'$H'|'$X' to unlock]" : ''}`, afterMs);
  }

  private hold(): void {
    this.goTo(this.position(), 0);
    if (this.state === 'Idle') [this.state, this.pending] = ['Hold:0', []];
  }

  private obey(line: string): void {
    const words = new Map(
      [...line.matchAll(/([XYZFP])(-?[\d.]+)/g)].map(([, letter, value]) => [letter, Number(value)]),
    );
    const busyMs = Math.max(0, this.move.endMs - this.clock.now());
    if (line.length >= LINE_BYTES) return this.say('error:11');
    if (line === '$H' && !this.settings.home) return this.say('error:5');
    if (line === '$H' || line === '$X') this.state = 'Idle';
    if (line === '$H') this.goTo([0, 0, 0], HOMING_MS);
    if (line === '' || line === '$H' || line === '$X') return this.say('ok', line === '$H' ? HOMING_MS : 0);
    if (line.startsWith('$')) return this.say('error:3');
    if (this.state === 'Alarm') return this.say('error:9');
    if (line.startsWith('G4P')) return this.say('ok', busyMs + 1000 * (words.get('P') ?? 0));
    if (!/^(G(21|90|53))*G1([XYZF]-?[\d.]+)+$/.test(line)) return this.say('error:20');
    const feed = words.get('F');
    if (!feed) return this.say('error:22');
    const from = this.position();
    const to = from.map((deg, i) => Math.round((words.get(AXES[i]) ?? deg) * STEPS_PER_DEG) / STEPS_PER_DEG);
    if (to.some((deg) => Math.abs(deg) > TRAVEL_DEG)) return this.alarm(2);
    this.goTo(to, (60_000 * Math.hypot(...to.map((deg, i) => deg - from[i]))) / feed);
    this.say('ok');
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
    this.onMove({ pitchDeg, rollDeg }, ms);
  }

  private say(text: string, afterMs: number = 0): void {
    this.pending.push({ text, dueMs: this.clock.now() + afterMs });
  }
}
