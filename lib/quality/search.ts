import { z } from 'zod';
import { plainName, textSchema } from '../core/names';
import type { Database } from '../records/database';
import { runFilterSchema } from '../records/filter';
import { select } from '../records/query';
import type { RecipeView } from '../records/recipes/find';
import { literal, whereSql } from '../records/runs/sql';
import { grouped } from './summaries/facts';
import { summariseSome } from './summaries/summarise';

const MOST_OF_A_KIND = 6;
const MOST_CHOICES = 50;
/** Every serial is read, so a search takes this many characters. */
const LEAST_OF_A_SERIAL = 3;

export const SEARCH_KINDS = ['serial', 'lot', 'station', 'recipe', 'socket', 'fixture', 'operator', 'cause'] as const;
export type SearchKind = (typeof SEARCH_KINDS)[number];

export const searchQuerySchema = z.strictObject({
  q: textSchema(64).default(''),
  /** With one, it gives that kind's values for a picker. */
  kind: z.enum(SEARCH_KINDS).optional(),
  source: runFilterSchema.shape.source,
});

export const matchSchema = z.object({ kind: z.enum(SEARCH_KINDS), value: z.string(), simulated: z.boolean() });
export type Match = z.infer<typeof matchSchema>;

const TABLES: Record<SearchKind, [column: string, from: string]> = {
  serial: ['serial', 'runs'],
  lot: ['lot', 'tallies'],
  station: [
    'station',
    '(SELECT station, simulated, started_at FROM tallies UNION ALL SELECT name, simulated, seen_at FROM stations) known',
  ],
  recipe: ['name', 'recipes'],
  socket: ['socket', 'tallies'],
  fixture: ['fixture_name', 'tallies'],
  operator: ['operator', 'tallies'],
  cause: ['cause', "(SELECT * FROM run_facts WHERE outcome IN ('fail', 'error')) failed"],
};

function matchesSql(
  kind: SearchKind,
  { q, source }: z.infer<typeof searchQuerySchema>,
  view: RecipeView,
  most: number,
): string {
  const [column, from] = TABLES[kind];
  const isRecipe = kind === 'recipe';
  const seen = isRecipe
    ? view === 'real'
      ? 'NOT simulated'
      : 'true'
    : source
      ? `simulated = ${source === 'simulated'}`
      : 'true';
  const key = `name_key(${literal(q)})`;
  // A serial is plain ASCII, so its key is its lower case. Other names are few, and are grouped before their keys are made.
  const rows =
    kind === 'serial'
      ? `SELECT serial AS value, simulated, started_at FROM runs
         WHERE strpos(lower(serial COLLATE "C"), ${key}) > 0 AND ${seen} LIMIT ${20 * most}`
      : `SELECT ${column} AS value, simulated${isRecipe ? '' : ', started_at'} FROM ${from} WHERE ${seen}`;
  return `SELECT '${kind}' AS kind, value, simulated FROM (${rows}) found GROUP BY 2, 3
    HAVING strpos(name_key(min(value)), ${key}) > 0
    ORDER BY value = ${literal(q)} DESC, name_key(value) = ${key} DESC, ${isRecipe ? 'value' : 'max(started_at) DESC'} LIMIT ${most}`;
}

/** What has this text anywhere in its name, in any spelling. The very name comes first, and then the most recent of each kind. */
export async function search(
  database: Database,
  query: z.infer<typeof searchQuerySchema>,
  view: RecipeView,
): Promise<Match[]> {
  await summariseSome(database);
  const kinds = query.kind ? [query.kind] : SEARCH_KINDS.slice(query.q.length < LEAST_OF_A_SERIAL ? 1 : 0, 4);
  const found = await Promise.all(
    kinds.map((kind) =>
      select(database, matchSchema, matchesSql(kind, query, view, query.kind ? MOST_CHOICES : MOST_OF_A_KIND)),
    ),
  );
  // A whole serial is found even where thousands of others hold it. It has no spaces, however it was typed.
  const whole = `SELECT DISTINCT 'serial' AS kind, serial AS value, simulated FROM runs WHERE name_key(serial) = name_key(${literal(query.q.replace(/\s+/g, ''))}) AND ${whereSql({ source: query.source })}`;
  const all = [...(query.kind ? [] : await select(database, matchSchema, whole)), ...found.flat()];
  const plain = plainName(query.q).toLowerCase();
  const likeness = ({ value }: Match): number =>
    Number(value === query.q) + Number(plainName(value).toLowerCase() === plain);
  all.sort((a, b) => likeness(b) - likeness(a));
  return grouped(all, ({ kind, value, simulated }) => `${kind} ${simulated && kind !== 'recipe'} ${value}`).map(
    ([first]) => first,
  );
}
