import { best, sum } from '../../calibration/maths/statistics';
import { AXES } from '../../calibration/maths/vector';
import { splitLine, withoutEmptyEnd, type Row } from './cells';
import type { Line } from './lines';
import { isNumber } from './numbers';

// Lines that a program printed for a person: `09:00:00.100 -> X:1,Y:2,Z:3`, `(1, 2, 3)`, or a line for each sensor.

/** Makes rows of a file's lines, in a form that is not a plain table. */
export interface Form {
  /** Empty where the lines name nothing. */
  names: string[];
  /** Gives a new reader, which takes each batch of lines in turn, and then null at the end. */
  reader(): (lines: Line[] | null) => Row[];
}

const STAMP = /^\s*(\[?(\d{4}-\d\d-\d\d[T ])?\d{1,2}:\d\d:\d\d([.:]\d+)?Z?\]?|\[\s*\d+\.\d+\])\s*(->|[>:,;])?/;
/** Digits that are part of a word, a power or a hexadecimal number are no number. `X12` is one. */
const numberPattern = (mark: string): RegExp =>
  new RegExp(
    String.raw`(?:(?<![\w.^]|[\w^][-+])|(?<=\b[XYZ]))[-+−]?(?:\d+(?:[${mark}]\d+|\.)?|\.\d+)(?:[eE][-+]?\d+)?(?![\dx]|\.\d)`,
    'g',
  );
const WITH_POINTS = numberPattern('.');
const WITH_COMMAS = numberPattern(',');
const LEADING_UNIT = /^\s*(m\/s\/s|m\/s\^?[2²]|m?g|(rad|deg|°)\/s|m?dps|[uµμ]T|°?C|deg ?C)(?![\p{L}:=])/u;
const DRESSED_CELL = /[:=([{>]\s*[-+]?\d|\d\s*[)\]}]/;
const NAMES_A_SENSOR = /[:=]|acc|gyr|mag|temp/i;
/** A kind of line that is this much rarer than the commonest is a message. */
const RARE = 0.3;

interface Parsed {
  numbers: string[];
  /** The text before each number, and after the last. */
  between: string[];
  shape: string;
}

function parse(text: string, pattern: RegExp): Parsed {
  const bare = text.replace(STAMP, '').replace(/(?<=\w)\[([012])\]/g, (_, i: string) => ` ${AXES[Number(i)]}`);
  const between = bare.split(pattern);
  const numbers = (bare.match(pattern) ?? []).map((number) => number.replace(',', '.'));
  return { numbers, between, shape: between.join('#').replace(/\s/g, '').toLowerCase() };
}

/** Commas mark decimals if something else parts the numbers, and none has two. */
function hasDecimalCommas(lines: Line[]): boolean {
  const runs = lines.map(({ text }) => text.replace(STAMP, '').match(/\d[\d,.]*\d|\d/g) ?? []);
  const numeric = runs.filter((found) => found.some((run) => run.includes(',')));
  const isSure = ({ text }: Line): boolean => /\d,[-+]\d/.test(text);
  return (
    numeric.length > lines.length / 4 &&
    !lines.some(isSure) &&
    numeric.every((found) => found.length >= 3 && found.every((run) => /^\d+(,\d+)?$/.test(run)))
  );
}

/** A label names the number after it, or the three after it. A bare `Y` belongs to the sensor that was last named. */
function namesIn({ between }: Parsed): string[] {
  const runs: { words: string[]; count: number }[] = [];
  for (const [i, text] of between.slice(0, -1).entries()) {
    const words = (i > 0 ? text.replace(LEADING_UNIT, '') : text).match(/\p{L}[\p{L}\d_/^²]*/gu) ?? [];
    if (words.length > 0 || i === 0) runs.push({ words, count: 1 });
    else runs[runs.length - 1].count++;
  }
  let sensor: string[] = [];
  return runs.flatMap(({ words, count }) => {
    const label = words.join(' ');
    if (count > 1) return Array.from({ length: count }, (_, i) => label && `${label} ${count === 3 ? AXES[i] : i + 1}`);
    if (!/^[xyz]$/i.test(words.at(-1) ?? '')) return [label];
    if (words.length > 1) sensor = words.slice(0, -1);
    return [[...sensor, words.at(-1)].join(' ')];
  });
}

/** For a plain table with no header, whose numbers have labels such as `Gyro:` in cells of their own. */
export function labelsIn({ text }: Line): string[] {
  return /\p{L}\s*[:=]\s/u.test(text) ? namesIn(parse(text, WITH_POINTS)) : [];
}

/** The commonest kinds of line, in the order that they come, if they take turns. Otherwise the commonest alone. */
function kindsAmong(lines: Parsed[]): Parsed[] {
  const counts = new Map<string, number>();
  for (const { shape } of lines) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  const countOf = ({ shape }: Parsed): number => counts.get(shape) ?? 0;
  const commonest = best(lines, (line) => countOf(line) * Math.min(3, line.numbers.length));
  const common = lines.filter((line) => countOf(line) >= Math.max(3, RARE * countOf(commonest)));
  const changes = common.filter(({ shape }, i) => i > 0 && shape !== common[i - 1].shape).length;
  const kinds = [...new Map(common.map((line) => [line.shape, line])).values()];
  const areFaces = kinds.length > 3 && kinds.every(({ numbers }) => numbers.length === 3);
  const takeTurns = changes > common.length / 2 && kinds.every(({ shape }) => NAMES_A_SENSOR.test(shape));
  return takeTurns && !(areFaces && !/acc/i.test(kinds.map(({ shape }) => shape).join())) ? kinds : [commonest];
}

function isDressed(line: Line, { numbers }: Parsed, separator: string, hasHeader: boolean): boolean {
  const { cells } = splitLine(line, separator);
  const plain = cells.filter(isNumber).length;
  const isDressedCell = (cell: string): boolean => DRESSED_CELL.test(cell.replace(STAMP, '>'));
  return (
    numbers.length > plain && (plain < 3 || (!hasHeader && cells.some(isDressedCell)) || /^[^,]*->/.test(line.text))
  );
}

const withoutWords = (shape: string): string => shape.replace(/[^#,;:=()[\]{}]/g, '');

function readerOf(kinds: Parsed[], keyOf: (shape: string) => string, pattern: RegExp): ReturnType<Form['reader']> {
  const keys = kinds.map(({ shape }) => keyOf(shape));
  const width = sum(kinds.map(({ numbers }) => numbers.length));
  let open: { line: number; parts: (string[] | undefined)[] } | null = null;
  const close = (): Row[] => {
    const { line, parts } = open ?? {};
    open = null;
    if (!line || !parts) return [];
    return [{ line, cells: withoutEmptyEnd(kinds.flatMap(({ numbers }, i) => parts[i] ?? numbers.map(() => ''))) }];
  };
  const take = ({ number: line, text }: Line): Row[] => {
    const { numbers, shape } = parse(text, pattern);
    const kind = keys.indexOf(keyOf(shape));
    if (kind < 0) {
      const words = text.replace(STAMP, '').trim();
      const cells = withoutEmptyEnd(words.split(/\s*[,;\t]\s*/));
      const mayBeHeader = numbers.length === 0 && cells.length === width;
      return cells.length > 0 ? [mayBeHeader ? { line, cells } : { line, cells: [words], isMessage: true }] : [];
    }
    const done = open?.parts[kind] ? close() : [];
    open ??= { line, parts: [] };
    open.parts[kind] = numbers;
    return kind === kinds.length - 1 ? [...done, ...close()] : done;
  };
  return (lines) => lines?.flatMap(take) ?? close();
}

/** Null for a plain table, which is read by its separator so that every cell keeps its position. */
export function dressedForm(sample: Line[], separator: string): Form | null {
  const pattern = hasDecimalCommas(sample) ? WITH_COMMAS : WITH_POINTS;
  const numeric = sample
    .map((line) => ({ line, parsed: parse(line.text, pattern) }))
    .filter(({ parsed }) => parsed.numbers.length > 0);
  if (numeric.length === 0) return null;
  const all = numeric.map(({ parsed }) => parsed);
  const kinds = kindsAmong(all);
  if (sum(kinds.map(({ numbers }) => numbers.length)) < 3) return null;
  const alike = numeric.filter(({ parsed }) => withoutWords(parsed.shape) === withoutWords(kinds[0].shape));
  const above = sample.slice(0, sample.indexOf(alike[0].line));
  const hasHeader = above.some(
    (line) => splitLine(line, separator).cells.filter((cell) => !isNumber(cell)).length >= 3,
  );
  const dressed = alike.filter(({ line, parsed }) => isDressed(line, parsed, separator, hasHeader));
  if (kinds.length === 1 && dressed.length <= alike.length / 2) return null;
  // Words that change from pose to pose are labels of the poses, and name no column.
  const labelsPoses =
    kinds.length === 1 && all.filter(({ shape }) => shape === kinds[0].shape).length < 0.6 * alike.length;
  const keyOf = labelsPoses ? withoutWords : String;
  return { names: labelsPoses ? [] : kinds.flatMap(namesIn), reader: () => readerOf(kinds, keyOf, pattern) };
}
