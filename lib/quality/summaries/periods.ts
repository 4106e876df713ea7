import { instantMsOf, midnightMs, wallMsOf } from '../../core/time-zone';

const MINUTE_MS = 60_000;
const MOST_PERIODS = 40;
const LENGTHS_MINUTES = [1, 5, 15, 60, 240, 1440, 10_080, 43_200, 525_600];

export interface Periods {
  bucketMinutes: number;
  /** The start of each period, and then the end of the last. */
  edgesMs: number[];
}

/**
 * Periods that cover a span, counted from the plant's midnight. Those of over an hour follow the wall clock, so that a day is
 * a day of the plant even when it has 23 or 25 hours.
 */
export function periodsOver(firstMs: number, lastMs: number, timeZone: string, leastMinutes: number): Periods {
  const leastToFit = (lastMs - firstMs) / MINUTE_MS / MOST_PERIODS;
  const bucketMinutes =
    LENGTHS_MINUTES.find((minutes) => minutes > leastToFit && minutes >= leastMinutes) ??
    1440 * Math.ceil(leastToFit / 1440);
  const stepMs = bucketMinutes * MINUTE_MS;
  const originMs = midnightMs(firstMs, timeZone);
  // Where the clocks skip midnight, a day begins at one o'clock, but the days after it do not.
  const wallOriginMs = Date.parse(new Date(wallMsOf(firstMs, timeZone)).toISOString().slice(0, 10));
  const edgesMs = [originMs];
  for (let i = 1; edgesMs[edgesMs.length - 1] <= lastMs; i++)
    edgesMs.push(bucketMinutes <= 60 ? originMs + i * stepMs : instantMsOf(wallOriginMs + i * stepMs, timeZone));
  return { bucketMinutes, edgesMs: edgesMs.slice(edgesMs.findLastIndex((ms) => ms <= firstMs)) };
}
