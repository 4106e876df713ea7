import type pg from 'pg';
import { inEnglish } from '../core/voice';
import { findProof } from '../records/recipes/proof';
import type { Check } from './check';

const LATEST_RUNS = 1000;

/** The recipes that real stations last had chosen, or have lately run. */
export async function recipesOnRealRigs(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT socket ->> 'recipe' AS name FROM stations, jsonb_array_elements(sockets) socket WHERE NOT simulated
     UNION SELECT name FROM (SELECT recipe_id, simulated FROM runs ORDER BY started_at DESC LIMIT ${LATEST_RUNS}) latest
       JOIN recipes ON recipes.id = recipe_id WHERE NOT latest.simulated`,
  );
  return rows.map(({ name }) => name);
}

/** The recipes that lock a block which no release covers. A built-in one that is as it came counts only if it is `inUse`. */
export async function checkProofs(client: pg.Client | pg.Pool, inUse: string[]): Promise<Check[]> {
  const { rows } = await client.query<{ name: string; version: number; simulated: boolean }>(
    'SELECT name, simulated, max(version) AS version FROM recipes GROUP BY name, simulated ORDER BY name, simulated',
  );
  const checks: Check[] = [];
  for (const latest of rows) {
    const { name, simulated } = latest;
    const { changed, warning } = await findProof(client, latest);
    if (!warning || (changed.length === 0 && (simulated || !inUse.includes(name)))) continue;
    checks.push({
      what: `${simulated ? 'Simulated recipe' : 'Recipe'} ${name}`,
      state: 'warn',
      found: inEnglish(warning).replace(/\.$/, ''),
      cure: simulated ? 'See its page on Recipes.' : `See "plumbline release ${name}".`,
    });
  }
  return checks;
}
