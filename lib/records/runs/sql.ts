import pg from 'pg';
import type { RunFilter } from '../filter';

/** `COPY` takes no parameters, so reports and exports quote their values. Every value goes through here. */
export const literal = (value: string): string => pg.escapeLiteral(value);

const ONLY = {
  production: 'NOT runs.golden',
  unfinished: "NOT runs.golden AND runs.status <> 'finished'",
  finished: "NOT runs.golden AND runs.status = 'finished'",
  completed: "NOT runs.golden AND runs.outcome IN ('pass', 'fail')",
};

const LATEST_OUTCOME = `(
  SELECT outcome FROM runs attempt WHERE serial = runs.serial AND simulated = runs.simulated AND NOT golden AND outcome IN ('pass', 'fail')
  ORDER BY ordinal DESC, touched_at DESC, id DESC LIMIT 1)`;

const IS_FIRST = `${ONLY.completed} AND NOT EXISTS (
  SELECT FROM runs earlier WHERE serial = runs.serial AND simulated = runs.simulated AND NOT golden AND outcome IN ('pass', 'fail')
    AND (ordinal, touched_at, id) < (runs.ordinal, runs.touched_at, runs.id))`;

const measuredSql = ({ measured = '', least = -Infinity, most = Infinity }: RunFilter): string => `EXISTS (
  SELECT FROM jsonb_to_recordset(runs.measurements) AS one (name text, value float8)
  WHERE name = ${literal(measured)} AND value BETWEEN '${least}' AND '${most}')`;

/** As a join, Postgres would take a recipe's runs to be few, and sort a million to find the latest. */
const ofRecipes = (where: string): string => `runs.recipe_id = ANY (ARRAY(SELECT id FROM recipes WHERE ${where}))`;

/** A filter as a condition on the table `runs`. A selection also serves on the summaries, under that name. */
export function whereSql(filter: RunFilter): string {
  const {
    run,
    serial,
    from,
    to,
    recipe,
    recipeVersion,
    lot,
    station,
    socket,
    fixture,
    operator,
    outcome,
    cause,
    source,
  } = filter;
  const equal = Object.entries({ id: run, station, socket, fixture_name: fixture, operator, outcome, cause });
  return [
    'true',
    ...equal.map(([column, value]) => value !== undefined && `runs.${column} = ${literal(value)}`),
    lot !== undefined && `name_key(runs.lot) = name_key(${literal(lot)})`,
    serial && `runs.serial IN (${serial.map(literal).join()})`,
    from && `runs.started_at >= ${literal(from)}`,
    to && `runs.started_at < ${literal(to)}`,
    recipe !== undefined && ofRecipes(`name = ${literal(recipe)}`),
    recipeVersion !== undefined && ofRecipes(`version = ${recipeVersion}`),
    source && `runs.simulated = ${source === 'simulated'}`,
    filter.exceptCause && `coalesce(runs.cause, '') <> ALL (ARRAY[${filter.exceptCause.map(literal).join()}]::text[])`,
    filter.only && ONLY[filter.only],
    filter.latest && `${LATEST_OUTCOME} = ${literal(filter.latest)}`,
    filter.attempt && IS_FIRST,
    filter.measured !== undefined && measuredSql(filter),
  ]
    .filter(Boolean)
    .join(' AND ');
}
