import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { PlumblineError } from '../../core/errors';

/** What each of libpq's modes tries, in order. The driver reads these by libpq's rules, but never tries a second. */
const TRIES: Record<string, string[]> = {
  disable: ['disable'],
  allow: ['disable', 'require'],
  prefer: ['require', 'disable'],
  require: ['require'],
  'verify-ca': ['verify-ca'],
  'verify-full': ['verify-full'],
  // The driver's own word, which libpq lacks.
  'no-verify': ['require'],
};
const FILES = { sslrootcert: 'root.crt', sslcert: 'postgresql.crt', sslkey: 'postgresql.key' };

const refuse = (reason: string): PlumblineError => new PlumblineError('bad-input', `DATABASE_URL ${reason}.`);

function modeOf({ searchParams }: URL): string {
  const bySwitch = { true: 'require', 1: 'require', 0: 'disable', 'no-verify': 'require' }[
    searchParams.get('ssl') ?? ''
  ];
  const byRoots = searchParams.get('sslrootcert') === 'system' ? 'verify-full' : undefined;
  return searchParams.get('sslmode') ?? bySwitch ?? process.env.PGSSLMODE ?? byRoots ?? 'prefer';
}

function withMode(given: URL, mode: string): string {
  const url = new URL(given);
  const { searchParams } = url;
  searchParams.delete('ssl');
  searchParams.set('sslmode', mode);
  searchParams.set('uselibpqcompat', 'true');
  for (const [name, usual] of Object.entries(FILES)) {
    const inHome = path.join(os.homedir(), '.postgresql', usual);
    const file = searchParams.get(name) ?? process.env[`PG${name.toUpperCase()}`] ?? (fs.existsSync(inHome) && inHome);
    searchParams.delete(name);
    if (!file || file === 'system' || mode === 'disable') continue;
    if (!fs.existsSync(file)) throw refuse(`names ${file} as ${name}, and there is no such file`);
    searchParams.set(name, file);
  }
  if (mode === 'verify-ca' && !searchParams.has('sslrootcert')) throw refuse('needs sslrootcert for sslmode=verify-ca');
  return url.href;
}

/** The ways to connect that libpq would try for this URL, in order, each as a URL that leaves the driver no choice. */
export function waysToConnect(given: string): string[] {
  if (!/^postgres(ql)?:\/\//.test(given) || !URL.canParse(given))
    throw refuse('must have the form postgresql://user:password@host:5432/name');
  const url = new URL(given);
  const mode = modeOf(url);
  if (!Object.hasOwn(TRIES, mode))
    throw refuse(`has an sslmode that is none of ${Object.keys(TRIES).slice(0, -1).join(', ')}`);
  const onSocket = /^(\/|%2F)/i.test(url.searchParams.get('host') ?? url.hostname);
  return (onSocket ? ['disable'] : TRIES[mode]).map((one) => withMode(url, one));
}
