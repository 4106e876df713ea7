'use client';

import { useState, type ReactNode } from 'react';
import { difference } from '@/lib/recipes/difference';
import { settingAt, type Proposal } from '@/lib/recipes/proposal';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import { Table } from '../ui/layout';
import { Edit } from './edits';
import { keysOf, placeOf } from './words';

interface Props {
  label: string;
  recipe: AnyRecipe;
  proposals: Proposal[];
  take(chosen: Proposal[]): void;
  /** Offers to keep the recipe as it is, too. */
  declinable?: boolean;
}

/** Settings that the station suggests, each with its reason. None is changed unless it is taken. */
export function Proposals({ label, recipe, proposals, take, declinable }: Props): ReactNode {
  const [declined, setDeclined] = useState<string[]>([]);
  const all = proposals.map((one) => ({ ...one, changes: difference(settingAt(recipe, one.path), one.value) }));
  const chosen = all.filter(({ path, changes }) => changes.length > 0 && !declined.includes(path));
  const rows = all.map(({ path, value, reason, changes }) => [
    <label key="take" className="tick">
      <input
        type="checkbox"
        disabled={changes.length === 0}
        checked={chosen.some((one) => one.path === path)}
        onChange={({ target }) =>
          setDeclined(target.checked ? declined.filter((one) => one !== path) : [...declined, path])
        }
      />{' '}
      {placeOf(path)}
    </label>,
    changes.length === 0 ? (
      <span key="same" className="muted">
        {[value].flat().some((part) => typeof part === 'object')
          ? 'As it is'
          : `${[value].flat().join(', ')}, as it is`}
      </span>
    ) : (
      changes.map((change) => (
        <div key={change.path} style={{ whiteSpace: 'nowrap' }}>
          <Edit change={change} label={placeOf(`${path}.${change.path}`, keysOf(path).length)} />
        </div>
      ))
    ),
    reason,
  ]);
  return (
    <>
      <Table label={label} headings={['Setting', 'Proposed', 'Why']} rows={rows} />
      <p className="row">
        <button type="button" className="primary" disabled={chosen.length === 0} onClick={() => take(chosen)}>
          Take these settings
        </button>
        {declinable && (
          <button type="button" onClick={() => take([])}>
            Keep mine
          </button>
        )}
      </p>
    </>
  );
}
