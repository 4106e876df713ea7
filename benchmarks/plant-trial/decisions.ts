import type { Decision } from './steps';

interface Entry {
  kind: 'hold' | 'scrap';
  scope: 'unit' | 'lot';
  subject: string;
  /** The holds of one bulk hold have the same reason. */
  reason: string;
  /** The units that have been released from it. */
  freed: Set<string>;
}

/** What QA has decided, by the rules in docs/qa.md. It shares no code with the station. */
export class Decisions {
  /** Each serial's lots. */
  readonly lots = new Map<string, Set<string>>();
  /** Each as `<fixture> <recipe>`. */
  readonly stoppedFixtures = new Set<string>();
  private entries: Entry[] = [];

  constructor(private readonly serials: string[]) {}

  stateOf(serial: string): 'scrapped' | 'hold' | null {
    const reaching = this.reaching(serial);
    return reaching.some(({ kind }) => kind === 'scrap') ? 'scrapped' : reaching.length > 0 ? 'hold' : null;
  }

  /** Why a run may not write, lock or pass now; null if it may. */
  against({ serial, fixture, recipe }: { serial: string; fixture: string | null; recipe: string }): string | null {
    return this.stateOf(serial) ?? (this.stoppedFixtures.has(`${fixture} ${recipe}`) ? 'stopped fixture' : null);
  }

  /** The hold that a release would name, if there is one. */
  holdToRelease(decision: Decision): Entry | undefined {
    const holds = this.entries.filter(({ kind }) => kind === 'hold');
    if (!('scope' in decision)) return holds.find(({ reason }) => reason.startsWith('finding'));
    const { scope, subject } = decision;
    return scope === 'unit'
      ? this.reaching(subject).find((entry) => holds.includes(entry))
      : holds.find((entry) => entry.scope === scope && entry.subject === subject);
  }

  take(decision: Decision, reason: string): void {
    const named = this.holdToRelease(decision);
    if (!('scope' in decision)) return this.takeBulk(decision.do, reason, named);
    const { scope, subject } = decision;
    if (decision.do === 'hold' || decision.do === 'scrap')
      this.entries.push({ kind: decision.do, scope, subject, reason, freed: new Set() });
    else if (scope === 'lot') {
      const ends = (entry: Entry): boolean =>
        decision.do === 'release' ? entry.scope === 'lot' && entry.subject === subject : entry === named;
      this.entries = this.entries.filter((entry) => !ends(entry));
    } else for (const entry of decision.do === 'release' ? this.entries : [named]) entry?.freed.add(subject);
  }

  private takeBulk(action: Decision['do'], reason: string, named: Entry | undefined): void {
    for (const serial of this.serials) {
      const reaching = this.reaching(serial);
      if (action === 'hold all') {
        if (!reaching.some(({ kind, scope }) => kind === 'scrap' && scope === 'unit'))
          this.entries.push({ kind: 'hold', scope: 'unit', subject: serial, reason, freed: new Set() });
      } else if (this.stateOf(serial) === 'hold') {
        for (const entry of reaching)
          if (action === 'release all' || entry.reason === named?.reason) entry.freed.add(serial);
      }
    }
  }

  private reaching(serial: string): Entry[] {
    return this.entries.filter(
      ({ scope, subject, freed }) =>
        !freed.has(serial) && (scope === 'unit' ? subject === serial : this.lots.get(serial)?.has(subject)),
    );
  }
}
