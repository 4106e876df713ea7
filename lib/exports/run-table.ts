import pg from 'pg';
import { LEFT_OUT_OF_CURVES, leftOutOfOlderFit } from '../calibration/fitting/left-out';
import { largest } from '../calibration/maths/statistics';
import { AXES } from '../calibration/maths/vector';
import { ALL_MODEL_NAMES, COEFFICIENT_NAMES, CUBIC_AT, OFFSET_AT, setSize } from '../calibration/models';
import { setCount } from '../calibration/thermal';
import type { AnyRecipe, Recipe } from '../recipes/recipe';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { toStoredRecipe } from '../records/recipes/find';
import { literal, whereSql } from '../records/runs/sql';
import { COEFFICIENTS_SQL, DISPOSITION_SQL, LATER_OUTCOME_SQL } from '../records/runs/standing';
import { measurementHeading, measurementNames } from './measurement-names';

// The table of one row a run, as SQL, so that Postgres does the work for both CSV and xlsx.

/** `text` is typed by users, and so is what a spreadsheet might take for a formula. */
export type Column = [heading: string, sql: string, kind: 'text' | 'plain' | 'number'];

const time = (column: string): string => `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

const FIXED: Column[] = [
  ['run_id', 'runs.id', 'plain'],
  ['serial', 'serial', 'text'],
  ['outcome', 'outcome', 'plain'],
  ['locked', "(memory = 'locked')::text", 'plain'],
  ['simulated', 'runs.simulated::text', 'plain'],
  ['golden', 'golden::text', 'plain'],
  ['status', 'status', 'plain'],
  ['memory', 'memory', 'plain'],
  ['cause', 'cause', 'plain'],
  ['message', 'message', 'text'],
  ['recipe', 'recipes.name', 'plain'],
  ['recipe_version', 'recipes.version', 'number'],
  ['lot', 'lot', 'text'],
  ['operator', 'operator', 'text'],
  ['station', 'station', 'plain'],
  ['socket', 'socket', 'plain'],
  ['fixture', 'fixture_name', 'plain'],
  ['fixture_version', 'fixtures.version', 'number'],
  ['software_version', 'software_version', 'plain'],
  ['started_at', time('started_at'), 'plain'],
  ['finished_at', time('finished_at'), 'plain'],
  ['trim_words', "CASE WHEN trim IS NOT NULL THEN '0x' || encode(block, 'hex') END", 'plain'],
  ['model', "calibration ->> 'model'", 'plain'],
  ['frame', "calibration ->> 'frame'", 'plain'],
  ['per_g', "calibration -> 'scaling' ->> 'perG'", 'number'],
  ['axes', "calibration -> 'scaling' ->> 'axes'", 'plain'],
  ['gravity_m_per_s2', "calibration ->> 'gravityMPerS2'", 'number'],
  ['thermal', "calibration -> 'thermal' ->> 'kind'", 'plain'],
  ['min_c', "calibration -> 'thermal' ->> 'minC'", 'number'],
  ['max_c', "calibration -> 'thermal' ->> 'maxC'", 'number'],
  ['knots_c', "calibration -> 'thermal' ->> 'knotsC'", 'plain'],
];

export const STANDING: Column[] = [
  ['disposition', DISPOSITION_SQL, 'plain'],
  ['later_outcome', LATER_OUTCOME_SQL, 'plain'],
];

const listed = (parts: string[]): string => literal(parts.join('; '));
const LEFT_OUT: Column = [
  'error_leaves_out',
  `CASE WHEN curve IS NOT NULL THEN ${listed(LEFT_OUT_OF_CURVES)} ELSE coalesce(
    (SELECT string_agg(part, '; ') FROM jsonb_array_elements_text(fit #> '{uncertainty,leftOut}') part),
    CASE calibration ->> 'model' ${ALL_MODEL_NAMES.map((model) => `WHEN '${model}' THEN ${listed(leftOutOfOlderFit(model))}`).join(' ')} END) END`,
  'plain',
];

const PARTS: Column[] = [
  ['sensor_description', 'recipes.sensor_description', 'plain'],
  ['sensor_version', 'recipes.sensor_version', 'number'],
  ['chip_id', 'chip_id', 'text'],
  ['pilot', '(recipes.pilot AND NOT runs.simulated)::text', 'plain'],
];

function coefficientColumns(recipes: Recipe[]): Column[] {
  const size = Math.max(CUBIC_AT, ...recipes.map(({ fit }) => setSize(fit.model)));
  const sets = Math.max(
    1,
    ...recipes.map(({ thermal }) => setCount(thermal && { kind: thermal.kind, knotsC: thermal.setpointsC })),
  );
  return Array.from({ length: sets * size }, (_, at): Column => {
    const set = Math.floor(at / size);
    const i = at % size;
    const linear = i < CUBIC_AT ? `exact ->> ${set * CUBIC_AT + i}` : 'NULL';
    const sql =
      size === CUBIC_AT
        ? linear
        : `CASE WHEN calibration ->> 'model' = 'cubic15' THEN exact ->> ${at} ELSE ${linear} END`;
    const has = set > 0 ? "calibration -> 'thermal' <> 'null'" : 'calibration IS NOT NULL';
    return [
      `${COEFFICIENT_NAMES[i]}${set > 0 ? `_${set}` : ''}`,
      `CASE WHEN ${has} THEN (${sql})::float8 END`,
      'number',
    ];
  });
}

function furtherColumns(recipes: AnyRecipe[]): Column[] {
  const registers = AXES.map((axis, i): Column => [`off_${axis}`, `offset_registers[${i + 1}]`, 'number']);
  const compass = COEFFICIENT_NAMES.slice(0, CUBIC_AT).map((name, i): Column => [
    `compass_${name}`,
    `CASE WHEN compass IS NOT NULL THEN (exact ->> ${i - CUBIC_AT})::float8 END`,
    'number',
  ]);
  const curve: Column[] = [
    ['curve', "curve ->> 'kind'", 'plain'],
    ['curve_coefficients', "CASE WHEN curve IS NOT NULL THEN replace(exact::text, ' ', '') END", 'plain'],
  ];
  return [
    ['zero_g_reading', "calibration -> 'scaling' -> 'zero' ->> 0", 'number'],
    ...registers,
    ...(recipes.some((one) => 'compass' in one && one.compass) ? compass : []),
    ...(recipes.some(({ kind }) => kind === 'tilt') ? curve : []),
  ];
}

/** Only the bias changes with temperature. */
function gyroColumns(recipes: Recipe[]): Column[] {
  if (recipes.length === 0) return [];
  const sets = largest(
    recipes.map(({ thermal }) => setCount(thermal && { kind: thermal.kind, knotsC: thermal.setpointsC })),
  );
  const coefficients = Array.from({ length: sets }, (_, set) =>
    COEFFICIENT_NAMES.slice(0, CUBIC_AT)
      .map((name, i): Column => [
        `gyro_${name}${set > 0 ? `_${set}` : ''}`,
        `(gyro #>> '{calibration,coefficients,${set * CUBIC_AT + i}}')::float8`,
        'number',
      ])
      .slice(set > 0 ? OFFSET_AT : 0),
  );
  return [
    ['gyro_fitted', "gyro ->> 'fitted'", 'plain'],
    ['gyro_per_rad_per_s', "gyro #>> '{calibration,scaling,perG}'", 'number'],
    ['gyro_axes', "gyro #>> '{calibration,scaling,axes}'", 'plain'],
    ['gyro_clock_source', "gyro #>> '{clock,source}'", 'plain'],
    ...coefficients.flat(),
  ];
}

/** The columns depend on the recipes alone, not on the runs, so that one export lines up with the next. */
export async function runColumns({ prisma }: Database, { recipe }: RunFilter): Promise<Column[]> {
  const rows = await prisma.recipe.findMany({ where: { name: recipe }, orderBy: { id: 'asc' } });
  const recipes = rows.map((row) => toStoredRecipe(row).definition);
  const measured = [...new Set(recipes.flatMap(measurementNames))].map((name): Column => [
    measurementHeading(name),
    `measured ->> ${literal(name)}`,
    'number',
  ]);
  const accelerometers = recipes.filter((one) => one.kind === 'accelerometer');
  // A column keeps its place from release to release, so later ones come last.
  const ofGyro = measured.filter(([heading]) => heading.startsWith('gyro_'));
  return [
    ...FIXED,
    ...coefficientColumns(accelerometers),
    ...measured.filter((column) => !ofGyro.includes(column)),
    ...furtherColumns(recipes),
    ...STANDING,
    LEFT_OUT,
    ...PARTS,
    ...gyroColumns(accelerometers.filter(({ gyro }) => gyro)),
    ...ofGyro,
    ['load', 'runs.load', 'plain'],
  ];
}

export const selectList = (columns: Column[]): string =>
  columns.map(([heading, sql]) => `${sql} AS ${pg.escapeIdentifier(heading)}`).join(', ');

/** `OFFSET 0` makes Postgres unpack the fit once for the row, not once for each column. */
export const runTableSql = (columns: Column[], filter: RunFilter): string => `
  SELECT ${selectList(columns)}
  FROM (SELECT * FROM runs WHERE ${whereSql(filter)} ORDER BY started_at, id) runs
    JOIN recipes ON recipes.id = recipe_id
    LEFT JOIN fixtures ON fixtures.id = fixture_id,
    LATERAL (SELECT fit -> 'calibration' AS calibration, ${COEFFICIENTS_SQL} AS exact OFFSET 0) fitted,
    LATERAL (SELECT jsonb_object_agg(one ->> 'name', one -> 'value') AS measured FROM jsonb_array_elements(measurements) one) judged
  ORDER BY runs.started_at, runs.id`;
