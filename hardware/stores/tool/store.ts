import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { messageOf, type PlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { Ended, RunProgram } from '../../program';
import { requireOwnId } from '../../unit-port';
import { isBlank, type Programmer, type Store } from '../store';
import { fromBinary, fromIntelHex, toIntelHex } from './images';
import { PLACE, placesOf, type ToolCommands, type ToolStoreSettings } from './settings';

const USUAL_TIMEOUT_MS = 60_000;
/** Room for the HEX of a whole flash, which some tools give whatever they are asked for. */
const MOST_FILE_BYTES = 2 ** 23;
const MOST_QUOTED = 300;
const LONGEST_ID = 64;

/** A vendor's programmer, as a socket has it. */
export interface Tool {
  commands: ToolCommands;
  run: RunProgram;
}

type Job = Exclude<keyof ToolCommands, 'timeoutMs'>;
type Files = Record<'hexFile' | 'binFile', string>;

const linesOf = (text: string): string[] => text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);

/** The files are small and local, so nothing else is let in between a command and its file. */
async function withFiles<T>(job: (files: Files) => Promise<T>): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'plumbline-tool-'));
  try {
    return await job({ hexFile: path.join(folder, 'memory.hex'), binFile: path.join(folder, 'memory.bin') });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** A controller's memory, through its vendor's command-line tool. No command is ever repeated here. */
export class ToolStore implements Store {
  readonly programmer: Programmer;
  readonly chipId?: () => Promise<string>;
  readonly lock?: () => Promise<void>;
  /** The last command was a read, and found the memory blank. */
  private seenBlank = false;

  constructor(
    private readonly tool: Tool,
    private readonly settings: ToolStoreSettings,
    private readonly serial: string,
  ) {
    const { prepare, finish, id, lock } = tool.commands;
    const doing = (job: Job, command: string[] | undefined): (() => Promise<void>) | undefined =>
      command && (async () => void (await this.call(job, command)));
    const { writeOnce, lockHides } = settings;
    this.programmer = { writeOnce, lockHides, prepare: doing('prepare', prepare), finish: doing('finish', finish) };
    this.lock = doing('lock', lock);
    if (id) this.chipId = () => this.askId(id);
  }

  read(count: number = Infinity, from: number = 0): Promise<Uint8Array> {
    const { read } = this.tool.commands;
    const { base, bytes } = this.settings;
    return withFiles(async (files) => {
      const ended = await this.call('read', read, files);
      const inHex = placesOf(read).includes('hexFile');
      const file = inHex ? files.hexFile : files.binFile;
      try {
        const size = fs.statSync(file, { throwIfNoEntry: false })?.size;
        if (size === undefined) throw new Error('There is no file');
        if (size > MOST_FILE_BYTES) throw new Error(`It is over the limit of ${MOST_FILE_BYTES / 2 ** 20} MiB`);
        const left = fs.readFileSync(file);
        const memory = inHex ? fromIntelHex(left.toString('latin1'), Number(base), bytes) : fromBinary(left, bytes);
        this.seenBlank = isBlank(memory);
        return memory.subarray(from, from + count);
      } catch (error) {
        throw this.failure('read', phrase('tool.badFile', { why: messageOf(error).slice(0, MOST_QUOTED) }), ended);
      }
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.settings.writeOnce && !this.seenBlank && !isBlank(await this.read()))
      throw new SpokenError('worn-out', phrase('tool.notBlank'));
    await withFiles((files) => {
      fs.writeFileSync(files.hexFile, toIntelHex(Number(this.settings.base), bytes));
      fs.writeFileSync(files.binFile, bytes);
      return this.call('write', this.tool.commands.write, { ...files, bytes: `${bytes.length}` });
    });
  }

  async isLocked(): Promise<boolean> {
    const { locked } = this.tool.commands;
    if (!locked) return false;
    const { command, yes, no } = locked;
    const ended = await this.call('locked', command);
    const says = (start: string): boolean => linesOf(ended.output).some((line) => line.startsWith(start));
    if (says(yes) === says(no)) throw this.failure('locked', phrase('tool.neitherYesNorNo', { yes, no }), ended);
    return says(yes);
  }

  private async askId(command: string[]): Promise<string> {
    const ended = await this.call('id', command);
    const id = linesOf(ended.stdout).at(-1) ?? '';
    if (!/^[ -~]+$/.test(id) || id.length > LONGEST_ID) throw this.failure('id', phrase('tool.noId'), ended);
    return requireOwnId(id);
  }

  private async call(job: Job, command: string[], given: Partial<Record<string, string>> = {}): Promise<Ended> {
    const { serial, settings, tool } = this;
    const { timeoutMs = USUAL_TIMEOUT_MS } = tool.commands;
    if (/^[-@+/]/.test(serial) && command.some((argument) => argument.startsWith('{serial}')))
      throw new SpokenError('bad-input', phrase('tool.serialLikeOption', { serial }));
    const values: typeof given = { base: settings.base, bytes: `${settings.bytes}`, serial, ...given };
    this.seenBlank = false;
    const ended = await tool.run(
      command.map((argument) => argument.replace(PLACE, (whole, name: string) => values[name] ?? whole)),
      timeoutMs,
    );
    const { status } = ended;
    if (status === 0) return ended;
    const how = {
      timeout: phrase('tool.timedOut', { seconds: timeoutMs / 1000 }),
      killed: phrase('tool.killed'),
      'not-started': phrase('tool.notStarted'),
    };
    throw this.failure(job, typeof status === 'number' ? phrase('tool.exited', { status }) : how[status], ended);
  }

  private failure(job: Job, how: Phrase, { output }: Ended): PlumblineError {
    const end = linesOf(output)
      .join(' / ')
      .replace(/\p{Cc}/gu, ' ')
      .slice(-MOST_QUOTED);
    const said = end ? phrase('tool.outputEnds', { end }) : phrase('tool.noOutput');
    return new SpokenError('store', phrase('tool.failed', { tool: this.settings.tool, job, how, said }));
  }
}
