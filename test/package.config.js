import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because it needs the npm registry and takes minutes.
export default defineConfig({
  test: { include: ['test/package.test.ts'], testTimeout: 900_000, hookTimeout: 180_000 },
});
