import { stationZone } from '../../core/time-zone';
import type { Database } from '../database';
import { findSetting } from './settings';

/**
 * The plant's time zone, or until that is set, the station's own. A simulated account may choose a zone for simulated
 * data, and never changes what a real account sees.
 */
export async function findTimeZone(database: Database, simulated: boolean): Promise<string> {
  const { timeZone } = await findSetting(database, 'zone', '', simulated);
  return timeZone ?? (simulated ? findTimeZone(database, false) : stationZone());
}
