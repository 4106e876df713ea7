import { rigParts } from '@/hardware/bus-scan';
import { realClock } from '../../core/clock';
import type { AnyRecipe } from '../../recipes/recipe';
import type { SocketParts } from './parts';
import { unitParts } from './suited';

/** A recipe may get a new version while it is chosen. */
const RECIPE_KEPT_MS = 10_000;
/** A glitch as a neighbour is pulled out must not wipe a verdict. In the time of more looks than this, a unit can be swapped. */
const MOST_BLIND_LOOKS = 3;

/** One address of each of the unit's own parts on the bus, so that a unit with one dead part is still seen. */
function addressesOf({ settings }: SocketParts, recipe: AnyRecipe): number[] {
  if (recipe.kind === 'angle') return [];
  const taken = rigParts(settings).map(([address]) => address);
  const own = unitParts(recipe).filter(([address]) => !taken.includes(address));
  return own.filter(([, title], i) => title !== own[i - 1]?.[1]).map(([address]) => address);
}

/** Tells whether a socket holds a unit, by whether a part of the unit acknowledges its address. No byte is sent to it. */
export class Presence {
  /** Null where the rig cannot tell: the unit has no part on the bus, or the adapter is away. */
  present: boolean | null = null;
  /** The unit that is there has not been scanned since it was seated. */
  isNew = false;
  private lastKnown: boolean | null = null;
  private blindLooks = 0;
  private sought: { recipe: string; addresses: number[]; atMs: number } | null = null;

  constructor(
    private readonly parts: SocketParts,
    private readonly findRecipe: (name: string) => Promise<AnyRecipe>,
  ) {}

  async probe(recipe: string): Promise<boolean | null> {
    const present = await this.ask(recipe);
    this.blindLooks = present === null ? this.blindLooks + 1 : 0;
    if (this.blindLooks > MOST_BLIND_LOOKS) this.lastKnown = null;
    return present;
  }

  private async ask(recipe: string): Promise<boolean | null> {
    const { connection } = this.parts;
    if (!connection) return null;
    try {
      const addresses = await this.addressesFor(recipe);
      for (const address of addresses) if (await connection.probe(address)) return true;
      return addresses.length > 0 ? false : null;
    } catch {
      // The next scan tells what is wrong with the adapter or the database.
      return null;
    }
  }

  /** Takes what a probe found, and says whether a unit has just been seated. */
  note(present: boolean | null): boolean {
    const seated = present === true && this.lastKnown !== true;
    this.isNew = seated || (this.isNew && present !== false);
    this.present = present;
    this.lastKnown = present ?? this.lastKnown;
    return seated;
  }

  /** The socket's unit has been scanned, whether or not it had been seen. */
  claim(): void {
    if (this.present === false) this.present = true;
    this.lastKnown = true;
    this.isNew = false;
  }

  private async addressesFor(recipe: string): Promise<number[]> {
    const kept = this.sought?.recipe === recipe ? this.sought : null;
    if (kept && realClock.now() - kept.atMs < RECIPE_KEPT_MS) return kept.addresses;
    const addresses = await this.findRecipe(recipe).then(
      (found) => addressesOf(this.parts, found),
      (error: unknown) => kept?.addresses ?? Promise.reject(error),
    );
    this.sought = { recipe, addresses, atMs: realClock.now() };
    return addresses;
  }
}
