import { hasOffset, type CommandsSettings } from '../../stores/commands';
import { inHex } from '../../stores/store';
import { fillTemplate, matchTemplate } from '../../stores/templates';
import type { SimulatedAdapter } from '../port';
import { FLASH_WRITE_MS, type SimulatedFlash } from './flash';

/** A firmware that answers a recipe's own commands, repeats each as it hears it, and may print readings meanwhile. */
export class SimulatedCommands implements SimulatedAdapter {
  readonly baudRate: number;
  private heard = '';
  private unsaid: number[] = [];
  /** Writes that wait for the command to save. */
  private pending: [offset: number, bytes: Uint8Array][] = [];

  constructor(
    private readonly settings: CommandsSettings,
    private readonly flash: SimulatedFlash,
    private readonly chipId: string,
    private readonly printer: SimulatedAdapter | undefined,
  ) {
    this.baudRate = settings.baudRate;
  }

  powerCycle(): void {
    this.pending = [];
    this.heard = '';
  }

  opened(): void {
    this.printer?.opened?.();
  }

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    this.printer?.receive(bytes);
    const lines = (this.heard + String.fromCharCode(...bytes)).split(/[\r\n]/);
    this.heard = lines.pop() ?? '';
    const writes = this.flash.writes;
    const answers = lines
      .filter(Boolean)
      .map((line) => `${line}\r\n${this.obey(line) ?? `${this.settings.refusal || '?'} refused`}\r\n`);
    return {
      reply: [...Buffer.from(answers.join(''), 'latin1')],
      busyMs: (this.flash.writes - writes) * FLASH_WRITE_MS,
    };
  }

  /** Whole lines only, so that no answer lands within one. */
  talk(): { bytes: number[]; nextInMs: number | null } {
    const { bytes = [], nextInMs = null } = this.printer?.talk?.() ?? {};
    this.unsaid = this.unsaid.concat(bytes);
    return { bytes: this.unsaid.splice(0, this.unsaid.lastIndexOf(0x0a) + 1), nextInMs };
  }

  private obey(line: string): string | null {
    const { flash, settings } = this;
    for (const name of ['id', 'locked', 'lock', 'save', 'read', 'write'] as const) {
      const exchange = settings[name];
      const values = exchange && matchTemplate(exchange.send, line);
      if (!exchange || !values) continue;
      const offset = Number(values.offset ?? `0x${values.offsetHex ?? 0}`);
      const count = Number(
        values.count ??
          (hasOffset(exchange) ? Math.min(settings.bytesPerCommand, settings.bytes - offset) : settings.bytes),
      );
      if (name === 'lock') flash.lock();
      if (name === 'read' && !flash.has(offset, count)) return null;
      if (name === 'write') this.pending.push([offset, Buffer.from(values.hex ?? '', 'hex')]);
      if (
        name === (settings.save ? 'save' : 'write') &&
        !this.pending.splice(0).every((write) => flash.write(...write))
      )
        return null;
      const hex = inHex(flash.bytes.subarray(offset, offset + count));
      return fillTemplate(exchange.answer, { ...values, hex, id: this.chipId, locked: Number(flash.locked) });
    }
    return null;
  }
}
