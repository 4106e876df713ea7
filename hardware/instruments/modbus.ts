import { crc16modbus } from 'crc';
import type { Clock } from '@/lib/clock';
import { viewOf } from '../bus';
import type { SerialLink } from '../serial-link';

const FUNCTION = { read: 0x03, writeOne: 0x06, writeMany: 0x10, refused: 0x80 };
const REFUSALS: Record<number, string> = { 1: 'no such function', 2: 'no such register', 3: 'a bad value' };
/** A refusal is the shortest answer. */
const SHORTEST_ANSWER = 5;
/** Frames are told apart by three and a half characters of silence. */
const GAP_MS = 5;

export const wordBytes = (words: number[]): number[] => words.flatMap((word) => [(word >> 8) & 0xff, word & 0xff]);

export const framed = (bytes: number[]): number[] => [
  ...bytes,
  ...wordBytes([crc16modbus(Buffer.from(bytes))]).reverse(),
];

export const isWhole = (frame: Uint8Array): boolean => crc16modbus(Buffer.from(frame)) === 0;

/** The holding registers of one unit on a Modbus RTU line. */
export class ModbusUnit {
  constructor(
    private readonly link: SerialLink,
    private readonly unit: number,
    private readonly clock: Clock,
  ) {}

  async read(register: number, count: number): Promise<number[]> {
    const answer = viewOf(await this.ask(FUNCTION.read, register, wordBytes([count]), SHORTEST_ANSWER + 2 * count));
    return Array.from({ length: count }, (_, i) => answer.getUint16(3 + 2 * i));
  }

  async write(register: number, words: number[]): Promise<void> {
    const many = [...wordBytes([words.length]), 2 * words.length];
    if (words.length === 1) await this.ask(FUNCTION.writeOne, register, wordBytes(words), 8);
    else await this.ask(FUNCTION.writeMany, register, [...many, ...wordBytes(words)], 8);
  }

  private async ask(code: number, register: number, fields: number[], answerBytes: number): Promise<Uint8Array> {
    const { link, unit } = this;
    await this.clock.sleep(GAP_MS);
    const head = await link.request(framed([unit, code, ...wordBytes([register]), ...fields]), SHORTEST_ANSWER);
    if (head[1] === (code | FUNCTION.refused) && isWhole(head))
      throw new Error(`It refused register ${register}: ${REFUSALS[head[2]] ?? `code ${head[2]}`}.`);
    const answer = Uint8Array.of(...head, ...(await link.receive(answerBytes - SHORTEST_ANSWER)));
    if (!isWhole(answer) || answer[0] !== unit || answer[1] !== code) throw new Error('Its answer is garbled.');
    return answer;
  }
}
