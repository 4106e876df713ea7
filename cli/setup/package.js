// npm's `prepare` step, which it runs for `npm pack` and for an install from git. It builds all that the package holds.
import fs from 'node:fs';
import path from 'node:path';
import { buildPages, prepare, ROOT, scriptOf, step } from './prepare.js';

const { npm_command: command = '', INIT_CWD: calledFrom = '' } = process.env;
// npm runs this step for any install or npx inside a checkout too. There, each part is built when it is first needed.
const inCheckout = calledFrom && !path.relative(ROOT, calledFrom).startsWith('..');
if (inCheckout && !['pack', 'publish'].includes(command)) process.exit();

const library = path.join(ROOT, 'dist', 'library');
// Earlier builds leave pieces behind.
fs.rmSync(path.dirname(library), { recursive: true, force: true });
prepare();
buildPages();
step('Compiling the library', process.execPath, [
  scriptOf('typescript', 'bin/tsc'),
  '--project',
  'tsconfig.library.json',
]);
// The sources leave extensions out, and Node wants them.
for (const name of fs
  .readdirSync(library, { recursive: true, encoding: 'utf8' })
  .filter((one) => /\.[jt]s$/.test(one))) {
  const file = path.join(library, name);
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/((?:from |import\()['"]\.\.?\/[^'"]+)/g, '$1.js'));
}
