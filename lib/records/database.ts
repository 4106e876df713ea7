import type { Pool } from 'pg';
import { isPlumblineError, messageOf, type PlumblineError } from '../core/errors';
import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { Prisma, PrismaClient } from './generated/client';

/** Prisma for records, and its pool for the SQL of reports. */
export interface Database {
  prisma: PrismaClient;
  pool: Pool;
  /** For exports, which hold a connection for minutes. */
  streams: Pool;
  close(): Promise<void>;
}
export type Transaction = Prisma.TransactionClient;

/** A transaction that is on disk when it returns, however the server is tuned. */
export function commit<T>({ prisma }: Database, change: (transaction: Transaction) => Promise<T>): Promise<T> {
  return prisma.$transaction(async (transaction) => {
    await transaction.$queryRaw`
      SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;
    return change(transaction);
  });
}

/** Makes others who name the same thing wait until this transaction ends. */
export async function takeTurn(transaction: Transaction, thing: string): Promise<void> {
  await transaction.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${thing}, 0))`;
}

/** The system's codes, then Postgres's, then Prisma's. Deadlines that pass and deadlocks are here, since a new try may succeed. */
const OUTAGE_CODES = [
  /^E(?!RR_)[A-Z_]+$|^ERR_(SOCKET|STREAM|SSL|TLS)_/,
  /^(08...|53...|57...|58...|25006|25P0[34]|28...|3D000|40001|40P01|55P03)$/,
  /^(P10\d\d|P2024|P2028|P2034|P2037)$/,
  /^(ConnectionClosed|SocketTimeout|DatabaseNotReachable|TlsConnectionError|TooManyConnections)$/,
];
const OUTAGE_WORDS =
  /connection (terminated|error|timeout)|timeout (exceeded|expired)|read timeout|reach database|not queryable/i;

function codesOf(error: unknown): string[] {
  if (typeof error !== 'object' || error === null) return [];
  const { code, originalCode, kind, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  const own = [code, originalCode, kind].filter((value) => typeof value === 'string');
  return [...own, ...[cause, meta, driverAdapterError].flatMap(codesOf)];
}

/** The `database` error for a server that is away, stuck, full or read-only, which waiting may mend; null for anything else. */
export function asOutage(error: unknown): PlumblineError | null {
  if (isPlumblineError(error)) return error.code === 'database' ? error : null;
  const message = messageOf(error);
  const codes = codesOf(error).filter((code) => OUTAGE_CODES.some((pattern) => pattern.test(code)));
  if (codes.length === 0 && !OUTAGE_WORDS.test(message)) return null;
  const reason = message.trim().split('\n').at(-1)?.replace(/\.$/, '') ?? '';
  const detail = /invocation/.test(reason) || reason === '' ? codes[0] : reason;
  return new SpokenError('database', phrase('error.databaseCannotReached', { detail }), { cause: error });
}
