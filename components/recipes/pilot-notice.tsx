import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase } from '@/lib/core/phrase';
import { blockChanges } from '@/lib/recipes/proof';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import { Link } from '../ui/link';

/** Says that a recipe is a pilot, and which edit made it one if it was released before. `versions` are newest first. */
export function PilotNotice({ versions, mayRelease }: { versions: StoredRecipe[]; mayRelease: boolean }): ReactNode {
  const { say } = useVoice();
  const { name, pilot, simulated } = versions[0];
  if (!pilot) return null;
  const own = versions.filter((one) => one.builtIn || one.simulated === simulated);
  const at = own.findIndex((one) => !one.pilot);
  const again =
    at > 0 &&
    phrase('proof.pilotAgain', {
      version: own[at - 1].version,
      settings: blockChanges(own[at].definition, own[at - 1].definition).join(', '),
    });
  return (
    <p className="alert">
      {again && say(again)} {say('recipes.pilotExplained')}{' '}
      {mayRelease && <Link href={`/products/${name}?step=release`}>{say('recipes.towardsRelease')}</Link>}
    </p>
  );
}
