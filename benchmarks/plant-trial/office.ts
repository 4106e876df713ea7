import { recipeSchema } from '@/lib/recipes/problems';
import { canLock, type AnyRecipe } from '@/lib/recipes/recipe';
import type { Database } from '@/lib/records/database';
import { countUnits, decideUnits } from '@/lib/records/dispositions/bulk';
import { saveDisposition } from '@/lib/records/dispositions/save';
import { saveRecipe } from '@/lib/records/recipes/save';
import { saveSetting } from '@/lib/records/settings/settings';
import type { Actor } from '@/lib/roles/roles';
import { raiseAlarm } from './alarm';
import { Decisions } from './decisions';
import type { RunRow } from './model';
import { LOTS, type Decision, type LockPolicy, type RecipeName } from './steps';

const QA: Actor = { name: 'QA', simulated: false };
const ENGINEER: Actor = { name: 'Engineer', simulated: false };

/** QA and the engineer. Their own link to the database never fails. What they decide goes to the records and to the model. */
export class Office {
  readonly decisions: Decisions;
  private decided = 0;
  private readonly alarms = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly serials: string[],
    /** Gives a short name of the history the form that it has in the records. */
    private readonly named: (name: string) => string,
  ) {
    this.decisions = new Decisions(serials);
  }

  async saveRecipe(base: AnyRecipe, name: RecipeName, lockPolicy: LockPolicy, prefix: string = ''): Promise<void> {
    const recipe = {
      ...base,
      name: this.named(name),
      serial: { ...base.serial, prefix },
      ...(canLock(base) && { lockPolicy }),
      ...(name === 'other' && 'thermal' in base && { thermal: null }),
    };
    await saveRecipe(this.database, ENGINEER, recipeSchema.parse(recipe));
  }

  async decide(given: Decision): Promise<void> {
    const decision = 'scope' in given ? { ...given, subject: this.named(given.subject) } : given;
    const reason = `${decision.do === 'hold all' ? 'finding' : 'decision'} ${this.named(`${++this.decided}`)}`;
    const namesHold = decision.do === 'release oldest hold' || decision.do === 'release first finding';
    const holds = namesHold ? await this.idsOf(this.decisions.holdToRelease(decision)) : undefined;
    if (holds?.length === 0) return;
    const state = decision.do.startsWith('hold') ? 'hold' : 'released';
    if ('scope' in decision) {
      const { scope, subject } = decision;
      const common = { scope, subject, reason, holds, simulated: true, toleranceMg: null };
      await saveDisposition(this.database, QA, { ...common, state: decision.do === 'scrap' ? 'scrapped' : state });
    } else {
      const bulk = { filter: { serial: this.serials, source: 'simulated' }, state, holds } as const;
      const { units } = await countUnits(this.database, QA, bulk);
      await decideUnits(this.database, QA, { ...bulk, units, reason });
    }
    this.decisions.take(decision, reason);
  }

  /** The alarm is raised under one recipe. Whether it stops the line is a setting of the whole fixture. */
  async stopFixture(fixture: string, recipe: string, stops: boolean): Promise<void> {
    const alarm = `${fixture} ${recipe}`;
    if (stops && !this.alarms.has(alarm)) await raiseAlarm(this.database, fixture, recipe);
    if (stops) this.alarms.add(alarm);
    await saveSetting(
      this.database,
      QA,
      { name: 'alarm', subject: fixture, simulated: true, value: { stops } },
      'Alarm',
    );
    for (const one of this.alarms)
      if (one.startsWith(`${fixture} `)) this.decisions.stoppedFixtures[stops ? 'add' : 'delete'](one);
  }

  async readRuns(): Promise<RunRow[]> {
    const { rows } = await this.database.pool.query<RunRow>({
      name: 'runs of a history',
      text: `SELECT runs.id, serial, lot, fixture_name AS fixture, name AS recipe, status, outcome, memory, encode(block, 'hex') AS block
        FROM runs JOIN recipes ON recipes.id = recipe_id WHERE serial = ANY ($1) ORDER BY ordinal`,
      // A lot's barcode that no station has met yet can be scanned as a serial too.
      values: [[...this.serials, ...LOTS.map(this.named)]],
    });
    return rows;
  }

  /** Where what the pages, exports and certificates say of a unit is not what was decided. */
  async misstated(): Promise<string[]> {
    const { rows } = await this.database.pool.query<{ serial: string; state: string | null }>(
      `SELECT serial, nullif((standing_of(serial, NULL, true)).state, 'released') AS state FROM unnest($1::text[]) serial`,
      [this.serials],
    );
    return rows.flatMap(({ serial, state }) => {
      const decided = this.decisions.stateOf(serial);
      return state === decided
        ? []
        : `The records say ${state ?? 'free'} of ${serial}, and the decisions ${decided ?? 'free'}.`;
    });
  }

  private async idsOf(hold: { subject: string; reason: string } | undefined): Promise<number[]> {
    if (!hold) return [];
    const { subject, reason } = hold;
    const { rows } = await this.database.pool.query<{ id: number }>(
      'SELECT id FROM dispositions WHERE name_key(subject) = name_key($1) AND reason = $2',
      [subject, reason],
    );
    return rows.map(({ id }) => id);
  }
}
