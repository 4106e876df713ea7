import fs from 'node:fs';
import path from 'node:path';
import { PlumblineError } from '../../core/errors';
import { majorVersionIn, type Account } from './account';
import { packagedPrograms } from './packaged';

/** A cluster opens only under the major version that made it. With one version, any build opens any data folder. */
const MAJOR = 17;
const DEBIAN_PROGRAMS = `/usr/lib/postgresql/${MAJOR}/bin`;
const PROGRAMS = ['postgres', 'initdb', 'pg_ctl'];

function faultOf(bin: string, account: Account | undefined): string | null {
  const ending = process.platform === 'win32' ? '.exe' : '';
  const missing = PROGRAMS.find((program) => !fs.existsSync(path.join(bin, program + ending)));
  if (missing) return `it has no ${missing}`;
  const major = majorVersionIn(bin, account);
  if (major === null) return `its postgres does not run${account ? ` as user ${account.uid}` : ''}`;
  return major === MAJOR ? null : `it holds Postgres ${major}`;
}

/** The folder of Postgres's programs: the one that the user names, or else the machine's own, or else the packaged one. */
export function choosePrograms(env: NodeJS.ProcessEnv, account: Account | undefined): string {
  const named = env.PLUMBLINE_POSTGRES;
  if (named === 'packaged') return packagedPrograms(account);
  if (named) {
    const bin = path.resolve(named);
    const fault = faultOf(bin, account);
    if (!fault) return bin;
    throw new PlumblineError(
      'bad-input',
      `PLUMBLINE_POSTGRES must name the bin folder of Postgres ${MAJOR}. It names ${bin}, and ${fault}.`,
    );
  }
  const onPath = (env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return [...onPath, DEBIAN_PROGRAMS].find((bin) => !faultOf(bin, account)) ?? packagedPrograms(account);
}
