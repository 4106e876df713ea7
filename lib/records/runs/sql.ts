import pg from 'pg';
import type { RunFilter } from '../filter';

/** `COPY` takes no parameters, so reports and exports quote their values. Every value goes through here. */
export const literal = (value: string): string => pg.escapeLiteral(value);

/** A filter as a condition on the table `runs`. */
export function whereSql(filter: RunFilter): string {
  const { run, serial, from, to, recipe, lot, station, fixture, operator, outcome, source } = filter;
  const equal = Object.entries({ id: run, station, fixture_name: fixture, operator, outcome });
  return [
    'true',
    ...equal.map(([column, value]) => value !== undefined && `runs.${column} = ${literal(value)}`),
    lot !== undefined && `name_key(runs.lot) = name_key(${literal(lot)})`,
    serial && `runs.serial IN (${serial.map(literal).join()})`,
    from && `runs.started_at >= ${literal(from)}`,
    to && `runs.started_at < ${literal(to)}`,
    recipe !== undefined && `runs.recipe_id IN (SELECT id FROM recipes WHERE name = ${literal(recipe)})`,
    source && `runs.simulated = ${source === 'simulated'}`,
  ]
    .filter(Boolean)
    .join(' AND ');
}
