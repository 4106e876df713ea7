import type { Calibration } from '../../calibration/calibration';
import { fitSchema } from '../../calibration/fit';
import { say } from '../../language/say';
import type { Database } from '../database';
import type { Disposition } from '../dispositions/disposition';

const MS_PER_HOUR = 3_600_000;

export interface GoldenReference {
  calibration: Calibration;
  toleranceMg: number;
}

/** The unit's first passing check, with this recipe, since it was last made golden. */
export async function findGoldenReference(
  { prisma }: Database,
  { subject: serial, simulated, decidedAt, toleranceMg }: Disposition,
  recipe: string,
): Promise<GoldenReference | null> {
  const first = await prisma.run.findFirst({
    where: {
      serial,
      simulated,
      golden: true,
      outcome: 'pass',
      recipe: { name: recipe },
      startedAt: { gte: decidedAt },
    },
    orderBy: { startedAt: 'asc' },
    select: { fit: true },
  });
  return first?.fit && toleranceMg !== null
    ? { calibration: fitSchema.parse(first.fit).calibration, toleranceMg }
    : null;
}

/** How often a station must pass a golden check; null if it need not. */
export async function findGoldenRule(
  { prisma }: Database,
  station: string,
  simulated: boolean,
): Promise<number | null> {
  return (
    (await prisma.goldenRule.findFirst({ where: { station, simulated }, orderBy: { id: 'desc' } }))?.everyHours ?? null
  );
}

/** Why a socket may not run production units now; null if it may. */
export async function goldenObstacle(
  database: Database,
  place: { station: string; socket: string; simulated: boolean },
  now: Date,
): Promise<string | null> {
  const everyHours = await findGoldenRule(database, place.station, place.simulated);
  if (everyHours === null) return null;
  const last = await database.prisma.run.findFirst({
    where: { ...place, golden: true, outcome: { in: ['pass', 'fail'] } },
    orderBy: { startedAt: 'desc' },
    select: { outcome: true, startedAt: true },
  });
  if (!last) return say('This socket must pass a golden check before its first unit.');
  if (last.outcome === 'fail') return say('This socket failed its last golden check.');
  const overdue = now.getTime() - last.startedAt.getTime() > everyHours * MS_PER_HOUR;
  return overdue ? say("This socket's golden check is overdue: one is due every {n} h.", { n: everyHours }) : null;
}
