// `npm test`: sets up what the tests need, then runs the unit, database and browser tests.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installedBrowser, onPath } from './browser.js';
import { buildPages, giveUp, prepare, ROOT, scriptOf, step } from './prepare.js';

console.error(
  'Setting up: about 3 minutes on a fresh machine. For a first answer in a minute, run npm run test:quick.',
);
prepare();
const playwright = scriptOf('@playwright/test', 'cli.js');
const hasPymodbus = spawnSync('/usr/bin/python3', ['-c', 'import pymodbus, serial_asyncio']).status === 0;
const debianPackages = [
  ...(installedBrowser() ? [] : ['chromium', 'chromium-headless-shell']),
  ...(onPath('socat') ? [] : ['socat']),
  ...(onPath('openssl') ? [] : ['openssl']),
  ...(onPath('cc') ? [] : ['gcc', 'libc6-dev']),
  ...(onPath('pgbouncer') || fs.existsSync('/usr/sbin/pgbouncer') ? [] : ['pgbouncer']),
  ...(onPath('pdftotext') ? [] : ['poppler-utils']),
  ...(hasPymodbus ? [] : ['python3-pymodbus', 'python3-serial', 'python3-serial-asyncio']),
];
if (debianPackages.length > 0 && process.getuid?.() === 0 && onPath('apt-get')) {
  step('Reading the package lists', 'apt-get', ['update']);
  step(`Installing ${debianPackages.join(', ')}`, 'apt-get', ['install', '-y', ...debianPackages], {
    DEBIAN_FRONTEND: 'noninteractive',
  });
}
if (!installedBrowser()) step('Installing a browser', process.execPath, [playwright, 'install', 'chromium']);
buildPages();

/** The tests make and delete some gigabytes of databases. Where memory has room for them, no time goes to the disk. */
function scratchInMemory() {
  if (process.platform !== 'linux' || process.env.TMPDIR) return {};
  const mount = / \/dev\/shm tmpfs (\S+)/.exec(fs.readFileSync('/proc/mounts', 'utf8'));
  if (!mount || mount[1].includes('noexec')) return {};
  const { bavail, bsize } = fs.statfsSync('/dev/shm');
  return Math.min(bavail * bsize, os.freemem()) > 8e9 ? { TMPDIR: '/dev/shm' } : {};
}

const results = path.join(ROOT, 'test-results');
fs.rmSync(results, { recursive: true, force: true });

/** Runs one test runner and gives its JSON report. @param {string} doing @param {string} report @param {string[]} args */
function run(doing, report, args) {
  console.error(`\n${doing}`);
  const file = path.join(results, report);
  const env = { ...process.env, ...scratchInMemory(), PLAYWRIGHT_JSON_OUTPUT_FILE: file };
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit', env });
  if (status !== 0) process.exitCode = 1;
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : giveUp('The tests did not run.');
}

const unit = run(
  '1 of 2: maths, drivers, records and commands, on real Postgres. About 6 minutes on two cores.',
  'unit.json',
  [
    scriptOf('vitest', 'vitest.mjs'),
    'run',
    '--reporter=default',
    '--reporter=json',
    `--outputFile.json=${path.join(results, 'unit.json')}`,
  ],
);
const { stats } = run('2 of 2: real stations in a browser. About 6 minutes.', 'browser.json', [
  playwright,
  'test',
  '--reporter=list,json',
]);
const skipped = unit.numPendingTests + stats.skipped;
console.log(
  `${unit.numPassedTests + stats.expected} passed, ${unit.numFailedTests + stats.unexpected} failed, ${skipped} skipped`,
);
if (skipped > 0) {
  console.error(
    'Tests are skipped when the public recordings, or a program that they need, are missing. See docs/testing.md.',
  );
  if (process.argv.includes('--no-skips')) process.exitCode = 1;
}
