import { z } from 'zod';
import { AXES } from '../../calibration/maths/vector';
import { withoutEmptyEnd, type Row } from './cells';
import type { Form } from './dressed-lines';
import type { Line } from './lines';

const MOST_DEPTH = 4;
const MOST_COLUMNS = 200;

function flatten(value: unknown, name: string, depth: number = 0): [name: string, cell: string][] {
  if (typeof value !== 'object' || value === null) return [[name.trim(), value === null ? '' : `${value as string}`]];
  if (depth === MOST_DEPTH) return [];
  const isVector = Array.isArray(value) && value.length === 3;
  return Object.entries(value).flatMap(([key, part], i) =>
    flatten(part, `${name} ${isVector ? AXES[i] : key}`, depth + 1),
  );
}

/** Null for a line that holds no object. Where each line says which sensor it is from, that goes before its names. */
function cellsIn(text: string): Map<string, string> | null {
  try {
    const object = z
      .record(z.string(), z.unknown())
      .parse(JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1)));
    const sensor = object.sensor ?? object.type;
    return new Map(flatten(object, typeof sensor === 'string' ? sensor : ''));
  } catch {
    return null;
  }
}

/** One JSON object a line. Its keys are the columns. */
export function jsonForm(sample: Line[]): Form | null {
  const objects = sample.flatMap(({ text }) => (text.includes('{') && cellsIn(text)) || []);
  if (objects.length <= sample.length / 2) return null;
  const names = [...new Set(objects.flatMap((cells) => [...cells.keys()]))].slice(0, MOST_COLUMNS);
  const rowOf = ({ number: line, text }: Line): Row => {
    const found = cellsIn(text);
    const cells = withoutEmptyEnd(names.map((name) => found?.get(name) ?? ''));
    return cells.length > 0 ? { line, cells } : { line, cells: [text], isMessage: true };
  };
  return { names, reader: () => (lines) => lines?.map(rowOf) ?? [] };
}
