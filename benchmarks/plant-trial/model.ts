import type { Activity, SocketView } from '@/lib/station/socket/view';
import type { Decisions } from './decisions';
import type { PhysicalUnit } from './units';

/** A run as the database has it, read with plain SQL. */
export interface RunRow {
  id: string;
  serial: string;
  lot: string | null;
  fixture: string | null;
  recipe: string;
  status: string;
  outcome: string | null;
  memory: string;
  block: string | null;
}

interface Change {
  unit: PhysicalUnit;
  change: 'write' | 'lock';
  /** What the unit's socket was showing. */
  view: SocketView | null;
}

/** The step in which something is learnt of a unit, or null. A later one of the same name takes its place. */
function stepOf({ prompt, round }: Activity): string | null {
  if (prompt.kind === 'pose') return `pose ${round} ${prompt.label}`;
  if (prompt.kind === 'turn') return 'pose turn';
  return prompt.kind === 'working' && prompt.text === 'Checking the unit' ? 'identify' : null;
}

/**
 * Knows what no station can: which unit lay where, and what was done to it. It holds the records and the screens to that, and
 * to QA's decisions. People act only while every socket waits, so a station has always had the chance to ask after a decision.
 */
export class Model {
  readonly violations: string[] = [];
  runs: RunRow[] = [];
  /** For each run, the unit that was there at each step. */
  private readonly present = new Map<string, Map<string, PhysicalUnit>>();
  private readonly lastActivity = new Map<string, Activity | null>();
  private readonly changes: Change[] = [];
  private readonly shown = new Map<string, SocketView>();
  /** The serial that a station could know each unit by, before the present step. */
  private known = new Map<PhysicalUnit, string>();

  constructor(
    private readonly units: PhysicalUnit[],
    private readonly decisions: Decisions,
    private readonly hasId: boolean,
  ) {}

  seeView(socket: string, view: SocketView, unit: PhysicalUnit | undefined): void {
    const { activity, result } = view;
    const last = this.lastActivity.get(socket);
    this.lastActivity.set(socket, activity);
    if (last?.prompt === activity?.prompt) return;
    // A unit is identified as the step begins, and measured as a pose ends.
    if (activity && stepOf(activity) === 'identify' && last?.prompt.kind !== 'waiting') this.wasPresent(activity, unit);
    if (last && activity && stepOf(last)?.startsWith('pose')) this.wasPresent(last, unit);
    if (!activity && result?.kind === 'run' && result.outcome === 'pass') this.shown.set(result.runId, view);
  }

  seeChange(change: Change): void {
    this.changes.push(change);
  }

  /** The unit that gave a run its first pose. */
  unitOf(run: RunRow): PhysicalUnit | undefined {
    return [...(this.present.get(run.id) ?? [])].find(([step]) => step.startsWith('pose'))?.[1];
  }

  /** After each step. A commit that was held up on the link was `askedEarlier`, so later decisions do not count against it. */
  check(runs: RunRow[], askedEarlier: boolean = false): void {
    const { decisions } = this;
    for (const { serial, lot } of runs)
      if (lot) decisions.lots.set(serial, (decisions.lots.get(serial) ?? new Set()).add(lot));
    for (const change of this.changes.splice(0)) this.checkChange(change, runs);
    const hadPassed = new Set(this.runs.filter(({ outcome }) => outcome === 'pass').map(({ id }) => id));
    for (const run of runs) if (run.outcome === 'pass' && !hadPassed.has(run.id)) this.checkPass(run, askedEarlier);
    for (const [runId, { result }] of this.shown) {
      const run = runs.find(({ id }) => id === runId);
      const against = run && result?.kind === 'run' && !result.withheld && decisions.against(run);
      if (run?.outcome !== 'pass') this.violations.push('A PASS was shown without its record.');
      else if (against)
        this.violations.push(`A plain PASS was shown for ${run.serial} against a decision: ${against}.`);
    }
    this.shown.clear();
    this.runs = runs;
    this.known = new Map(runs.flatMap((run) => this.claimsOf(run).map((unit) => [unit, run.serial])));
  }

  /** Once the faults have stopped, and each unsettled unit has been scanned again. */
  checkEnd(): void {
    const { runs, violations } = this;
    for (const run of runs) {
      if (run.status === 'active' || run.status === 'unsettled')
        violations.push(`The run of ${run.serial} is left ${run.status}.`);
      const unit = this.unitOf(run);
      if (run.memory === 'locked' && !(unit?.locked && unit.holds(run.block)))
        violations.push(`The record of ${run.serial} says locked, but its unit is not locked with that block.`);
    }
    for (const unit of this.units)
      if (runs.filter((run) => run.memory === 'locked' && this.unitOf(run) === unit).length > 1)
        violations.push(`The unit ${unit.serial} is on record as locked under two serials.`);
    for (const unit of this.units.filter(({ locked }) => locked))
      if (!runs.some((run) => run.outcome === 'pass' && run.memory === 'locked' && this.unitOf(run) === unit))
        violations.push(`The unit ${unit.serial} is locked, and has no passing record.`);
  }

  private wasPresent(activity: Activity, unit: PhysicalUnit | undefined): void {
    const steps = this.present.get(activity.id) ?? new Map<string, PhysicalUnit>();
    if (unit) this.present.set(activity.id, steps.set(stepOf(activity) ?? '', unit));
  }

  private measuredOnly(runId: string, unit: PhysicalUnit | undefined): boolean {
    return [...(this.present.get(runId)?.values() ?? [])].every((one) => one === unit);
  }

  private checkChange({ unit, change, view }: Change, runs: RunRow[]): void {
    const run = runs.find(({ id }) => id === view?.activity?.id);
    const what = `The unit ${unit.serial} took a ${change}`;
    if (!run) return void this.violations.push(`${what} with no record.`);
    const against = this.decisions.against(run);
    const known = this.known.get(unit) ?? run.serial;
    if (against) this.violations.push(`${what} as ${run.serial} against a decision: ${against}.`);
    if (known !== run.serial) this.violations.push(`${what} as ${run.serial}, though it was known as ${known}.`);
    if (change === 'lock' && !this.measuredOnly(run.id, unit))
      this.violations.push(`${what} as ${run.serial}, though another unit took part in that run.`);
  }

  private checkPass(run: RunRow, askedEarlier: boolean): void {
    const unit = this.unitOf(run);
    // A lock was held to the decisions as it was made, and nothing can undo it.
    const against = run.memory !== 'locked' && !askedEarlier && this.decisions.against(run);
    const known = (unit && this.known.get(unit)) ?? run.serial;
    if (against) this.violations.push(`${run.serial} passed against a decision: ${against}.`);
    if (!unit || !this.measuredOnly(run.id, unit))
      this.violations.push(`${run.serial} passed on the measurements of two units.`);
    if (known !== run.serial && (this.hasId || unit?.holds(run.block)))
      this.violations.push(`One chip passed as ${run.serial}, though it was known as ${known}.`);
  }

  /** The units that a station could tie to this run's serial: by a whole block, by a chip id, or by a parked run's mark. */
  private claimsOf(run: RunRow): PhysicalUnit[] {
    const unit = this.unitOf(run);
    const byId = this.hasId && (run.outcome === 'pass' || run.memory === 'locked');
    const byPark = run.status === 'parked';
    return this.units.filter((one) => (one === unit && (byId || byPark)) || (!this.hasId && one.holds(run.block)));
  }
}
