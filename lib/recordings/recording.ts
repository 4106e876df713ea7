import { gravityAt } from '../calibration/fixtures/pose-sets';
import { vec3, type Vec3 } from '../calibration/maths/vector';
import { PlumblineError } from '../errors';
import { findRoles, requireTemperature, type ColumnChoice, type Roles } from './columns';
import { badLine, MAX_POSES } from './limits';
import { readingsOf, type Table } from './table';

const CHUNK_BITS = 14;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
/** Squares of anything larger would overflow on the way through a fit. */
const MAX_READING = 1e15;
const TEMPERATURE_RANGE_C = [-100, 300];

/**
 * A list of numbers that grows without being copied, outside the JavaScript heap. Past the rows that could each be a
 * pose, it keeps single-precision differences from a nearby value: half the memory, for about 0.0001 mg on a sample.
 */
class Series {
  length = 0;
  private readonly chunks: { base: number; values: Float64Array | Float32Array }[] = [];

  push(value: number): void {
    if ((this.length & CHUNK_MASK) === 0) {
      const exact = this.length < MAX_POSES;
      this.chunks.push({ base: exact ? 0 : value, values: new (exact ? Float64Array : Float32Array)(CHUNK_MASK + 1) });
    }
    const { base, values } = this.chunks[this.length >> CHUNK_BITS];
    values[this.length++ & CHUNK_MASK] = value - base;
  }

  at(index: number): number {
    const { base, values } = this.chunks[index >> CHUNK_BITS];
    return base + values[index & CHUNK_MASK];
  }
}

/** Rows `from` up to, but not including, `to`. */
export interface Span {
  from: number;
  to: number;
}

/** The columns that a fit needs, for every row of a file. */
export interface Recording {
  rows: number;
  roles: Roles;
  reading(row: number): Vec3;
  line(row: number): number;
  truth: ((row: number) => Vec3) | null;
  temperatureC: ((row: number) => number) | null;
  /** Each run of rows with one label; empty if the file has no labels. */
  labelled: (Span & { label: string })[];
}

export async function readRecording(table: Table, choice: ColumnChoice & { thermal?: unknown }): Promise<Recording> {
  const roles = findRoles(table, choice);
  const { xyz, truth, angles, label: labelAt } = roles;
  const temperature = choice.thermal ? requireTemperature(table, roles) : null;
  const wanted = [
    ...xyz,
    ...(truth ?? (angles ? [angles.pitch, angles.roll] : [])),
    ...(temperature ? [temperature.at] : []),
  ];
  const series = wanted.map(() => new Series());
  const lines = new Series();
  const labelled: Recording['labelled'] = [];

  for await (const readings of readingsOf(table, wanted, labelAt)) {
    for (const { line, values, label } of readings) {
      if (values.some((value) => Math.abs(value) > MAX_READING))
        throw badLine(line, 'a number is too large to be a reading');
      const celsius = temperature?.toCelsius(values[values.length - 1]) ?? 0;
      if (celsius < TEMPERATURE_RANGE_C[0] || celsius > TEMPERATURE_RANGE_C[1])
        throw badLine(line, `${celsius} is no temperature in °C`);
      values.forEach((value, i) => series[i].push(value));
      if (labelAt !== undefined) {
        if (labelled.at(-1)?.label !== label) labelled.push({ label, from: lines.length, to: 0 });
        labelled[labelled.length - 1].to = lines.length + 1;
        if (labelled.length > MAX_POSES)
          throw new PlumblineError('too-large', `The file is over the limit of ${MAX_POSES} poses.`);
      }
      lines.push(line);
    }
  }

  const fromAngles = (row: number): Vec3 =>
    gravityAt({
      pitchDeg: series[3].at(row) * (angles?.degPerUnit ?? 1),
      rollDeg: series[4].at(row) * (angles?.degPerUnit ?? 1),
    });
  return {
    rows: lines.length,
    roles,
    reading: (row) => [series[0].at(row), series[1].at(row), series[2].at(row)],
    line: (row) => lines.at(row),
    truth: truth ? (row) => vec3((axis) => series[3 + axis].at(row)) : angles && fromAngles,
    temperatureC: temperature && ((row) => temperature.toCelsius(series[series.length - 1].at(row))),
    labelled,
  };
}

/** Up to `count` rows, spread evenly over the recording. */
export const spreadRows = ({ rows }: Pick<Recording, 'rows'>, count: number): number[] =>
  Array.from({ length: Math.min(rows, count) }, (_, i) => Math.floor((i * rows) / Math.min(rows, count)));
