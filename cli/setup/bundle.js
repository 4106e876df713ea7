// Compiles the command into dist/, one level below the root like lib/installation.ts, which finds the root from there.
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
  // That script finds the root from its own place, so it is left there.
  plugins: [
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
