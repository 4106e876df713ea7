import { isPlumblineError } from '../../core/errors';
import { phrase, type Phrase } from '../../core/phrase';
import { phraseOf, SpokenError } from '../../core/spoken';
import { log } from '../../log';
import type { AnyRecipe } from '../../recipes/recipe';
import { asOutage } from '../../records/database';
import type { Actor } from '../../roles/roles';
import type { SocketParts } from '../socket/parts';

export const MOMENTS = ['scan', 'write', 'lock', 'verdict'] as const;
export type Moment = (typeof MOMENTS)[number];

/** The run that will really go on. For a parked run these are its own recipe, lot and survey, whatever is chosen now. */
export interface Candidate {
  serial: string;
  simulated: boolean;
  golden: boolean;
  recipe: AnyRecipe;
  lot: string | null;
  fixtureName: string | null;
  /** The survey whose angles the run uses. Null if it uses the drawing's. */
  fixtureId: number | null;
  resumed: boolean;
  scannedBy: Actor;
}

export interface Gate {
  /** What the record calls it. */
  name: string;
  at: readonly Moment[];
  /** Throws to refuse. */
  check(run: Candidate, parts: SocketParts): void | Promise<void>;
}

/** A gate throws this for a run that can never go on, so that the run is ended and not left parked. */
export class FinalObstacle extends SpokenError {
  constructor(reason: Phrase) {
    super('conflict', reason);
  }
}

/** Which gate refused a run, when, and why. */
export class Refusal extends SpokenError {
  readonly final: boolean;

  constructor(
    readonly gate: string,
    readonly moment: Moment,
    cause: unknown,
  ) {
    const known = isPlumblineError(cause);
    const reason = known ? phraseOf(cause) : phrase('run.stationMetFault', { why: phraseOf(cause) });
    super(known ? cause.code : 'internal', reason, { cause });
    this.final = cause instanceof FinalObstacle;
  }
}

/** Throws the refusal of the first gate that is closed. A gate that cannot tell is closed. An outage is thrown as it is. */
export async function askGates(gates: Gate[], moment: Moment, run: Candidate, parts: SocketParts): Promise<void> {
  for (const gate of gates.filter(({ at }) => at.includes(moment))) {
    try {
      await gate.check(run, parts);
    } catch (error) {
      if (asOutage(error)) throw error;
      if (!isPlumblineError(error)) log.error({ err: error, gate: gate.name }, 'fault in a gate');
      throw new Refusal(gate.name, moment, error);
    }
  }
}
