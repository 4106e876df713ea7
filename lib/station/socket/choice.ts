import { DEFAULT_RECIPE } from '../../recipes/built-in';
import { asOutage, type Database } from '../../records/database';
import { findChoice, saveChoice, type Chosen, type ChoicePlace } from '../../records/settings/choice';

/** The recipe and lot that the sockets of one fixture work under. A change counts once it is stored, so it outlives a restart. */
export class Choice {
  private changing: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly database: Database,
    private readonly place: ChoicePlace,
    public chosen: Chosen,
  ) {}

  /** `recipe` takes the place of the stored one. */
  static async load(database: Database, place: ChoicePlace, recipe?: string): Promise<Choice> {
    const choice = new Choice(
      database,
      place,
      (await findChoice(database, place)) ?? { recipe: DEFAULT_RECIPE, lot: '' },
    );
    await choice.change({ recipe });
    return choice;
  }

  /** Changes take turns, so that two screens cannot undo each other's. `check` may refuse what the choice would become. */
  change(wanted: Partial<Chosen>, check?: (next: Chosen) => Promise<void>): Promise<void> {
    const changed = this.changing.then(async () => {
      const { recipe = this.chosen.recipe, lot = this.chosen.lot } = wanted;
      await check?.({ recipe, lot });
      if (recipe !== this.chosen.recipe || lot !== this.chosen.lot)
        await saveChoice(this.database, this.place, { recipe, lot });
      this.chosen = { recipe, lot };
    });
    this.changing = changed.catch(() => undefined);
    return changed.catch((error: unknown) => Promise.reject(asOutage(error) ?? error));
  }

  /** The choice, once the changes that have been asked for are made. A scan must not overtake the lot that came before it. */
  async settled(): Promise<Chosen> {
    await this.changing;
    return this.chosen;
  }
}
