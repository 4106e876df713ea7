import { z } from 'zod';
import { commit, type Database } from '../database';

// The recipe and lot that an operator has chosen. Each socket has a row, so that a rig's sockets can be grouped anew.

const NAME = 'choice';

const chosenSchema = z.object({ recipe: z.string(), lot: z.string() });
export type Chosen = z.infer<typeof chosenSchema>;

/** The sockets of one fixture. */
export interface ChoicePlace {
  station: string;
  sockets: string[];
  simulated: boolean;
}

const subjectsOf = ({ station, sockets }: ChoicePlace): string[] => sockets.map((socket) => `${station} ${socket}`);

/** Where no choice has been stored, it is that of the last run that was not a golden check. Null if there is none. */
export async function findChoice({ prisma }: Database, place: ChoicePlace): Promise<Chosen | null> {
  const { station, sockets, simulated } = place;
  const stored = await prisma.setting.findFirst({
    where: { name: NAME, subject: { in: subjectsOf(place) }, simulated },
    orderBy: { id: 'desc' },
  });
  if (stored) return chosenSchema.parse(stored.value);
  const last = await prisma.run.findFirst({
    where: { station, socket: { in: sockets }, golden: false },
    orderBy: [{ ordinal: 'desc' }, { touchedAt: 'desc' }],
    select: { lot: true, recipe: { select: { name: true } } },
  });
  return last && { recipe: last.recipe.name, lot: last.lot ?? '' };
}

export async function saveChoice(database: Database, place: ChoicePlace, value: Chosen): Promise<void> {
  const data = subjectsOf(place).map((subject) => ({ name: NAME, subject, simulated: place.simulated, value }));
  await commit(database, (transaction) => transaction.setting.createMany({ data }));
}
