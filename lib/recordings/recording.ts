import type { Vec3 } from '../calibration/maths/vector';
import type { Roles } from './reading/columns';
import type { Layout } from './reading/layout';

/** Rows `from` up to, but not including, `to`. */
export interface Span {
  from: number;
  to: number;
}

/** The columns that a fit needs, for every row of a file or of several. */
export interface Recording {
  rows: number;
  /** Of the first file. */
  layout: Layout;
  roles: Roles;
  reading(row: number): Vec3;
  line(row: number): number;
  /** Its line, and its file if there are several. */
  place(row: number): string;
  /** NaN in a row that has no angles. */
  truth: ((row: number) => Vec3) | null;
  temperatureC: ((row: number) => number) | null;
  /** A gyroscope's reading, and the time in the file's units. NaN in a row that has none. */
  rate: ((row: number) => Vec3) | null;
  time: ((row: number) => number) | null;
  /** Each run of rows with one label; empty if the file has no labels. A file's name is its label. */
  labelled: (Span & { label: string })[];
  /** The rows that come after a line of words, or that begin a further file. */
  breaks: number[];
  /** Each long run of one reading, and every run of what a bus gives for no reading. */
  repeats: Span[];
  warnings: string[];
}

export const isBlank = ([x, y, z]: number[]): boolean => x === y && y === z && (x === 0 || x === -1 || x === 0xffff);

/** Up to `count` rows, spread evenly over the recording. */
export const spreadRows = ({ rows }: Pick<Recording, 'rows'>, count: number): number[] =>
  Array.from({ length: Math.min(rows, count) }, (_, i) => Math.floor((i * rows) / Math.min(rows, count)));

export const rowsIn = ({ from, to }: Span): number[] => Array.from({ length: to - from }, (_, i) => from + i);
