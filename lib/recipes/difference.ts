export interface Change {
  path: string;
  /** Null where the setting did not exist. */
  from: string | null;
  to: string | null;
}

function flatten(value: unknown, path: string): [string, string][] {
  if (value === undefined) return [];
  if (typeof value !== 'object' || value === null) return [[path, String(value ?? 'none')]];
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object')) return [[path, value.join(', ')]];
  return Object.entries(value).flatMap(([key, part]) =>
    flatten(part, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key),
  );
}

/** Every setting that differs between two versions of a recipe. */
export function difference(before: unknown, after: unknown): Change[] {
  const old = new Map(flatten(before, ''));
  const fresh = new Map(flatten(after, ''));
  return [...new Set([...fresh.keys(), ...old.keys()])]
    .map((path) => ({ path, from: old.get(path) ?? null, to: fresh.get(path) ?? null }))
    .filter(({ from, to }) => from !== to);
}

export const changesText = (changes: Change[]): string =>
  changes.map(({ path, from, to }) => `${path} ${from ?? 'none'} → ${to ?? 'none'}`).join('; ');
