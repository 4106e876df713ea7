import { gravityAt } from '../../calibration/fixtures/pose-sets';
import type { Vec3 } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { badLine, MAX_POSES, MAX_ROWS, quote, tooManyPoses, tooManyRows } from '../limits';
import { isBlank, type Recording, type Span } from '../recording';
import { columnTitle, findRoles, requireTemperature, type ColumnChoice, type Roles } from './columns';
import { forEachTable, type Tables } from './files';
import type { Layout } from './layout';
import { readingsOf } from './readings';
import { Series } from './series';
import { HEAD_ROWS, type Table } from './table';

/** Squares of anything larger would overflow on the way through a fit. */
const MAX_READING = 1e15;
const TEMPERATURE_RANGE_C = [-100, 300];
/** A logger that reads faster than its sensor repeats each row a few times, but not this many. */
const LEAST_REPEATS = 20;

export interface ReadingOptions extends ColumnChoice {
  thermal?: unknown;
  angles?: 'truth' | 'ignore';
  signedBits?: number;
  /** Read the gyroscope's columns too, and the times. */
  withGyro?: boolean;
  withTime?: boolean;
}

/** The columns beside x, y and z, in the order that their values come. Only a truth must be in every row. */
function columnsFor(
  table: Table,
  roles: Roles,
  options: ReadingOptions,
): Record<'truth' | 'rate' | 'angles' | 'warmth' | 'time', number[]> {
  const { truth, angles, gyro, time } = roles;
  const rate = (options.withGyro && gyro?.at) || [];
  return {
    truth: truth ?? [],
    rate,
    angles: angles && options.angles !== 'ignore' ? [angles.pitch, angles.roll] : [],
    warmth: options.thermal ? [requireTemperature(table, roles).at] : [],
    time: time !== undefined && (options.withTime || rate.length > 0) ? [time] : [],
  };
}

/** Gathers the rows of one table after another. */
class Gatherer {
  readonly series: Series[];
  readonly lines = new Series();
  readonly files: { name: string; from: number }[] = [];
  readonly labelled: Recording['labelled'] = [];
  readonly breaks: number[] = [];
  readonly repeats: Span[] = [];
  /** Where the values of each group of columns start. */
  readonly at: Record<keyof ReturnType<typeof columnsFor>, number | undefined>;
  private run = { from: 0, values: [NaN] };

  constructor(
    readonly layout: Layout,
    readonly roles: Roles,
    private readonly groups: ReturnType<typeof columnsFor>,
  ) {
    let count = 3;
    const starts = Object.entries(groups).map(([name, { length }]) => [
      name,
      length ? (count += length) - length : undefined,
    ]);
    this.at = Object.fromEntries(starts) as Gatherer['at'];
    this.series = Array.from({ length: count }, () => new Series());
  }

  async add(table: Table, name: string | null, options: ReadingOptions): Promise<void> {
    const { series, lines, at } = this;
    const roles = findRoles(table, options);
    const own = columnsFor(table, roles, options);
    const differs = Object.values(own).some(({ length }, i) => length !== Object.values(this.groups)[i].length);
    if (differs || new Set([roles.perG, this.roles.perG].filter(Boolean)).size > 1)
      throw new PlumblineError('bad-input', 'Its columns or their units are not those of the first file.');
    if (name !== null) this.files.push({ name, from: lines.length });
    const fileLabel = name?.replace(/\.\w+$/, '');
    const { truth, rate, angles, warmth, time } = own;
    const wanted = { needed: [...roles.xyz, ...truth], optional: [...rate, ...angles, ...warmth, ...time] };
    const { signedBits } = options;
    let lastC = NaN;
    let starts = lines.length > 0;
    for await (const readings of readingsOf(table, {
      ...wanted,
      labelAt: roles.label,
      signedBits,
      optionalCounts: rate.length,
    })) {
      for (const { line, values, label, afterWords } of readings) {
        if (values.some((value, i) => Math.abs(value) > MAX_READING && i !== at.time))
          throw badLine(line, 'a number is too large to be a reading');
        if (at.warmth !== undefined) {
          // A thermometer is often read less often than the sensor.
          const celsius = roles.temperature?.toCelsius(values[at.warmth]) ?? NaN;
          if (celsius < TEMPERATURE_RANGE_C[0] || celsius > TEMPERATURE_RANGE_C[1])
            throw badLine(line, `${celsius} is no temperature in °C`);
          values[at.warmth] = lastC = Number.isNaN(celsius) ? lastC : celsius;
        }
        if (starts || (afterWords && lines.length > 0)) this.breaks.push(lines.length);
        starts = false;
        this.noteRepeats(values);
        for (let i = 0; i < values.length; i++) series[i].push(values[i]);
        if (roles.label !== undefined || fileLabel) this.label(roles.label === undefined ? (fileLabel ?? '') : label);
        lines.push(line);
      }
      if (lines.length > MAX_ROWS) throw tooManyRows();
    }
    this.noteRepeats([NaN]);
  }

  private label(label: string): void {
    const { labelled, lines } = this;
    if (labelled.at(-1)?.label !== label) labelled.push({ label, from: lines.length, to: 0 });
    labelled[labelled.length - 1].to = lines.length + 1;
    if (labelled.length > MAX_POSES) throw tooManyPoses();
  }

  private noteRepeats(values: number[]): void {
    const { run } = this;
    const last = run.values;
    if (values[0] === last[0] && values[1] === last[1] && values[2] === last[2]) return;
    const to = this.lines.length;
    if (to - run.from >= LEAST_REPEATS || isBlank(last)) this.repeats.push({ from: run.from, to });
    run.from = to;
    run.values = values;
  }
}

/** A row before the thermometer's first reading takes that one. */
function temperaturesIn(series: Series, lines: Series, title: string): (row: number) => number {
  return (from) => {
    let row = from;
    while (row < series.length && Number.isNaN(series.at(row))) row++;
    if (row === series.length || row - from > HEAD_ROWS) throw badLine(lines.at(from), `${title} holds no temperature`);
    return series.at(row);
  };
}

export async function readRecording(tables: Tables, options: ReadingOptions): Promise<Recording> {
  const warnings: string[] = [];
  let gathered = null as Gatherer | null;
  await forEachTable(tables, warnings, (table, name) => {
    const roles = findRoles(table, options);
    gathered ??= new Gatherer(table, roles, columnsFor(table, roles, options));
    return gathered.add(table, name, options);
  });
  if (!gathered?.lines.length) throw new PlumblineError('bad-input', 'There is no row of readings.');
  const { layout, roles, series, lines, files, labelled, breaks, repeats, at } = gathered;
  const vectorAt =
    (first: number) =>
    (row: number): Vec3 => [series[first].at(row), series[first + 1].at(row), series[first + 2].at(row)];
  const anglesAt = (first: number) => (row: number) => {
    const [pitchDeg, rollDeg] = [0, 1].map((i) => series[first + i].at(row) * (roles.angles?.degPerUnit ?? 1));
    return gravityAt({ pitchDeg, rollDeg });
  };
  const timeAt = (first: number) => (row: number) => series[first].at(row);
  return {
    rows: lines.length,
    layout,
    roles,
    reading: vectorAt(0),
    line: (row) => lines.at(row),
    place(row) {
      const file = files.findLast(({ from }) => from <= row);
      return `line ${lines.at(row)}${file ? ` of ${quote(file.name)}` : ''}`;
    },
    truth: at.truth ? vectorAt(at.truth) : at.angles ? anglesAt(at.angles) : null,
    temperatureC: at.warmth
      ? temperaturesIn(series[at.warmth], lines, columnTitle(layout, roles.temperature?.at ?? 0))
      : null,
    rate: at.rate ? vectorAt(at.rate) : null,
    time: at.time ? timeAt(at.time) : null,
    labelled,
    breaks,
    repeats,
    warnings,
  };
}
