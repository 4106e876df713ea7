import type { Prisma } from '../generated/client';
import { leftOutOfRun } from '../left-out';
import {
  fullRunSchema,
  runRecordSchema,
  runSummarySchema,
  type FullRun,
  type RunRecord,
  type RunSummary,
} from '../run';
import { earlierStep } from '../steps/earlier';
import type { RunNow } from './standing';

// From database rows to the three sizes of record.

const IN_ORDER = { orderBy: { sequence: 'asc' } } as const;
const NAMES = {
  recipe: { select: { name: true, version: true, sensorDescription: true, sensorVersion: true, pilot: true } },
  fixture: { select: { version: true } },
} as const;

export const SUMMARY = {
  include: NAMES,
  omit: {
    messagePhrase: true,
    measurements: true,
    residuals: true,
    fit: true,
    compass: true,
    gyro: true,
    curve: true,
    trim: true,
    block: true,
    coefficients: true,
  },
} as const satisfies Prisma.RunDefaultArgs;
export const RECORD = { include: { ...NAMES, steps: IN_ORDER } } as const satisfies Prisma.RunDefaultArgs;
export const FULL = {
  include: { recipe: true, fixture: { omit: { readings: true } }, steps: IN_ORDER, captures: IN_ORDER },
} as const satisfies Prisma.RunDefaultArgs;

type Row<Size extends Prisma.RunDefaultArgs> = Prisma.RunGetPayload<Size> & RunNow;

function summaryFields(row: Row<typeof SUMMARY>): object {
  return {
    ...row,
    runId: row.id,
    recipe: row.recipe.name,
    recipeVersion: row.recipe.version,
    sensorDescription: row.recipe.sensorDescription,
    sensorVersion: row.recipe.sensorVersion,
    pilot: row.recipe.pilot && !row.simulated,
    locked: row.memory === 'locked',
    fixture: row.fixtureName,
    fixtureVersion: row.fixture?.version ?? null,
    startedAt: row.startedAt.toISOString(),
    finishedAt: row.finishedAt?.toISOString() ?? null,
  };
}

function recordFields(row: Row<typeof RECORD>): object {
  return {
    ...summaryFields(row),
    block: row.block && Buffer.from(row.block).toString('hex'),
    steps: row.steps.map((step) => ({
      ...step,
      ...(step.kind === null && earlierStep(step)),
      startedAt: step.startedAt.toISOString(),
    })),
    errorLeavesOut: leftOutOfRun(row as unknown as Pick<RunRecord, 'fit' | 'curve'>),
  };
}

export const toSummary = (row: Row<typeof SUMMARY>): RunSummary => runSummarySchema.parse(summaryFields(row));

export const toRecord = (row: Row<typeof RECORD>): RunRecord => runRecordSchema.parse(recordFields(row));

const inThrees = (flat: number[]): number[][] =>
  Array.from({ length: flat.length / 3 }, (_, i) => flat.slice(3 * i, 3 * i + 3));

export function toFullRun(row: Row<typeof FULL>): FullRun {
  const captures = row.captures.map(({ samples, fields, nominal, capturedAt, ...capture }) => ({
    ...capture,
    nominal: nominal.length ? nominal : null,
    samples: inThrees(samples),
    fields: inThrees(fields),
    capturedAt: capturedAt.toISOString(),
  }));
  const context = { recipeDefinition: row.recipe.definition, survey: row.fixture?.survey ?? null };
  return fullRunSchema.parse({ ...recordFields(row), captures, ...context });
}
