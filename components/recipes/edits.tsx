import { Fragment, type ReactNode } from 'react';
import { difference, type Change } from '@/lib/recipes/difference';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import { Table } from '../ui/layout';
import { keysOf, placeOf, SECTION_NAMES, SECTIONS } from './words';

/** A sensor's description has hundreds of settings that no form shows, so it is told by its name. */
const asShown = (recipe: AnyRecipe): unknown =>
  recipe.kind === 'accelerometer' && recipe.sensor.part === 'described'
    ? { ...recipe, sensor: { ...recipe.sensor, description: recipe.sensor.description.title } }
    : recipe;

export const editsBetween = (before: AnyRecipe, after: AnyRecipe): Change[] =>
  difference(asShown(before), asShown(after));

export const Edit = ({ label, change: { from, to } }: { label: string; change: Change }): ReactNode => (
  <span style={{ display: 'inline-block', marginRight: '1.2em' }}>
    {label && <span className="muted">{label} </span>}
    {from || 'none'} → <strong>{to === 'NaN' ? 'blank' : to || 'none'}</strong>
  </span>
);

/** Changes in the form's own words. Those of one section share a row, so that all of them can be in view. */
export function EditsTable({ label, changes }: { label: string; changes: Change[] }): ReactNode {
  const rows = SECTION_NAMES.flatMap((name) => {
    const own = changes.filter(({ path }) => SECTIONS[name].keys.includes(keysOf(path)[0]));
    const edits = own.map((change) => (
      <Edit key={change.path} change={change} label={placeOf(change.path, keysOf(change.path)[0] === name ? 1 : 0)} />
    ));
    return own.length > 0 ? [[SECTIONS[name].title, <Fragment key="edits">{edits}</Fragment>]] : [];
  });
  return rows.length > 0 && <Table label={label} headings={['Section', `${label} (${changes.length})`]} rows={rows} />;
}
