import { best } from '../../calibration/maths/statistics';

// Finds the stretch of a group's runs in which some event is commonest, against all the other runs.

/** How many times the usual odds a stretch is searched for. */
export const ODDS = [2.5, 8, 30];
/** A stretch has ended only if the runs after it speak against it by this much, in log likelihood. */
const ENDED = 5;

export interface Stretch {
  /** Places in the group, the second being the first after it. */
  from: number;
  to: number;
  events: number;
  /** The log of how much likelier the events are with it than without. */
  evidence: number;
}

function logLikelihood(events: number, count: number): number {
  const part = (some: number): number => (some > 0 ? some * Math.log(some / count) : 0);
  return part(events) + part(count - events);
}

export function stretchOf(flags: boolean[], from: number, to: number, all: { events: number; count: number }): Stretch {
  const events = flags.slice(from, to).filter(Boolean).length;
  const count = to - from;
  const gain =
    logLikelihood(events, count) +
    logLikelihood(all.events - events, all.count - count) -
    logLikelihood(all.events, all.count);
  return { from, to, events, evidence: events / count > all.events / all.count ? gain : 0 };
}

/** By Page's cumulative sum, once for each of the odds. */
export function likeliestStretch(flags: boolean[], all: { events: number; count: number }): Stretch {
  const usual = all.events / all.count;
  const stretches = ODDS.map((odds) => {
    const quiet = -Math.log(1 - usual + odds * usual);
    let top = { total: 0, from: 0, to: flags.length };
    let since = 0;
    for (let i = 0, total = 0, from = 0; i < flags.length; i++) {
      const step = quiet + (flags[i] ? Math.log(odds) : 0);
      total += step;
      since += step;
      if (total <= 0) {
        total = 0;
        from = i + 1;
      } else if (total > top.total) {
        top = { total, from, to: i + 1 };
        since = 0;
      }
    }
    return stretchOf(flags, top.from, since > -ENDED ? flags.length : top.to, all);
  });
  return best(stretches, ({ evidence }) => evidence);
}
