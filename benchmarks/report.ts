import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { median } from '@/lib/calibration/maths/statistics';
import type { Database } from '@/lib/records/database';
import { openRecords } from '@/lib/records/postgres/open';

/** Prints a figure beside its target. A miss makes the command fail. */
export function target(what: string, value: number, least: number | null, most: number | null): void {
  const met = value >= (least ?? -Infinity) && value <= (most ?? Infinity);
  const wanted = least === null ? `at most ${most}` : most === null ? `at least ${least}` : `${least} to ${most}`;
  console.log(`${met ? 'met   ' : 'MISSED'} ${what}: ${Number(value.toPrecision(3))} (${wanted})`);
  if (!met) process.exitCode = 1;
}

export function table(rows: (string | number)[][]): void {
  const text = rows.map((row) =>
    row.map((cell) => String(typeof cell === 'number' ? Number(cell.toPrecision(3)) : cell)),
  );
  const widths = text[0].map((_, column) => Math.max(...text.map((row) => row[column].length)));
  for (const row of text)
    console.log(
      `       ${row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join('   ')}`,
    );
}

/** The median of several timings, after one to warm up. */
export async function timeMs(repeats: number, work: (repeat: number) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let repeat = 0; repeat <= repeats; repeat++) {
    const start = performance.now();
    await work(repeat);
    if (repeat > 0) times.push(performance.now() - start);
  }
  return median(times);
}

export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'plumbline-bench-'));
  try {
    await work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export const withScratchDatabase = (work: (database: Database) => Promise<void>): Promise<void> =>
  inScratchFolder(async (folder) => {
    const { database, close } = await openRecords(folder, undefined);
    await work(database).finally(close);
  });
