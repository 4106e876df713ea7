import { z } from 'zod';
import { textSchema } from '@/lib/core/names';
import { checklistOf, CONFIRMATIONS, release } from '@/lib/products/release';
import { lockPolicySchema } from '@/lib/recipes/fields';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { parseOptions } from '../options';
import { requireRecords, withRecords } from '../records';

const optionsSchema = z.object({
  confirm: z.boolean().optional(),
  lock: lockPolicySchema.optional(),
  reason: textSchema(500).optional(),
  data: z.string().optional(),
});

export async function releaseRecipe(name: string, given: unknown): Promise<void> {
  const { confirm, lock: lockPolicy, reason, data } = parseOptions(optionsSchema, given);
  requireRecords(data);
  await withRecords(data, async ({ database }) => {
    const { version, pilot, unproved, checks } = await checklistOf(database, COMMAND_LINE, name);
    for (const { met, title, detail } of checks) console.log(`${met ? 'met    ' : 'NOT MET'} ${title}: ${detail}`);
    for (const statement of Object.values(CONFIRMATIONS)) console.log(`confirm ${statement}`);
    if (!confirm) {
      const state = pilot ? 'It is a pilot.' : `It is no pilot${unproved ? ', but no release covers its block' : ''}.`;
      return console.log(pilot || unproved ? `${state} If those two hold, release it with --confirm.` : state);
    }
    const saved = await release(database, COMMAND_LINE, name, {
      version,
      lockPolicy,
      reason,
      confirmed: ['firmware', 'mounting'],
    });
    console.log(`${name} is released, as version ${saved.version}.`);
  });
}
