import { z } from 'zod';
import { isPlumblineError } from '../core/errors';
import { findRoles } from './reading/columns';
import type { Table } from './reading/table';

export const previewSchema = z.object({
  columns: z.array(z.object({ name: z.string(), numeric: z.boolean(), examples: z.array(z.string()) })),
  /** The positions, from 1, of x, y and z; null if the file does not make them plain. */
  found: z.array(z.int()).nullable(),
  /** The same for a gyroscope. */
  gyro: z.array(z.int()).nullable(),
});
export type Preview = z.infer<typeof previewSchema>;

export function previewTable(table: Table): Preview {
  const columns = table.columns.map(({ name, numeric, examples }) => ({ name, numeric, examples }));
  try {
    const { xyz, gyro } = findRoles(table, {});
    return { columns, found: xyz.map((at) => at + 1), gyro: gyro && gyro.at.map((at) => at + 1) };
  } catch (error) {
    if (isPlumblineError(error)) return { columns, found: null, gyro: null };
    throw error;
  }
}
