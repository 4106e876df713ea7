import { VirtualClock } from '@/lib/core/clock';
import { alarmOf, fixtureHealth, type FixtureHealth } from '@/lib/quality/fixtures/health';
import { settled } from '@/lib/quality/line';
import { talliesOf } from '@/lib/quality/summaries/tallies';
import type { Database } from '@/lib/records/database';
import { playSurvey, playUnit } from '@/lib/simulation/play';
import { openSimulatedStation, type SimulatedStation } from '@/lib/simulation/station';
import { target, withScratchDatabase } from './report';

const DAY_UNITS = 500;

export async function healthAt(database: Database, { rig }: SimulatedStation): Promise<FixtureHealth[]> {
  const selection = await settled(database, { station: rig.station });
  return fixtureHealth(database, selection, await talliesOf(database, selection, 0));
}

/** Runs units, of which every tenth is bad, until the fixture's first alarm. */
export async function untilAlarm(
  database: Database,
  station: SimulatedStation,
  units: number,
  seed: string,
): Promise<{ count: number; pose: string } | null> {
  for (let count = 1; count <= units; count++) {
    const unit = { seed: `${seed} ${count}`, defect: count % 10 === 0 ? ('gain' as const) : undefined };
    await playUnit(station, `${station.rig.station}-${seed.slice(0, 3)}${count}`, unit);
    const pose = alarmOf((await healthAt(database, station))[0]);
    if (pose) return { count, pose };
  }
  return null;
}

/** A fixture that does not move must raise no alarm in a whole day. */
export const steady = (): Promise<void> =>
  withScratchDatabase(async (database) => {
    const station = await openSimulatedStation(database, {
      name: 'steady',
      clock: new VirtualClock(),
      seed: 1,
      jigSeed: 1,
    });
    await playSurvey(station);
    const alarm = await untilAlarm(database, station, DAY_UNITS, 'steady').finally(() => station.close());
    target(`Alarms in a steady day of ${DAY_UNITS} units`, Number(alarm !== null), null, 0);
  });
