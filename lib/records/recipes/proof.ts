import type pg from 'pg';
import { z } from 'zod';
import { proofOf, type Proof } from '../../recipes/proof';
import { storedRecipeSchema } from '../../recipes/recipe';
import type { StoredRecipe } from './find';

const pastVersionSchema = z.object({
  definition: storedRecipeSchema,
  builtIn: z.boolean(),
  pilot: z.boolean(),
  released: z.boolean(),
});

/**
 * Whether a release covers the block of this version. The audit log is the record of releases, and `saveRelease` starts each
 * entry with its version. A simulated account's versions and releases count for nothing on a real line.
 */
export async function findProof(
  client: pg.Client | pg.Pool,
  { name, version, simulated }: Pick<StoredRecipe, 'name' | 'version' | 'simulated'>,
): Promise<Proof> {
  const { rows } = await client.query(
    `SELECT definition, built_in AS "builtIn", pilot, EXISTS (
       SELECT FROM audit_entries WHERE action = 'release' AND subject = recipes.name AND audit_entries.simulated = $3
         AND starts_with(detail, 'Version ' || recipes.version || ':')) AS released
     FROM recipes WHERE name = $1 AND version <= $2 AND (simulated = $3 OR built_in) ORDER BY version DESC`,
    [name, version, simulated],
  );
  return proofOf(z.array(pastVersionSchema).parse(rows));
}
