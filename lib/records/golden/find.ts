import type { Calibration } from '../../calibration/calibration';
import { fitSchema } from '../../calibration/fitting/fit';
import { phrase, sentences, type Phrase } from '../../core/phrase';
import type { Database, Transaction } from '../database';
import type { Disposition } from '../dispositions/disposition';

// Nothing here reads started_at or a station's clock. Order is (ordinal, touched_at), and age is by the database's now().

const SECONDS_PER_HOUR = 3600;
/** A time server may step the database's clock back by this much. A check from further ahead has no known age. */
const CLOCK_STEP_SECONDS = 60;

export interface GoldenReference {
  calibration: Calibration;
  toleranceMg: number;
}

/** The unit's first passing check, with this recipe, since it was last made golden. */
export async function findGoldenReference(
  { prisma }: Database,
  { id, toleranceMg }: Disposition,
  recipe: string,
): Promise<GoldenReference | null> {
  // A decision with no ordinal has only QA's clock to place it by, unless it is the first, which every check follows.
  const [first] = await prisma.$queryRaw<{ fit: unknown }[]>`
    SELECT fit FROM dispositions made
      JOIN runs ON name_key(serial) = name_key(made.subject) AND runs.simulated = made.simulated
      JOIN recipes ON recipes.id = recipe_id
    WHERE made.id = ${id} AND golden AND outcome = 'pass' AND recipes.name = ${recipe}
      AND coalesce(ordinal > after_ordinal, ordinal > 0 OR touched_at >= decided_at OR NOT EXISTS (
        SELECT FROM dispositions
        WHERE id < made.id AND state = 'golden' AND subject = made.subject AND simulated = made.simulated))
    ORDER BY ordinal, touched_at LIMIT 1`;
  return first?.fit && toleranceMg !== null
    ? { calibration: fitSchema.parse(first.fit).calibration, toleranceMg }
    : null;
}

/** How often a station must pass a golden check; null if it need not. Of its name's spellings, the strictest stands. */
export async function findGoldenRule(
  { prisma }: { prisma: Transaction },
  station: string,
  simulated: boolean,
): Promise<number | null> {
  const [{ hours }] = await prisma.$queryRaw<[{ hours: number | null }]>`
    SELECT min(every_hours) AS hours FROM (
      SELECT DISTINCT ON (station) every_hours FROM golden_rules
      WHERE name_key(station) = name_key(${station}) AND simulated = ${simulated} ORDER BY station, id DESC) latest`;
  return hours;
}

export interface GoldenGate {
  station: string;
  socket: string;
  simulated: boolean;
  /** Left out, a pass under any recipe serves. */
  recipe?: string;
  /** Left out, it is the one that the socket last used. */
  fixture?: string | null;
}

interface Check {
  ordinal: number;
  touchedAt: Date;
}

const isBefore = (one: Check, other: Check): boolean =>
  one.ordinal === other.ordinal ? one.touchedAt <= other.touchedAt : one.ordinal < other.ordinal;

async function lastFixture({ prisma }: Database, { station, socket, simulated }: GoldenGate): Promise<string | null> {
  const where = { station, socket, simulated, fixtureName: { not: null } };
  const last = await prisma.run.findFirst({ where, orderBy: { ordinal: 'desc' }, select: { fixtureName: true } });
  return last?.fixtureName ?? null;
}

/**
 * The failed checks on a fixture, and those at the socket that used none; latest first. Only the same unit under the same
 * recipe, or QA, answers one: any other check might be taking a knocked fixture as its reference. The release of
 * a named hold answers none, since the unit stays golden and keeps its reference.
 */
function findFailures(
  { prisma }: Database,
  { station, socket, simulated, fixture }: GoldenGate,
): Promise<(Check & { serial: string; recipe: string; answered: boolean })[]> {
  return prisma.$queryRaw`
    SELECT ordinal, touched_at AS "touchedAt", serial, recipes.name AS recipe,
      EXISTS (
        SELECT FROM runs again JOIN recipes same ON same.id = again.recipe_id
        WHERE name_key(again.serial) = name_key(failed.serial) AND again.simulated = failed.simulated
          AND again.golden AND again.outcome = 'pass' AND same.name = recipes.name
          AND (again.ordinal, again.touched_at) > (failed.ordinal, failed.touched_at)
          AND CASE WHEN failed.fixture_name IS NULL
            THEN name_key(again.station) = name_key(failed.station) AND name_key(again.socket) = name_key(failed.socket)
            ELSE name_key(again.fixture_name) = name_key(failed.fixture_name) END
      ) OR EXISTS (
        SELECT FROM dispositions
        WHERE scope = 'unit' AND name_key(subject) = name_key(failed.serial) AND simulated = failed.simulated
          AND (state = 'scrapped' OR (supersedes AND state <> 'hold'))
          AND coalesce(after_ordinal >= failed.ordinal, failed.ordinal = 0 AND decided_at > failed.touched_at)
      ) AS answered
    FROM runs failed JOIN recipes ON recipes.id = recipe_id
    WHERE golden AND outcome = 'fail' AND failed.simulated = ${simulated}
      AND CASE WHEN fixture_name IS NULL
        THEN name_key(station) = name_key(${station}) AND name_key(socket) = name_key(${socket})
        ELSE name_key(fixture_name) = name_key(${fixture}) END
    ORDER BY ordinal DESC, touched_at DESC`;
}

async function findLastPass(
  { prisma }: Database,
  { station, socket, simulated, fixture, recipe }: GoldenGate,
): Promise<(Check & { ageSeconds: number }) | undefined> {
  const [last] = await prisma.$queryRaw<(Check & { ageSeconds: number })[]>`
    SELECT ordinal, touched_at AS "touchedAt", date_part('epoch', now() - touched_at) AS "ageSeconds"
    FROM runs JOIN recipes ON recipes.id = recipe_id
    WHERE golden AND outcome = 'pass' AND station = ${station} AND socket = ${socket} AND runs.simulated = ${simulated}
      AND recipes.name = coalesce(${recipe ?? null}, recipes.name)
      AND (fixture_name IS NULL OR fixture_name = ${fixture})
    ORDER BY ordinal DESC, touched_at DESC LIMIT 1`;
  return last;
}

function unanswered(failures: Awaited<ReturnType<typeof findFailures>>): Phrase | null {
  const failure = failures.find(({ answered }) => !answered);
  if (!failure) return null;
  const { serial, recipe } = failure;
  return sentences(phrase('scan.socketFailedLast'), phrase('scan.mustPassUnder', { serial, recipe }));
}

/** The failed check that stops a socket, even in the middle of a run; null if there is none. */
export async function goldenFailure(database: Database, gate: GoldenGate): Promise<Phrase | null> {
  if ((await findGoldenRule(database, gate.station, gate.simulated)) === null) return null;
  return unanswered(await findFailures(database, gate));
}

/** Why a socket may not run production units now; null if it may. */
export async function goldenObstacle(database: Database, given: GoldenGate): Promise<Phrase | null> {
  const everyHours = await findGoldenRule(database, given.station, given.simulated);
  if (everyHours === null) return null;
  const gate = { ...given, fixture: given.fixture === undefined ? await lastFixture(database, given) : given.fixture };
  const failures = await findFailures(database, gate);
  const failed = unanswered(failures);
  if (failed) return failed;
  const pass = await findLastPass(database, gate);
  if (!pass || failures.some((failure) => isBefore(pass, failure))) {
    return gate.recipe === undefined
      ? phrase('scan.socketMustPass')
      : phrase('scan.socketMustPassGolden', { recipe: gate.recipe });
  }
  const fresh = pass.ageSeconds > -CLOCK_STEP_SECONDS && pass.ageSeconds <= everyHours * SECONDS_PER_HOUR;
  return fresh ? null : phrase('scan.socketGoldenCheck', { n: everyHours });
}
