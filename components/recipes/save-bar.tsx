'use client';

import type { ReactNode } from 'react';
import { changesNeedingPilot } from '@/lib/recipes/proof';
import { Card } from '../ui/layout';
import { Alert } from '../ui/problem';
import { editsBetween, EditsTable } from './edits';
import { LimitsImpact } from './impact';
import { Proposals } from './proposals';
import type { Draft } from './use-draft';
import { placeOf } from './words';

const A_LIMIT = /^(limits|compass|gyro|thermal\.\w*Drift)/;
const MOST_LINES = 4;

const listed = (names: string[]): string => new Intl.ListFormat('en-GB').format(names);

function Overtaken({ draft: { base, overtaken } }: { draft: Draft }): ReactNode {
  if (!overtaken) return null;
  const { was, clashes } = overtaken;
  return (
    <>
      <p className="alert" role="status">
        Version {base.version} was saved while you were editing version {was.version}
        {was.pilot && !base.pilot && ', and the recipe is now released'}. Its changes are now in this form, with yours.
        {clashes.length > 0 &&
          ` You both changed ${listed(clashes.map((path) => `“${placeOf(path)}”`))}, where the form keeps yours.`}
      </p>
      <EditsTable
        label={`Changes in version ${base.version}`}
        changes={editsBetween(was.definition, base.definition)}
      />
    </>
  );
}

/** Stays in view, and shows all that saving would change, and all that keeps it from being saved. */
export function SaveBar({
  draft,
  problem,
  children,
}: {
  draft: Draft;
  problem: string | null;
  children: ReactNode;
}): ReactNode {
  const { recipe, base, stored, remarks, suited, isValid } = draft;
  const changes = editsBetween(base.definition, recipe);
  const lines = [
    ...(problem ? [problem] : []),
    ...remarks.map(({ path, message }) => `${placeOf(path) || 'The recipe'} — ${message}`),
  ];
  if (lines.length > MOST_LINES)
    lines.splice(MOST_LINES - 1, Infinity, `${lines.length - MOST_LINES + 1} more are marked at their settings.`);
  const unproved = stored && !stored.pilot && isValid ? changesNeedingPilot(stored.definition, recipe) : [];
  return (
    <div className="save-bar">
      <Card>
        <Overtaken draft={draft} />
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
          <EditsTable label="Unsaved changes" changes={changes} />
        )}
        {stored && isValid && changes.some(({ path }) => A_LIMIT.test(path)) && (
          <LimitsImpact name={stored.name} recipe={recipe} />
        )}
        {unproved.length > 0 && (
          <p className="alert" role="note">
            This changes the {listed(unproved)}, so saving makes {recipe.name} a pilot again. From the next scan, a real
            rig writes its units and locks none, until you release it.
          </p>
        )}
        <Alert>
          {lines.length > 0 &&
            lines.map((line) => (
              <span key={line} style={{ display: 'block' }}>
                {line}
              </span>
            ))}
        </Alert>
        <div className="row">
          {children}
          {draft.isChanged && (
            <button type="button" onClick={() => draft.replace(base.definition)}>
              Discard my edits
            </button>
          )}
        </div>
      </Card>
    </div>
  );
}
