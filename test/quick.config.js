import { defineConfig } from 'vitest/config';
import all from '../vitest.config.js';

// The maths, the recipes, the catalogues, and units taken from scan to locked on real Postgres. No pages are built.
const QUICK = ['lib/{calibration,core,judging,language,recipes}/**/*.test.ts', 'lib/station/run/run.test.ts'];

export default defineConfig({ ...all, test: { ...all.test, include: QUICK } });
