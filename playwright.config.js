import { defineConfig } from '@playwright/test';
import { installedBrowser, onPath } from './cli/setup/browser.js';

// No page lives long enough to repay an optimising compiler, or threads that collect its garbage.
const SHORT_LIVED_PAGES = '--no-turbofan --no-maglev --single-threaded-gc --min-semi-space-size=32';

export default defineConfig({
  testDir: 'e2e',
  outputDir: 'test-results/browser',
  globalSetup: './e2e/template.ts',
  // The third fills the two cores while another waits for a process or for real time.
  workers: 3,
  fullyParallel: true,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1280, height: 800 },
    contextOptions: { reducedMotion: 'reduce' },
    actionTimeout: 60_000,
    // The shell is the same browser without its windows and toolbars, which cost more to open than most pages do.
    launchOptions: {
      executablePath: onPath('chromium-headless-shell') ?? installedBrowser(),
      args: ['--disable-gpu', `--js-flags=${SHORT_LIVED_PAGES}`],
    },
    screenshot: 'only-on-failure',
  },
});
