import { z } from 'zod';

// A backup is gzipped text: a line of JSON, and then for each table that it lists, Postgres's own COPY rows and an end line.

export const END_OF_TABLE = '\\.\n';

const identifier = z.string().regex(/^[a-z_][a-z0-9_]*$/);

export const backupHeaderSchema = z.object({
  format: z.literal('plumbline-backup-1'),
  softwareVersion: z.string(),
  migrations: z.array(z.string()).min(1),
  /** Each comes after the tables that it refers to. */
  tables: z.array(z.object({ name: identifier, columns: z.array(identifier).min(1) })),
});
export type BackupHeader = z.infer<typeof backupHeaderSchema>;

/** So that what is written does not depend on how a server is set up, and no time limit cuts it short. */
export const SESSION_SETTINGS = `SET TIME ZONE 'UTC'; SET DateStyle = ISO; SET extra_float_digits = 1;
  SET client_encoding = 'UTF8'; SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0`;

export const copyTarget = ({ name, columns }: BackupHeader['tables'][number]): string =>
  `"${name}" (${columns.map((column) => `"${column}"`).join()})`;
