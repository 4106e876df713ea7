import type { ReactNode } from 'react';

export function Card({
  title,
  about,
  children,
}: {
  title?: ReactNode;
  about?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <section className="card">
      {title && <h2>{title}</h2>}
      {about && <p className="muted">{about}</p>}
      {children}
    </section>
  );
}

export function Empty({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="card empty">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export type Fact = [name: string, value: ReactNode, note?: ReactNode];

export function Facts({ facts, large }: { facts: Fact[]; large?: boolean }): ReactNode {
  return (
    <dl className={large ? 'facts large' : 'facts'}>
      {facts.map(([name, value, note]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {value ?? '—'}
            {note && <small>{note}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Field({ label, hint, children }: { label: string; hint?: string; children: ReactNode }): ReactNode {
  return (
    <label className="field" title={hint}>
      <span className={hint && 'hinted'}>{label}</span>
      {children}
    </label>
  );
}

export const options = (values: readonly (string | number)[], title: (value: string) => string = String): ReactNode =>
  values.map((value) => (
    <option key={value} value={value}>
      {title(String(value))}
    </option>
  ));

/** A heading that starts with `#` is over a column of numbers. */
export function Table({
  label,
  headings,
  rows,
  unbroken,
}: {
  label: string;
  headings: ReactNode[];
  rows: ReactNode[][];
  /** No cell wraps. */
  unbroken?: boolean;
}): ReactNode {
  const isNumber = (heading: ReactNode): heading is `#${string}` =>
    typeof heading === 'string' && heading.startsWith('#');
  const kind = (column: number): string | undefined => (isNumber(headings[column]) ? 'number' : undefined);
  return (
    <div className="scroll" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label} className={unbroken ? 'name' : undefined}>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th key={column} className={kind(column)}>
                {isNumber(heading) ? heading.slice(1) : heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column} className={kind(column)}>
                  {cell ?? '—'}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Text from the records, which are kept in English. */
export const Recorded = ({ text }: { text: string }): ReactNode => <span lang="en">{text}</span>;
