import { defineConfig } from '@playwright/test';
import { installedBrowser } from './cli/setup/browser.js';

export default defineConfig({
  testDir: 'e2e',
  outputDir: 'test-results/browser',
  // Most of their time is a simulated unit's real time, and not work.
  workers: 3,
  fullyParallel: true,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1280, height: 800 },
    actionTimeout: 60_000,
    launchOptions: { executablePath: installedBrowser() },
    screenshot: 'only-on-failure',
  },
});
