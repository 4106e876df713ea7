'use client';

import type { ReactNode } from 'react';
import type { Checklist } from '@/lib/products/release';
import { lockPolicySchema } from '@/lib/recipes/fields';
import { canLock, type AnyRecipe } from '@/lib/recipes/recipe';
import { hasUnsavedEdits } from '../recipes/use-draft';
import { ApiForm } from '../ui/api-form';
import { Card, Field, options, Table } from '../ui/layout';
import { Link } from '../ui/link';
import { Alert } from '../ui/problem';
import { formKeyOf } from './step';

export function Release({
  recipe,
  checklist: { version, pilot, unproved, checks },
  statements,
}: {
  recipe: AnyRecipe;
  checklist: Checklist;
  statements: Record<string, string>;
}): ReactNode {
  const { name } = recipe;
  if (!pilot && !unproved)
    return (
      <Card
        title={`${name} is released`}
        about={`Version ${version} is in use${'lockPolicy' in recipe ? `, with the lock policy “${recipe.lockPolicy}”` : ''}.`}
      >
        <p className="row">
          <Link className="button primary" href="/">
            Go to the station
          </Link>
          <Link className="button" href={`/audit?action=release&subject=${name}`}>
            See it in the audit log
          </Link>
        </p>
      </Card>
    );
  const rows = checks.map(({ title, met, detail, waivable }) => [
    <span key="state" className={`badge ${met ? 'pass' : waivable ? 'error' : 'fail'}`}>
      {met ? '✓ met' : waivable ? '⚠ not met' : '✕ needed'}
    </span>,
    title,
    detail,
  ]);
  return (
    <Card
      title={`Release version ${version}`}
      about={`${pilot ? 'After this, units are locked for ever.' : 'It follows its lock policy already, but nobody has confirmed its block on the product.'} The release goes into the audit log under your name.`}
    >
      <Alert>
        {hasUnsavedEdits(formKeyOf(name)) &&
          'You have unsaved edits, which this version lacks. Open any other step to save or discard them.'}
      </Alert>
      <Table label="Checklist" headings={['State', 'Check', 'Found']} rows={rows} />
      <ApiForm path={`/recipes/${name}/release`} fixed={{ version }} list="confirmed" button="Release">
        {Object.entries(statements).map(([key, statement]) => (
          <label key={key} style={{ flex: '1 1 100%', marginTop: 6 }}>
            <input type="checkbox" name="confirmed" value={key} required /> {statement}
          </label>
        ))}
        {checks.some(({ met }) => !met) && (
          <Field label="Why it may go without what is not met">
            <input name="reason" required size={60} maxLength={500} />
          </Field>
        )}
        {canLock(recipe) && (
          <Field label="Lock policy">
            <select
              name="lockPolicy"
              defaultValue={'lockPolicy' in recipe && recipe.lockPolicy === 'confirm' ? 'confirm' : 'automatic'}
            >
              {options(lockPolicySchema.options)}
            </select>
          </Field>
        )}
      </ApiForm>
    </Card>
  );
}
