// Compiles the command into dist/, one level below the root like lib/installation.ts, which finds the root from there.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from './prepare.js';

await build({
  absWorkingDir: ROOT,
  entryPoints: ['cli/main.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [
    // Every command needs zod, and loading its hundred files one by one takes longer than most commands do.
    {
      name: 'zod',
      setup: ({ onResolve }) =>
        onResolve({ filter: /^zod$/ }, () => ({ path: fileURLToPath(import.meta.resolve('zod')) })),
    },
    // That script finds the root from its own place, so it is left there.
    {
      name: 'prepare',
      setup: ({ onResolve }) =>
        onResolve({ filter: /setup\/prepare\.js$/ }, () => ({
          path: '../cli/setup/prepare.js',
          external: true,
        })),
    },
  ],
});
