import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError, type PlumblineError } from '@/lib/core/errors';
import { textSchema } from '@/lib/core/names';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { LinePort } from '../sensors/sensor';
import { awaitLine, quoted, requireOwnId } from '../unit-port';
import { inHex, MARK_BYTES, markAtSchema, piecesOf, type BeforeWriting, type Store } from './store';
import { exchangeSchema, fillTemplate, matchTemplate, placesIn, type Exchange, type Place } from './templates';

export const LINE_ENDS = { crlf: '\r\n', lf: '\n', cr: '\r' };
const POSITION: Place[] = ['offset', 'offsetHex', 'count'];
const TRIES = 3;
const LONGEST_LINE = 1200;

export const hasOffset = ({ send }: Exchange): boolean => placesIn(send).some((name) => name.startsWith('offset'));

export const commandsSchema = z
  .strictObject({
    part: z.literal('commands'),
    baudRate: z.int().min(300).max(4_000_000),
    lineEnd: z.enum(['crlf', 'lf', 'cr']).default('crlf'),
    bytes: z.int().min(2).max(1024).describe('The size of the memory that the commands reach.'),
    bytesPerCommand: z.int().min(1).max(256).default(32),
    answerMs: z.int().min(50).max(10_000).default(1000),
    refusal: textSchema(32).default('').describe('What the line starts with when the unit refuses a command.'),
    markAt: markAtSchema,
    id: exchangeSchema([], ['id']).nullable().default(null).describe("Gives the chip's unique id."),
    read: exchangeSchema([], ['hex'], POSITION).describe('From the non-volatile memory itself, not a copy in RAM.'),
    write: exchangeSchema(['hex'], [], POSITION),
    save: exchangeSchema([], []).nullable().default(null).describe('Sent after the last write, if that is needed.'),
    lock: exchangeSchema([], []).nullable().default(null),
    locked: exchangeSchema([], ['locked']).nullable().default(null),
  })
  .superRefine(
    (settings, context) => {
      const refuse = (field: string, message: string): void =>
        context.addIssue({ code: 'custom', path: [field], message });
      const { lock, locked, bytes, bytesPerCommand, markAt } = settings;
      if (!lock !== !locked) refuse('locked', 'goes together with "lock": only the unit can say that it is locked');
      for (const name of ['read', 'write'] as const)
        if (!hasOffset(settings[name]) && (bytes > bytesPerCommand || markAt !== null))
          refuse(name, 'needs the place {offset}, unless one command takes all the bytes and there is no mark');
      if (markAt !== null && markAt + MARK_BYTES > bytes) refuse('markAt', 'is beyond the end of the memory');
      const sent = [settings.id, settings.read, settings.write, settings.save, lock, locked].flatMap(
        (one) => one?.send ?? [],
      );
      if (new Set(sent).size < sent.length) refuse('lock', 'two of the commands are the same');
    },
    { when: ({ issues }) => issues.length === 0 },
  );
export type CommandsSettings = z.infer<typeof commandsSchema>;

type Values = Partial<Record<Place, string>>;

const positionOf = (offset: number, count: number): Values => ({
  offset: `${offset}`,
  offsetHex: offset.toString(16).toUpperCase().padStart(2, '0'),
  count: `${count}`,
});

/** A unit's memory, through the commands that its firmware already has. They carry no check, so nothing is believed once. */
export class CommandsStore implements Store {
  readonly chipId?: () => Promise<string>;
  readonly lock?: () => Promise<void>;
  private port: LinePort | null = null;

  constructor(
    private readonly openLines: (baudRate: number) => Promise<LinePort>,
    private readonly settings: CommandsSettings,
    private readonly clock: Clock,
  ) {
    const { id, lock } = settings;
    if (id) this.chipId = async () => requireOwnId(await this.agreed(id, 'id'));
    if (lock) this.lock = async () => void (await this.exchange(lock));
  }

  async read(count: number = Infinity, from: number = 0): Promise<Uint8Array> {
    const { read, bytes: size, bytesPerCommand } = this.settings;
    const whole = !hasOffset(read);
    const bytes = new Uint8Array(whole ? size : Math.min(count, size - from));
    for (const [at, piece] of piecesOf(bytes, bytesPerCommand)) {
      const text = await this.agreed(read, 'hex', positionOf(from + at, piece.length));
      const given = Buffer.from(text.replaceAll(' ', ''), 'hex');
      if (given.length < piece.length) throw this.oddAnswer(read.send, text);
      piece.set(given.subarray(0, piece.length));
    }
    return whole ? bytes.subarray(from, from + count) : bytes;
  }

  async write(bytes: Uint8Array, _before?: BeforeWriting, from: number = 0): Promise<void> {
    const { write, save, bytesPerCommand } = this.settings;
    for (const [at, piece] of piecesOf(bytes, bytesPerCommand))
      await this.exchange(write, { ...positionOf(from + at, piece.length), hex: inHex(piece) });
    if (save) await this.exchange(save);
  }

  async isLocked(): Promise<boolean> {
    const { locked } = this.settings;
    return locked !== null && (await this.agreed(locked, 'locked')) === '1';
  }

  /** Asks a harmless question until the same answer has come twice. */
  private async agreed(exchange: Exchange, place: Place, values: Values = {}): Promise<string> {
    const heard: string[] = [];
    for (let failures = 0; heard.length <= TRIES;) {
      const answer = await this.exchange(exchange, values).catch((error: unknown) => {
        if (++failures === TRIES || isPlumblineError(error, 'adapter') || isPlumblineError(error, 'port')) throw error;
      });
      if (!answer) continue;
      if (heard.includes(answer[place] ?? '')) return answer[place] ?? '';
      heard.push(answer[place] ?? '');
    }
    throw this.oddAnswer(exchange.send, heard.join(', '));
  }

  private async exchange({ send, answer }: Exchange, values: Values = {}): Promise<Values> {
    const { baudRate, lineEnd, answerMs, refusal } = this.settings;
    const port = (this.port ??= await this.openLines(baudRate));
    const command = fillTemplate(send, values);
    port.takeLines();
    await port.send(Buffer.from(command + LINE_ENDS[lineEnd]));
    const given = await awaitLine(
      () => port.takeLines(),
      this.clock,
      answerMs,
      (line) => {
        if (refusal && line.startsWith(refusal)) throw this.oddAnswer(command, line);
        // Many consoles repeat what they are sent.
        return line.trim() === command || line.length > LONGEST_LINE ? null : matchTemplate(answer, line);
      },
    );
    if (given) return given;
    throw new SpokenError('no-answer', phrase('console.unitDoesNot', { command: quoted(command) }));
  }

  private oddAnswer(command: string, answer: string): PlumblineError {
    return new SpokenError(
      'store',
      phrase('console.unitAnswers', { command: quoted(command), answer: quoted(answer) }),
    );
  }
}
