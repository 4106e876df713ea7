import crc16ccitt from 'crc/calculators/crc16ccitt';
import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { LinePort, Samples } from '../sensors/sensor';
import { awaitLine, quoted, requireOwnId } from '../unit-port';

// The station's side of the unit console. docs/stores.md has the protocol.

const BAUD_RATE = 115_200;
const ANSWER_MS = 400;
/** A flash page may have to be erased first. */
const CHANGE_MS = 3000;
const TRIES = 3;
/** Opening its port resets many boards, and they take a while to come back. */
const FIRST_TRIES = 10;
const MOST_SAMPLES = 4096;
const NUMBER = '(-?\\d{1,10}(?:\\.\\d{1,12})?)';
const SAMPLE = new RegExp(`^S (\\d{1,5}) ${NUMBER} ${NUMBER} ${NUMBER}(?: ${NUMBER} ${NUMBER} ${NUMBER})?(?: |$)`);

export const consoleCrc = (bytes: Uint8Array | string): string =>
  crc16ccitt(Buffer.from(bytes)).toString(16).toUpperCase().padStart(4, '0');

function bodyOf(line: string): string | null {
  const [, body, crc] = /^\$([ -~]*)\*([0-9A-F]{4})$/.exec(line) ?? [];
  return body !== undefined && consoleCrc(body) === crc ? body : null;
}

export interface ConsoleIdentity {
  chipId: string;
  memoryBytes: number;
  boot: string;
}

export class UnitConsole {
  private port: LinePort | null = null;
  private first: ConsoleIdentity | null = null;
  private tag = 0;
  private samples: number[][] = [];
  private skipped = false;
  private lastCount: number | null = null;
  private lost = false;

  constructor(
    private readonly openLines: (baudRate: number) => Promise<LinePort>,
    private readonly clock: Clock,
  ) {}

  /** The unit that answered first. */
  async identity(): Promise<ConsoleIdentity> {
    return (this.first ??= await this.askId(FIRST_TRIES));
  }

  async askId(tries: number = TRIES): Promise<ConsoleIdentity> {
    const [, chipId, bytes, boot] = await this.ask('ID', /^ID (\S{1,64}) (\d{1,9}) (\S{1,32})(?: |$)/, tries);
    return { chipId: requireOwnId(chipId), memoryBytes: Number(bytes), boot };
  }

  /** For a command that does no harm if it is heard twice. */
  async ask(command: string, expected: RegExp, tries: number = TRIES): Promise<RegExpExecArray> {
    for (let tried = 1; ; tried++) {
      const answer = await this.exchange(command, ANSWER_MS);
      if (answer !== null || tried === tries) return this.understand(command, answer, expected);
    }
  }

  /** For a write or a lock, which is never sent twice. */
  async change(command: string): Promise<void> {
    this.understand(command, await this.exchange(command, CHANGE_MS), /^OK$/);
  }

  /** Only the samples that go on with three more numbers have rates. */
  takeSamples(): Samples & { rates: Vec3[] } {
    this.listen();
    const { lost: overrun, skipped } = this;
    const readings = this.samples.splice(0);
    this.lost = false;
    this.skipped = false;
    return {
      samples: readings.map((reading) => vec3((axis) => reading[axis])),
      rates: readings.flatMap((reading) => (Number.isNaN(reading[3]) ? [] : [vec3((axis) => reading[3 + axis])])),
      overrun,
      skipped,
    };
  }

  forgetSamples(): void {
    this.takeSamples();
    this.lastCount = null;
  }

  private understand(line: string, answer: string | null, expected: RegExp): RegExpExecArray {
    const [command] = line.split(' ');
    if (answer === null) throw new SpokenError('no-answer', phrase('console.unitDoesNot', { command }));
    const match = expected.exec(answer);
    if (match) return match;
    const code = /^(READ|WRITE|LOCK)/.test(command) ? 'store' : 'wrong-part';
    throw new SpokenError(code, phrase('console.unitAnswers', { command, answer: quoted(answer) }));
  }

  private async exchange(command: string, deadlineMs: number): Promise<string | null> {
    this.port ??= await this.openLines(BAUD_RATE);
    const tag = `${(this.tag = (this.tag % 9999) + 1)} `;
    // The first line end clears whatever noise the unit has heard.
    await this.port.send(Buffer.from(`\n$${tag}${command}*${consoleCrc(tag + command)}\n`));
    return awaitLine(
      () => this.listen(),
      this.clock,
      deadlineMs,
      (body) => (body.startsWith(tag) ? body.slice(tag.length) : null),
    );
  }

  /** Keeps the samples, and gives the other whole lines. */
  private listen(): string[] {
    const others: string[] = [];
    for (const body of (this.port?.takeLines() ?? []).flatMap((line) => bodyOf(line) ?? [])) {
      const [, count, ...reading] = (SAMPLE.exec(body) ?? []).map(Number);
      if (count === undefined) others.push(body);
      else if (count !== this.lastCount) {
        // A garbled line or two costs an average nothing. A longer gap may hide a movement.
        const step = (count - (this.lastCount ?? count)) & 0xffff;
        this.lost ||= step > 4;
        this.skipped ||= step > 1;
        this.lastCount = count;
        this.samples.push(reading);
      }
    }
    this.lost ||= this.samples.splice(0, this.samples.length - MOST_SAMPLES).length > 0;
    return others;
  }
}
