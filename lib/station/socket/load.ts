import { randomUUID } from 'node:crypto';
import type { Activity, Result } from './view';

/** The units that are on one fixture together, from the first scan to the last verdict. */
export class Load {
  readonly id = randomUUID();
  private readonly sockets = new Set<string>();
  /** Those whose units still have poses to take. */
  private readonly posing = new Set<string>();
  private wasTurned = false;

  has(socket: string): boolean {
    return this.sockets.has(socket);
  }

  /**
   * Whether a unit that is scanned at this socket joins this load. If not, it begins the next. A unit that is turned away
   * at once does not end a load that is still being filled, or the next scan would wipe its verdict.
   */
  takes(socket: string): boolean {
    return this.posing.size > 0 || !(this.wasTurned || this.has(socket));
  }

  join(socket: string): void {
    this.sockets.add(socket);
    this.posing.add(socket);
  }

  follow(socket: string, { poses }: Activity): void {
    const done = poses.filter((pose) => pose.done).length;
    this.wasTurned ||= done > 0;
    if (done > 0 && done === poses.length) this.posing.delete(socket);
    else this.posing.add(socket);
  }

  leave(socket: string, result: Result | null): void {
    this.posing.delete(socket);
    // An angle sensor passes with no pose, and so does a run that is settled.
    this.wasTurned ||= result?.kind === 'run' && result.outcome === 'pass';
  }
}
