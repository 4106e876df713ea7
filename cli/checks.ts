import { PlumblineError } from '@/lib/core/errors';
import { counted } from '@/lib/core/voice';
import type { Check } from '@/lib/setup/check';

/** Prints each check as it is made, and refuses at the end if any failed. */
export async function showChecks(checks: AsyncIterable<Check>): Promise<void> {
  let failed = 0;
  for await (const { what, state, found, cure } of checks) {
    console.log(`${state.padEnd(5)} ${what}: ${found}${cure ? `\n      ${cure}` : ''}`);
    failed += Number(state === 'FAIL');
  }
  if (failed > 0)
    throw new PlumblineError('conflict', `${counted(failed, 'check')} failed. Each says above how to mend it.`);
}
