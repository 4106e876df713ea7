import fs from 'node:fs';
import type { Clock } from '@/lib/core/clock';
import type { Ended } from '../../program';
import type { ToolCommands, ToolStoreSettings } from '../../stores/tool/settings';
import { SimulatedFlash } from './flash';

const COMMAND_MS = 300;
const RECORD = { data: 0, end: 1, upperAddress: 4, bytes: 16 };

/** A controller's memory that only a programmer reaches. Where it is write-once, a bit can only be cleared. */
export class SimulatedControllerMemory extends SimulatedFlash {
  /** How often a byte that was not blank has been written, where that is forbidden. */
  rewrites = 0;
  /** The product's own firmware has no console. */
  firmware: 'test' | 'product' = 'test';

  constructor(
    readonly settings: ToolStoreSettings,
    clock: Clock,
  ) {
    super(settings.bytes, clock);
  }

  override write(offset: number, bytes: Uint8Array): boolean {
    if (!this.settings.writeOnce || this.locked) return super.write(offset, bytes);
    const before = this.bytes.slice(offset, offset + bytes.length);
    if (before.some((byte) => byte !== 0xff)) this.rewrites++;
    return super.write(
      offset,
      bytes.map((byte, i) => byte & before[i]),
    );
  }
}

function hexRecord(type: number, address: number, data: number[]): string {
  const fields = [data.length, (address >> 8) & 0xff, address & 0xff, type, ...data];
  const check = -fields.reduce((sum, byte) => sum + byte) & 0xff;
  return `:${Buffer.from([...fields, check])
    .toString('hex')
    .toUpperCase()}\r\n`;
}

function dump(base: number, bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const address = base + at;
    const data = [...bytes.subarray(at, (at += RECORD.bytes - (address % RECORD.bytes)))];
    text += hexRecord(RECORD.upperAddress, 0, [address >>> 24, (address >>> 16) & 0xff]);
    text += hexRecord(RECORD.data, address, data);
  }
  return text + hexRecord(RECORD.end, 0, []);
}

function imageIn(text: string): { address: number; bytes: Uint8Array } {
  const pieces: { address: number; bytes: Buffer }[] = [];
  let upper = 0;
  for (const record of text.match(/[0-9A-F]+/g)?.map((line) => Buffer.from(line, 'hex')) ?? []) {
    const bytes = record.subarray(4, -1);
    if (record[3] === RECORD.upperAddress) upper = bytes.readUInt16BE() * 2 ** 16;
    if (record[3] === RECORD.data) pieces.push({ address: upper + record.readUInt16BE(1), bytes });
  }
  return { address: pieces[0].address, bytes: Buffer.concat(pieces.map(({ bytes }) => bytes)) };
}

/** The chip on a programmer's probe. */
export interface Probed {
  memory: SimulatedControllerMemory;
  chipId: string;
  reset(): void;
}

/** `fail` does nothing, and `hang` never ends once it has done its work. `spoil` changes one bit of what is written or left. */
export type ToolFault = 'fail' | 'hang' | 'spoil';

/** A vendor's command-line tool, with its probe. Every command resets the chip. */
export class SimulatedTool {
  commands: ToolCommands = {
    prepare: ['flash', 'firmware', 'test'],
    read: ['flash', 'read', '{hexFile}'],
    write: ['flash', 'program', '{hexFile}'],
    id: ['flash', 'chip-id'],
    finish: ['flash', 'firmware', 'product'],
    lock: ['flash', 'protect'],
    locked: { command: ['flash', 'status'], yes: 'protected', no: 'open' },
  };
  /** Called before each command, and may lay a fault on it. */
  onCommand: ((words: string[]) => ToolFault | null | undefined) | null = null;
  onDone: (() => void) | null = null;

  constructor(
    /** Null if the probe is unplugged, or finds no such chip. */
    private readonly probe: () => Probed | null,
    private readonly clock: Clock,
  ) {}

  readonly run = async ([, ...words]: string[], timeoutMs: number): Promise<Ended> => {
    const fault = this.onCommand?.(words);
    const chip = fault === 'fail' ? null : this.probe();
    chip?.reset();
    const answer = chip && this.obey(chip, words, fault === 'spoil');
    this.onDone?.();
    await this.clock.sleep(fault === 'hang' ? timeoutMs : COMMAND_MS);
    if (chip && words[0] === 'firmware') chip.reset();
    const stdout = `Connecting to the probe\n${answer ?? ''}\n`;
    if (fault === 'hang') return { status: 'timeout', stdout: '', output: 'Connecting to the probe\n' };
    if (answer !== null) return { status: 0, stdout, output: stdout };
    return { status: 2, stdout, output: `${stdout}ERROR: ${chip ? 'access is refused' : 'no chip answers'}\n` };
  };

  /** Null if it is refused. */
  private obey({ memory, chipId }: Probed, [verb, argument]: string[], spoil: boolean): string | null {
    const base = Number(memory.settings.base);
    if (verb === 'status') return memory.locked ? 'protected' : 'open';
    if (verb === 'chip-id') return chipId;
    if (verb === 'read' && !(memory.locked && memory.settings.lockHides)) {
      const text = dump(base, memory.bytes);
      fs.writeFileSync(argument, spoil ? text.replace(/(?<=^:.{30})./s, (digit) => (digit === '0' ? '1' : '0')) : text);
      return 'Done';
    }
    if (memory.locked) return null;
    if (verb === 'program') {
      const { address, bytes } = imageIn(fs.readFileSync(argument, 'latin1'));
      if (spoil) bytes[bytes.length >> 1] ^= 1;
      return memory.write(address - base, bytes) ? 'Done' : null;
    }
    if (verb === 'protect') memory.lock();
    else memory.firmware = argument === 'test' ? 'test' : 'product';
    return 'Done';
  }
}
