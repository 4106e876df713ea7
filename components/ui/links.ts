import type { Query } from '@/lib/http/request';
import type { RunFilter } from '@/lib/records/filter';

/** A link to a page with the same query, but for the changes. */
export function hrefWith(path: string, query: Query, changes: Record<string, string | undefined> = {}): string {
  const entries = Object.entries({ ...query, ...changes }).flatMap(([name, given]) =>
    [given ?? []].flat().map((value) => [name, value]),
  );
  return entries.length ? `${path}?${new URLSearchParams(entries).toString()}` : path;
}

export const sourceOf = (simulated: boolean): 'simulated' | 'real' => (simulated ? 'simulated' : 'real');

/** The page of a unit, or with no serial, of a lot. */
export const unitHref = (of: { serial?: string; lot?: string | null; simulated: boolean }): string =>
  hrefWith('/units', { source: sourceOf(of.simulated) }, of.serial ? { serial: of.serial } : { lot: of.lot ?? '' });

export const fixtureHref = (fixture: string, simulated: boolean): string =>
  hrefWith(`/fixtures/${encodeURIComponent(fixture)}`, { source: sourceOf(simulated) });

/** A filter as a query. */
export const queryFor = (filter: object): Query =>
  Object.fromEntries(
    Object.entries(filter).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, Array.isArray(value) ? value.join() : String(value)]],
    ),
  );

/** The list of the runs that a figure counts. */
export const runsHref = (selection: Query, counted: RunFilter): string =>
  hrefWith('/runs', { ...selection, ...queryFor(counted) });

/** Some runs as A, against the others of a selection as B. */
export function compareHref(a: Query, b: Query): string {
  const sided = (side: string, { source: _source, ...query }: Query): Query =>
    Object.fromEntries(Object.entries(query).map(([name, value]) => [`${side}.${name}`, value]));
  return hrefWith('/compare', { ...sided('a', a), ...sided('b', b) }, { source: a.source?.toString() });
}
