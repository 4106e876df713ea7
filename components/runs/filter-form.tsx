import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Query } from '@/lib/http/request';
import { capitalise } from '@/lib/language/voice';
import type { RunFilter } from '@/lib/records/filter';
import { OUTCOMES } from '@/lib/records/run';
import { Field, options } from '../ui/layout';
import { localTime } from '../ui/time';

type Name = keyof RunFilter;

/** A link to a page with the same query, but for the changes. */
export function hrefWith(path: string, query: Query, changes: Record<string, string | undefined> = {}): string {
  const entries = Object.entries({ ...query, ...changes }).flatMap(([name, given]) =>
    [given ?? []].flat().map((value) => [name, value]),
  );
  return entries.length ? `${path}?${new URLSearchParams(entries).toString()}` : path;
}

/** A plain GET form, so that the filter is in the URL and can be shared. */
export function FilterForm({
  path,
  filter,
  fields,
  recipes,
  oneSource,
}: {
  path: string;
  filter: RunFilter;
  fields: Name[];
  recipes: string[];
  /** Figures never mix real runs with simulated ones. */
  oneSource?: boolean;
}): ReactNode {
  const { say, word } = useVoice();
  const choices: Partial<Record<Name, readonly string[]>> = {
    recipe: recipes,
    outcome: OUTCOMES,
    source: ['real', 'simulated'],
  };
  const control = (name: Name): ReactNode => {
    const value = [filter[name] ?? []].flat().join(' ');
    if (name === 'from' || name === 'to') {
      return (
        <input
          type="datetime-local"
          name={name}
          defaultValue={value && localTime(value).replace(' ', 'T').slice(0, 16)}
        />
      );
    }
    if (!choices[name]) return <input name={name} defaultValue={value} />;
    return (
      <select name={name} defaultValue={value}>
        {!(oneSource && name === 'source') && <option value="">{say('runs.any')}</option>}
        {options(choices[name], name === 'recipe' ? String : word)}
      </select>
    );
  };
  return (
    <form key={JSON.stringify(filter)} className="card row filters" action={path} aria-label={say('runs.filter')}>
      {fields.map((name) => (
        <Field key={name} label={word(capitalise(name))}>
          {control(name)}
        </Field>
      ))}
      <button className="primary">{say('runs.filter')}</button>
      <a className="button" href={path}>
        {say('runs.clear')}
      </a>
    </form>
  );
}
