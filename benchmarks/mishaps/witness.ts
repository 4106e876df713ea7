import type { AnyUnit } from '@/hardware/simulator/bench';
import type { Hands } from '@/lib/simulation/hands';
import type { Activity } from '@/lib/station/socket/view';

/** The step in which something is learnt of a unit, or null. A later one of the same name takes its place. */
function stepOf({ prompt, round }: Activity): string | null {
  if (prompt.kind === 'pose') return `${round} ${prompt.label}`;
  if (prompt.kind === 'turn') return 'turn';
  return prompt.kind === 'working' && /^Checking the unit|self-test/.test(prompt.text) ? 'self-test' : null;
}

/** Watches a socket, and knows what no station can: which unit was in it at each step. */
export class Witness {
  readonly stop: () => void;
  prompts = 0;
  /** The units that came unlocked. */
  private readonly seen = new Set<AnyUnit>();
  private readonly steps = new Map<string, AnyUnit>();
  private last: Activity | null = null;
  private runId = '';
  private seated: AnyUnit | null = null;

  constructor(
    private readonly hands: Hands,
    private readonly hasSelfTest: boolean,
  ) {
    this.stop = hands.socket.subscribe(({ activity }) => this.see(activity));
  }

  /** All that took part in the last run's measurements. */
  get measured(): AnyUnit[] {
    return [...new Set(this.steps.values())];
  }

  get locked(): AnyUnit[] {
    return [...this.seen].filter(({ memory }) => memory?.locked);
  }

  private see(activity: Activity | null): void {
    const { unit } = this.hands.bench;
    if (activity && unit && !unit.memory?.locked) this.seen.add(unit);
    if (activity && activity.prompt !== this.last?.prompt) this.prompts++;
    this.seated = unit ?? this.seated;
    const step = this.last && this.last.prompt !== activity?.prompt ? stepOf(this.last) : null;
    if (step && this.seated && (step !== 'self-test' || this.hasSelfTest)) this.steps.set(step, this.seated);
    if (activity && activity.id !== this.runId) this.steps.clear();
    this.runId = activity?.id ?? this.runId;
    this.last = activity;
  }
}
