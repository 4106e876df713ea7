import type { Database } from '../database';
import { storableJson } from '../storable';
import type { StationState } from './state';

export const REPORT_EVERY_MS = 3000;

export type Report = Pick<StationState, 'name' | 'simulated' | 'softwareVersion' | 'sockets'> & { running: boolean };

/** Stamped by the database's clock, so that stations need not agree on the time. */
export async function reportStation({ pool }: Database, report: Report): Promise<void> {
  const { name, simulated, softwareVersion, sockets, running } = report;
  await pool.query(
    `INSERT INTO stations (name, simulated, software_version, sockets, running, seen_at) VALUES ($1, $2, $3, $4, $5, now())
     ON CONFLICT (name) DO UPDATE SET simulated = $2, software_version = $3, sockets = $4, running = $5, seen_at = now()`,
    [name, simulated, softwareVersion, storableJson(sockets), running],
  );
}
