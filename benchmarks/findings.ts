import { mean } from '@/lib/calibration/maths/statistics';
import type { Finding } from '@/lib/quality/findings/finding';
import { findingsOf } from '@/lib/quality/findings/findings';
import { alarmOf } from '@/lib/quality/fixtures/health';
import { lineOf } from '@/lib/quality/line';
import { grouped } from '@/lib/quality/summaries/facts';
import { openRecords } from '@/lib/records/postgres/open';
import { playHistory } from '@/lib/simulation/plant/history';
import type { Incident } from '@/lib/simulation/plant/plan';
import { inScratchFolder, table, target } from './report';

const HISTORIES = 50;
const DAYS = 10;
const DAY_MS = 86_400_000;

export const isFound = ({ factor, value, since }: Incident, findings: Finding[]): boolean =>
  findings.some(
    (one) =>
      one.factor === factor && one.value === value && Math.abs(Date.parse(one.since) - Date.parse(since)) <= DAY_MS,
  );

/** Each history goes into an empty database, as `demo --days` writes it, and is searched as the API searches it. */
export async function findings(): Promise<void> {
  const first = Number(process.env.PLUMBLINE_FIRST_SEED ?? 0);
  const outcomes: { factor: string; found: boolean }[] = [];
  const counts = { further: 0, steady: 0, alarmed: 0 };
  await inScratchFolder(async (folder) => {
    const server = await openRecords(folder, undefined);
    for (let seed = first; seed < first + 2 * HISTORIES; seed++) {
      const steady = seed % 2 === 1;
      await server.database.pool.query('CREATE DATABASE history');
      const { database, close } = await openRecords(folder, new URL('/history', server.url).href);
      const { incidents } = await playHistory(database, { days: DAYS, seed, steady });
      const { findings: all } = await findingsOf(database, {});
      const further = all.filter(
        (one) => !incidents.some(({ factor, value }) => one.factor === factor && one.value === value),
      );
      const missed = incidents.filter((one) => !isFound(one, all));
      outcomes.push(...incidents.map((one) => ({ factor: one.factor, found: !missed.includes(one) })));
      counts[steady ? 'steady' : 'further'] += Number(further.length > 0);
      if (steady) counts.alarmed += Number((await lineOf(database, {})).fixtures.some(alarmOf));
      for (const one of [
        ...missed.map((incident) => `missed ${JSON.stringify(incident)}`),
        ...further.map(({ message }) => message),
      ])
        console.log(`       seed ${seed}: ${one}`);
      await close();
      await server.database.pool.query('DROP DATABASE history WITH (FORCE)');
    }
    await server.close();
  });
  const share = (some: typeof outcomes): number => 100 * mean(some.map(({ found }) => Number(found)));
  table([
    ['Incident', '% found'],
    ...grouped(outcomes, ({ factor }) => factor).map((some) => [some[0].factor, share(some)]),
  ]);
  console.log(
    `       Histories with a finding beside their incidents: ${counts.further}. Steady ones with a fixture alarm: ${counts.alarmed}.`,
  );
  target('Incidents found, with the right factor and a start within a day, %', share(outcomes), 90, null);
  target(`Of ${HISTORIES} steady histories, those with any finding`, counts.steady, null, 5);
}
