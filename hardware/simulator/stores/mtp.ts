import type { Clock } from '@/lib/core/clock';
import type { Target } from '../wire';
import type { Random } from '../world/random';

const LOCK_AT = 0x0c;
const KEY_AT = 0x44;
const CONTROL_AT = 0x46;
const REGISTERS_AT = 0x20;
const WRITE_MS = 10;
/** The real figure is not published. */
const ENDURANCE = 10;

export interface Cell {
  value: number;
  /** The bits that are in use; null for factory data, which cannot be written. */
  used: number | null;
  writes: number;
}

export const cell = (used: number | null, value: number = 0): Cell => ({ value, used, writes: 0 });

export const moduleCells = (): Map<number, Cell> =>
  new Map([
    [LOCK_AT, cell(0x0003)],
    ...Array.from({ length: 128 }, (_, i): [number, Cell] => [0x300 + 2 * i, cell(0xffff)]),
  ]);

/** A keyed MTP part, as bytes reach it once its pins are active. */
export class SimulatedMtp implements Target {
  /** `off` is after an overload, with the outputs floating. */
  pins: 'outputs' | 'off' | 'listening' = 'outputs';
  /** The volatile twins of the first six words, where the part has them. */
  registers: number[] = [];
  /** Rules of the protocol that the host has broken. */
  readonly violations: string[] = [];
  timeoutMs: number;
  onChange: (() => void) | null = null;
  /** The time at the pins, which runs ahead of the clock within a burst. */
  nowMs = 0;
  private calibrating = false;
  private upset = false;
  private mode: 'off' | 'read' | 'write' = 'off';
  private registerWrites = 0;
  private frame: number[] | null = null;
  private pointer = 0;
  private bytesRead = 0;
  private atStop: (() => void) | null = null;
  private charging: { cell: Cell; doneMs: number } | null = null;

  constructor(
    readonly cells: Map<number, Cell>,
    private readonly clock: Clock,
    private readonly random: Random,
    /** The level that a floating pin has while the outputs are on. */
    readonly outputHigh: (pin: 0 | 1, ms: number) => boolean = (pin) => pin === 1,
  ) {
    this.timeoutMs = 20 + 10 * random.uniform();
    this.reload();
  }

  get locked(): boolean {
    return Boolean((this.cells.get(LOCK_AT)?.value ?? 0) & 1);
  }

  get writes(): number {
    return [...this.cells.values()].reduce((total, { writes }) => total + writes, 0);
  }

  /** One unused bit has been set at some time. It still answers, but never drives its outputs again. */
  dead = false;

  save(): number[] {
    return [Number(this.dead), ...[...this.cells.values()].flatMap(({ value, writes }) => [value, writes])];
  }

  restore([dead, ...saved]: number[]): void {
    this.dead = dead === 1;
    [...this.cells.values()].forEach((one, i) => Object.assign(one, { value: saved[2 * i], writes: saved[2 * i + 1] }));
    this.reload();
  }

  powerCycle(): void {
    this.nowMs = Math.max(this.nowMs, this.clock.now());
    this.cutCharge();
    this.timeOut();
    this.reload();
  }

  /** Calibration mode outlasts a timeout, so a host that simply enters it again is caught. */
  timeOut(): void {
    this.pins = 'outputs';
    this.frame = null;
    this.atStop = null;
    this.upset = false;
  }

  start(address: number, reading: boolean): boolean {
    const mine = address === 0x32 && !this.upset;
    this.frame = mine && !reading ? [] : null;
    this.atStop = null;
    this.bytesRead = 0;
    return mine;
  }

  write(byte: number): boolean {
    if (!this.frame) return false;
    const { length } = (this.frame = [...this.frame, byte]);
    if (length % 2 === 1) return true;
    const word = (this.frame[length - 2] << 8) | byte;
    if (length === 2) this.pointer = word;
    const taken =
      length === 2
        ? word === KEY_AT || (this.calibrating && this.exists(word))
        : this.take(this.pointer + length - 4, word, length === 4);
    if (!taken) {
      this.frame = null;
      this.atStop = null;
    }
    return taken;
  }

  read(): number {
    const address = this.pointer + 2 * (this.bytesRead >> 1);
    const stored = this.mode === 'read' ? this.cells.get(address)?.value : undefined;
    const word = this.registers[(address - REGISTERS_AT) / 2] ?? stored ?? 0;
    return (this.bytesRead++ % 2 === 0 ? word >> 8 : word) & 0xff;
  }

  stop(): void {
    this.atStop?.();
    this.frame = null;
    this.atStop = null;
  }

  private exists(address: number): boolean {
    return (
      address === CONTROL_AT || this.cells.has(address) || this.registers[(address - REGISTERS_AT) / 2] !== undefined
    );
  }

  private take(address: number, word: number, first: boolean): boolean {
    const register = (address - REGISTERS_AT) / 2;
    if (this.registers[register] !== undefined) {
      this.registers[register] = word;
      if (++this.registerWrites % 6 === 0) this.atStop = () => (this.pins = 'outputs');
      return true;
    }
    const target = this.cells.get(address);
    if (!first) return false;
    if (address === KEY_AT) this.atStop = () => this.turnKey(word);
    else if (address === CONTROL_AT)
      this.atStop = () => this.setMode(word === 0x77 ? 'write' : word === 0x07 ? 'read' : 'off');
    else if (target && target.used !== null && this.mode === 'write' && !this.locked)
      this.atStop = () => this.program(target, word);
    else return false;
    return true;
  }

  private turnKey(key: number): void {
    if (key === 0x544e && this.calibrating) {
      this.upset = true;
      this.violations.push('Calibration mode was entered twice');
    } else if (key === 0x544e) {
      this.calibrating = true;
      this.registerWrites = 0;
    } else if (key !== 0x744c) this.reload();
    if (key === 0x744c || key === 0x944c) this.pins = 'outputs';
  }

  private reload(): void {
    this.setMode('off');
    this.calibrating = false;
    this.registers = [0, 2, 4, 6, 8, 10].flatMap((address) => this.cells.get(address)?.value ?? []);
  }

  private setMode(mode: SimulatedMtp['mode']): void {
    this.cutCharge();
    this.mode = mode;
  }

  /** A cell that is not given its time keeps only some of its bits. */
  private cutCharge(): void {
    if (!this.charging || this.nowMs >= this.charging.doneMs) return;
    this.charging.cell.value &= Math.floor(0x10000 * this.random.uniform());
    this.charging = null;
    this.onChange?.();
  }

  private program(target: Cell, word: number): void {
    if (this.charging && this.nowMs < this.charging.doneMs)
      return void this.violations.push('A word was written too soon, and lost');
    target.value = ++target.writes > ENDURANCE ? word & (word - 1) : word;
    this.dead ||= (word & ~(target.used ?? 0)) !== 0;
    this.charging = { cell: target, doneMs: this.nowMs + WRITE_MS };
    this.onChange?.();
  }
}
