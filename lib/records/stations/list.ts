import type { Actor } from '../../roles/roles';
import type { Database } from '../database';
import { select } from '../query';
import { REPORT_EVERY_MS } from './report';
import { stationStateSchema, type StationState } from './state';

const SILENT_AFTER_MS = 5 * REPORT_EVERY_MS;

export function listStations(database: Database, reader: Actor): Promise<StationState[]> {
  const count = (outcome: string): string => `'${outcome}', count(*) FILTER (WHERE outcome = '${outcome}')`;
  return select(
    database,
    stationStateSchema,
    `SELECT name, simulated, software_version AS "softwareVersion", sockets,
       to_char(seen_at, 'YYYY-MM-DD"T"HH24:MI:SS"Z"') AS "seenAt",
       CASE WHEN NOT running THEN 'stopped'
         WHEN seen_at < now() - interval '${SILENT_AFTER_MS} ms' THEN 'silent' ELSE 'running' END AS state,
       (SELECT json_build_object(${['pass', 'fail', 'error'].map(count).join()}) FROM runs
         WHERE station = stations.name AND runs.simulated = stations.simulated AND NOT golden
           AND started_at > now() - interval '8 hours') AS recent
     FROM stations WHERE simulated OR ${!reader.simulated} ORDER BY simulated, name`,
  );
}
