import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '@/lib/installation';

// A trial that finds nothing proves nothing. Each of these takes one safeguard out of a copy of the code, and the trial must notice.

type Edit = [file: string, from: string, to: string];

const RUN = 'lib/station/run';
const ADMIT = 'lib/station/socket/admit.ts';

export const UNMENDED: Record<string, Edit[]> = {
  'The store is read before the unit is pinned down': [
    [`${RUN}/self-test.ts`, 'await sensor.requireUndisturbed();', ''],
    [`${RUN}/identify.ts`, 'await requireSameUnit(context);', ''],
    [`${RUN}/identify.ts`, '() => recognise(context)', '() => early'],
    [`${RUN}/identify.ts`, 'const selfTested =', 'const early = await recognise(context), selfTested ='],
  ],
  'A second try at an intent asks no gate': [
    [
      `${RUN}/journal.ts`,
      'await persist(this.dialogue, async () => {',
      'let tries = 0; await persist(this.dialogue, async () => { tries++;',
    ],
    [`${RUN}/journal.ts`, 'await thenAsk?.();', 'if (tries === 1) await thenAsk?.();'],
  ],
  'A parked run is judged by the chosen recipe': [
    [
      ADMIT,
      '...heading, recipe, resumed',
      "...heading, recipe: (await findRecipe(database, setup.recipe, 'all')).definition, resumed",
    ],
  ],
  "An angle sensor's chip is not bound": [['hardware/stores/mtp/mlx90381.ts', 'async chipId()', 'async unused()']],
  'Gates stand before settling': [[ADMIT, "waiting?.status !== 'unsettled' &&", '']],
  'No gate is asked before the verdict': [
    [`${RUN}/ending.ts`, 'isPass(found) ? await refusalAtVerdict() : null', 'null'],
  ],
  "A hold outranks a lot's scrap": [
    [
      'prisma/migrations/0009_holds/migration.sql',
      'own_scraps || lot_scraps || all_holds',
      'own_scraps || all_holds || lot_scraps',
    ],
  ],
  'A second hold is dropped': [
    [
      'lib/records/dispositions/bulk.ts',
      'units.filter(takesHold)',
      "units.filter((unit) => takesHold(unit) && stateOf(unit) !== 'hold')",
    ],
  ],
  'The server has no deadlines': [['lib/records/postgres/connect.ts', '? serverDeadlines(queryDeadlineMs)', '? {}']],
};

/** The text of each file that the edits touch, by its path. It throws if the code has changed so that one no longer applies. */
export function editedFiles(edits: Edit[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const [name, from, to] of edits) {
    const file = path.join(ROOT, name);
    const text = files.get(file) ?? fs.readFileSync(file, 'utf8');
    if (text.split(from).length !== 2) throw new Error(`${name} does not have "${from}" exactly once.`);
    files.set(file, text.replace(from, to));
  }
  return files;
}
