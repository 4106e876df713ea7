import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.resolve(fileURLToPath(import.meta.url), '..', '..', '..');
export const COMMAND_BUNDLE = path.join(ROOT, 'dist', 'main.js');
/** An installed package has no sources. It comes built, and nothing is written into it. */
const IS_CHECKOUT = fs.existsSync(path.join(ROOT, 'cli', 'main.ts'));
const LEAST_NODE = [20, 19];
const PAGE_SOURCES = ['app', 'components', 'lib', 'hardware', 'messages', 'next.config.ts', 'package-lock.json'];
const COMMAND_SOURCES = ['cli', 'app/api', 'lib', 'hardware', 'messages', 'package-lock.json'];
/** What `npm pack --dry-run` or `npm install --global` hands down must not steer an install in here. */
const CALLERS_SETTINGS = /^npm_config_(global|location|prefix|local_prefix|dry_run|json|omit)$/i;

// A factory network has no internet, and nothing here should look for it.
Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1', PRISMA_HIDE_UPDATE_MESSAGE: '1' });

/** @param {string} message @returns {never} */
export function giveUp(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs one set-up step, and shows its output only if it fails.
 * @param {string} doing @param {string} command @param {string[]} args @param {Record<string, string>} [env]
 */
export function step(doing, command, args, env = {}) {
  console.error(`${doing}…`);
  const shell = process.platform === 'win32' && command !== process.execPath;
  const dropped = Object.keys(process.env).flatMap((name) => (CALLERS_SETTINGS.test(name) ? [[name, undefined]] : []));
  const done = spawnSync(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...Object.fromEntries(dropped), ...env },
    shell,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (done.status !== 0)
    giveUp(`${done.stdout ?? ''}${done.stderr ?? ''}${done.error?.message ?? ''}\n${doing} failed.`);
}

/** The path of a script inside a dependency. @param {string} name @param {string} script */
export const scriptOf = (name, script) =>
  path.join(path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), script);

/** @param {string[]} sources Files and folders. */
function fingerprint(sources) {
  const hash = createHash('sha256').update(ROOT);
  /** @param {string} entry */
  const take = (entry) => {
    const stat = fs.statSync(entry, { throwIfNoEntry: false });
    if (stat?.isDirectory()) for (const name of fs.readdirSync(entry).sort()) take(path.join(entry, name));
    else if (stat && !entry.endsWith('.test.ts')) hash.update(entry).update(fs.readFileSync(entry));
  };
  for (const source of sources) take(path.join(ROOT, source));
  return hash.digest('hex');
}

/** Makes `product` unless it was made from these very sources. @param {string} product @param {string[]} sources @param {() => void} make */
function unlessFresh(product, sources, make) {
  const stamp = path.join(ROOT, product, 'made-from');
  const current = fingerprint(sources);
  const fresh = () => fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === current;
  if (fresh()) return;
  inTurn(() => {
    if (fresh()) return;
    make();
    fs.writeFileSync(stamp, current);
  });
}

/** Two stations may start together from one folder. A lock that its process has left behind is taken over. @param {() => void} job */
function inTurn(job) {
  const lock = path.join(ROOT, 'node_modules', '.preparing');
  for (;;) {
    try {
      fs.writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    try {
      process.kill(Number(fs.readFileSync(lock, 'utf8')), 0);
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code === 'ESRCH') fs.rmSync(lock, { force: true });
    }
  }
  job();
  fs.rmSync(lock);
}

/** @param {string} file @returns {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} */
const packagesIn = (file) => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')).packages : {});

function install() {
  const installed = packagesIn(path.join(ROOT, 'node_modules', '.package-lock.json'));
  const wanted = Object.entries(packagesIn(path.join(ROOT, 'package-lock.json')));
  if (wanted.every(([name, { version, optional }]) => name === '' || optional || installed[name]?.version === version))
    return;
  // No install script is needed, and one of Prisma's would try to download an engine.
  step('Installing the dependencies', 'npm', [
    'ci',
    '--ignore-scripts',
    '--include=dev',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
  ]);
}

/** Does whatever of installing, generating and compiling is not done yet. */
export function prepare() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < LEAST_NODE[0] || (major === LEAST_NODE[0] && minor < LEAST_NODE[1])) {
    giveUp(`Plumbline needs Node ${LEAST_NODE.join('.')} or later, and this is ${process.versions.node}.`);
  }
  if (!IS_CHECKOUT) {
    if (fs.existsSync(COMMAND_BUNDLE)) return;
    giveUp('This package was made without its "prepare" script. Run "npm pack" in a clone, and install that file.');
  }
  install();
  unlessFresh('lib/records/generated', ['prisma/schema.prisma', 'package-lock.json'], () =>
    // `generate` never runs the schema engine, but downloads one unless it is told of some program.
    step('Generating the database client', process.execPath, [scriptOf('prisma', 'build/index.js'), 'generate'], {
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    }),
  );
  unlessFresh('dist', COMMAND_SOURCES, () =>
    step('Compiling the command', process.execPath, [path.join(ROOT, 'cli', 'setup', 'bundle.js')]),
  );
}

/** Next reaches some dependencies through links with made-up names. A package cannot carry links, so the real names go back. */
function restoreDependencyNames() {
  const [links, server] = ['node_modules', 'server'].map((name) => path.join(ROOT, '.next', name));
  const aliases = fs
    .readdirSync(links)
    .flatMap((name) => (name.startsWith('@') ? fs.readdirSync(path.join(links, name)) : name));
  const pattern = new RegExp(aliases.join('|'), 'g');
  for (const name of fs
    .readdirSync(server, { recursive: true, encoding: 'utf8' })
    .filter((one) => one.endsWith('.js'))) {
    const file = path.join(server, name);
    fs.writeFileSync(
      file,
      fs.readFileSync(file, 'utf8').replace(pattern, (alias) => alias.replace(/-[0-9a-f]{16}$/, '')),
    );
  }
  fs.rmSync(links, { recursive: true });
}

export function buildPages() {
  if (!IS_CHECKOUT) return;
  unlessFresh('.next', PAGE_SOURCES, () => {
    step('Building the pages', process.execPath, [scriptOf('next', 'dist/bin/next'), 'build'], {
      NODE_ENV: 'production',
    });
    restoreDependencyNames();
  });
}
