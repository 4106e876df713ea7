import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname, 'plumbline/plugin': `${import.meta.dirname}/lib/plugin/index.ts` } },
  test: {
    include: ['{app,cli,components,firmware,hardware,lib}/**/*.test.ts'],
    globalSetup: 'test/postgres.ts',
    setupFiles: ['test/seed.ts', 'test/contexts.ts'],
    // These only end a test that hangs. Speed is measured by the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Files share their worker's modules, so the simulator is loaded and warmed up once. Some tests only wait, hence three.
    isolate: false,
    maxWorkers: 3,
    // The simulator makes much short-lived garbage. Optimising Prisma's WebAssembly costs more than it saves.
    execArgv: ['--max-semi-space-size=64', '--liftoff-only'],
  },
});
