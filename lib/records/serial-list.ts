import { z } from 'zod';
import { plainName, textSchema } from '../core/names';
import { ownIssue } from '../core/problems';

const MOST_SERIALS = 10_000;
const MOST_QUOTED = 40;
const serialSchema = textSchema(64);

export interface ListedSerial {
  serial: string;
  /** Counted from 1. In a list that was given as an array, each item starts a line. */
  line: number;
}

/** A dash with spaces around it is inside a serial. A spreadsheet writes ="007" to keep a cell's zeros. */
const serialsIn = (line: string): string[] =>
  plainName(line)
    .replaceAll('、', ',')
    .replace(/(?<=[^\s,;]) +- +(?=[^\s,;])/g, '-')
    .replace(/(?<![^\s,;])="/g, '"')
    .split(/[\s,;"'‘’“”„]+/)
    .filter(Boolean);

/** The start of a text, for a message that points at it. */
export const startOf = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}]/gu, '\uFFFD').replace(new RegExp(`(?<=^.{${MOST_QUOTED}}).+`, 'u'), '…');

/** One serial, several, or a list as it is pasted from a spreadsheet or a message. */
export const pastedSchema = z.union([z.string(), z.array(z.string())]);

/** Each serial keeps its line, so that a refusal can point at it. */
export const listedSerialsSchema = pastedSchema.transform((given, context) => {
  const listed = [given]
    .flat()
    .flatMap((text) => text.split(/\r\n?|\n/))
    .flatMap((text, i) => serialsIn(text).map((serial): ListedSerial => ({ serial, line: i + 1 })));
  const refuse = (...problem: Parameters<typeof ownIssue>): never => {
    context.addIssue(ownIssue(...problem));
    return z.NEVER;
  };
  if (listed.length === 0) return refuse('holds no serial');
  if (listed.length > MOST_SERIALS) return refuse('must hold at most {n} serials', { n: MOST_SERIALS });
  const bad = listed.find(({ serial }) => !serialSchema.safeParse(serial).success);
  if (!bad) return listed;
  return refuse('line {line}, "{text}", is too long for a serial or holds a control character', {
    line: bad.line,
    text: startOf(bad.serial),
  });
});

export const serialListSchema = listedSerialsSchema.transform((listed) => listed.map(({ serial }) => serial));
