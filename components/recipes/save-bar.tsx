'use client';

import type { ReactNode } from 'react';
import { difference } from '@/lib/recipes/difference';
import { changesNeedingPilot } from '@/lib/recipes/proof';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import { Card } from '../ui/layout';
import { Alert } from '../ui/problem';
import { ChangesTable } from './changes';
import { LimitsImpact } from './impact';
import { Proposals } from './proposals';
import type { Draft } from './use-draft';
import { placeOf } from './words';

const A_LIMIT = /^(limits|compass|gyro|thermal\.\w*Drift)/;

interface Props {
  draft: Draft;
  /** The recipe in the records that this would be the next version of. */
  stored: StoredRecipe | null;
  problem: string | null;
  children: ReactNode;
}

/** Stays in view, and shows all that saving would change, and all that keeps it from being saved. */
export function SaveBar({ draft, stored, problem, children }: Props): ReactNode {
  const { recipe, start, remarks, suited, isValid } = draft;
  const changes = difference(stored?.definition ?? start, recipe);
  const lines = [...(problem ? [problem] : []), ...remarks.map(({ path, message }) => `${placeOf(path)} — ${message}`)];
  const unproved = stored && !stored.pilot && isValid ? changesNeedingPilot(stored.definition, recipe) : [];
  return (
    <div className="save-bar">
      <Card>
        {suited.length > 0 ? (
          <>
            <p>What suited the old type may fail every unit of the new one.</p>
            <Proposals
              label="Settings that suit the new type"
              recipe={recipe}
              proposals={suited}
              take={draft.take}
              declinable
            />
          </>
        ) : (
          changes.length > 0 && <ChangesTable label="Unsaved changes" changes={changes} />
        )}
        {stored && isValid && changes.some(({ path }) => A_LIMIT.test(path)) && (
          <LimitsImpact name={stored.name} recipe={recipe} />
        )}
        {unproved.length > 0 && (
          <p className="alert" role="note">
            This changes the {new Intl.ListFormat('en-GB').format(unproved)}, so saving makes {recipe.name} a pilot
            again. From the next scan, a real rig writes its units and locks none, until you release it.
          </p>
        )}
        <Alert>
          {lines.length > 0 &&
            lines.slice(0, 4).map((line) => (
              <span key={line} style={{ display: 'block' }}>
                {line}
              </span>
            ))}
        </Alert>
        <div className="row">{children}</div>
      </Card>
    </div>
  );
}
