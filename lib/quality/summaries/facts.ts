import { z } from 'zod';
import { vec3, type Vec3 } from '../../calibration/maths/vector';
import type { Database } from '../../records/database';
import type { Outcome } from '../../records/run';

const shapeSchema = z.object({
  measurements: z
    .array(z.tuple([z.string(), z.string(), z.number().nullable(), z.number().nullable()]))
    .transform((all) => all.map(([name, unit, low, high]) => ({ name, unit, low, high }))),
  poses: z.array(z.string()),
});
type Shape = z.infer<typeof shapeSchema>;
export type Limited = Shape['measurements'][number];

/** What reports know of a finished production run. */
export interface RunFact {
  id: string;
  startedMs: number;
  serial: string;
  recipeId: number;
  station: string;
  socket: string;
  fixture: string | null;
  surveyId: number | null;
  lot: string | null;
  operator: string | null;
  outcome: Outcome;
  cause: string | null;
  /** Its unit's first completed attempt. */
  isFirst: boolean;
  redone: boolean;
  shape: Shape;
  measured: Buffer;
  errors: Buffer;
}

export const EPOCH_MS = "1000 * date_part('epoch', started_at)";

const COLUMNS = {
  id: 'id',
  startedMs: EPOCH_MS,
  serial: 'serial',
  recipeId: 'recipe_id',
  station: 'station',
  socket: 'socket',
  fixture: 'fixture_name',
  surveyId: 'fixture_id',
  lot: 'lot',
  operator: 'operator',
  outcome: 'outcome',
  cause: 'cause',
  isFirst: 'is_first',
  redone: 'redone',
  measured: 'measured',
  errors: 'errors',
};
type Column = keyof typeof COLUMNS;
export const EVERY_FACT = Object.keys(COLUMNS) as Column[];

export const COMPLETED = "outcome IN ('pass', 'fail')";

/** The latest runs that meet a condition, oldest first. They are many, and the summariser's own, so no schema checks each. */
export async function latestFacts<Wanted extends Column>(
  database: Database,
  wanted: Wanted[],
  where: string,
  most: number,
): Promise<Pick<RunFact, Wanted | 'shape'>[]> {
  const { rows } = await database.pool.query<Pick<RunFact, Wanted> & { shape: Shape | string }>(
    `SELECT ${wanted.map((name) => `${COLUMNS[name]} AS "${name}"`).join()}, shape_id AS shape
     FROM run_facts runs WHERE ${where} ORDER BY started_at DESC, id DESC LIMIT ${most}`,
  );
  const ids = [...new Set(rows.map(({ shape }) => shape as string))];
  const found = await database.prisma.runShape.findMany({ where: { id: { in: ids } } });
  const shapes = new Map<unknown, Shape>(found.map(({ id, shape }) => [id, shapeSchema.parse(shape)]));
  for (const row of rows) row.shape = shapes.get(row.shape) as Shape;
  return rows.reverse() as Pick<RunFact, Wanted | 'shape'>[];
}

export const valueAt = ({ measured }: Pick<RunFact, 'measured'>, index: number): number =>
  measured.readDoubleBE(8 * index);

/** A pose's error in mg; null if the run has none. */
export function errorOf({ shape, errors }: Pick<RunFact, 'shape' | 'errors'>, label: string): Vec3 | null {
  const at = shape.poses.indexOf(label);
  return at < 0 ? null : vec3((axis) => errors.readFloatBE(12 * at + 4 * axis));
}

export interface MeasuredSeries<Fact> extends Limited {
  /** The runs were not all judged by the same limits. These are the latest. */
  limitsChanged: boolean;
  values: number[];
  facts: Fact[];
}

/** Each measurement's values, in the order of the runs. */
export function seriesOf<Fact extends Pick<RunFact, 'shape' | 'measured'>>(facts: Fact[]): MeasuredSeries<Fact>[] {
  const series = new Map<string, MeasuredSeries<Fact>>();
  const places = new Map<Shape, MeasuredSeries<Fact>[]>();
  const seriesFor = (limited: Limited): MeasuredSeries<Fact> => {
    const known = series.get(limited.name) ?? { ...limited, limitsChanged: false, values: [], facts: [] };
    known.limitsChanged ||= known.low !== limited.low || known.high !== limited.high;
    series.set(limited.name, known);
    return known;
  };
  for (const { shape } of facts.toReversed())
    if (!places.has(shape)) places.set(shape, shape.measurements.map(seriesFor));
  for (const fact of facts) {
    const own = places.get(fact.shape) ?? [];
    const view = new DataView(fact.measured.buffer, fact.measured.byteOffset);
    for (let i = 0; i < own.length; i++) {
      const value = view.getFloat64(8 * i);
      if (Number.isNaN(value)) continue;
      own[i].values.push(value);
      own[i].facts.push(fact);
    }
  }
  return [...series.values()].filter(({ values }) => values.length > 0);
}

export function grouped<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
