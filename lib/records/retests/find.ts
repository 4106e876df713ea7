import { z } from 'zod';
import type { Transaction } from '../database';

export const retestsSchema = z.object({
  /** Errors and aborts say nothing about the unit, so they are not counted. */
  failures: z.int(),
  /** Those since QA last lifted the cap. */
  counted: z.int(),
});
export type Retests = z.infer<typeof retestsSchema>;

export async function findRetests(client: Transaction, serial: string, simulated: boolean): Promise<Retests> {
  const failures = await client.run.count({ where: { serial, simulated, golden: false, outcome: 'fail' } });
  const lift = failures
    ? await client.retestLift.findFirst({ where: { serial, simulated }, orderBy: { id: 'desc' } })
    : null;
  return { failures, counted: failures - (lift?.failures ?? 0) };
}
