import { z } from 'zod';

// Times as a clock on the plant's wall shows them. This runs in the browser too, and never asks for the browser's own zone.

const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;

const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  return format;
}

/** The system's own name for a zone, or null if it knows none. */
function knownAs(timeZone: string): string | null {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return null;
  }
}

/** An abbreviation is refused, because the system would take "BST" for Bangladesh. */
export const timeZoneSchema = z
  .string()
  .trim()
  .refine(
    (name) => /^(UTC|[A-Z]+(\/[\w+-]{1,30}){1,2})$/i.test(name) && knownAs(name) !== null,
    'must be the name of a time zone, such as Europe/Berlin or UTC',
  )
  .overwrite((name) => (knownAs(name)?.toLowerCase() === name.toLowerCase() ? (knownAs(name) ?? name) : name));

/** The zone of the machine that this runs on. */
export const stationZone = (): string =>
  knownAs(new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC') ?? 'UTC';

function offsetMs(ms: number, timeZone: string): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(formatFor(timeZone).format(ms)) ?? [];
  return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * MINUTE_MS;
}

/** What the wall clock shows at an instant, counted as if that were UTC, so that every day has 24 hours. */
export const wallMsOf = (ms: number, timeZone: string): number => ms + offsetMs(ms, timeZone);

/** The reverse. Of a time that comes twice it gives the first, and a time that the clocks skip moves on with them. */
export function instantMsOf(wallMs: number, timeZone: string): number {
  const [byEarlier, byLater] = [-DAY_MS, DAY_MS].map((away) => wallMs - offsetMs(wallMs + away, timeZone));
  return [byEarlier, byLater].find((ms) => wallMsOf(ms, timeZone) === wallMs) ?? byEarlier;
}

/** The start of an instant's day, or of one so many days before it. */
export const midnightMs = (ms: number, timeZone: string, daysBefore: number = 0): number =>
  instantMsOf((Math.floor(wallMsOf(ms, timeZone) / DAY_MS) - daysBefore) * DAY_MS, timeZone);

/** Such as `2026-03-01 06:00:00`. Whatever shows it must name the zone. */
export const wallTime = (at: string | number, timeZone: string): string =>
  new Date(wallMsOf(new Date(at).getTime(), timeZone)).toISOString().slice(0, 19).replace('T', ' ');

/** Such as `UTC+5:45`. Unlike an abbreviation, it is the same in every browser, and it tells apart an hour that comes twice. */
export function offsetName(at: string | number, timeZone: string): string {
  const minutes = offsetMs(new Date(at).getTime(), timeZone) / MINUTE_MS;
  const size = `${Math.floor(Math.abs(minutes) / 60)}:${String(Math.abs(minutes) % 60).padStart(2, '0')}`;
  return minutes === 0 ? 'UTC' : `UTC${minutes < 0 ? '-' : '+'}${size.replace(':00', '')}`;
}

/** Such as `2026-03-01 06:00 UTC+1`. */
export const namedTime = (at: string, timeZone: string, to: 'minute' | 'second' = 'minute'): string =>
  `${wallTime(at, timeZone).slice(0, to === 'minute' ? 16 : 19)} ${offsetName(at, timeZone)}`;

const wallTimeSchema = z.union([z.iso.date(), z.iso.datetime({ local: true }).refine((text) => !text.endsWith('Z'))]);

/** A date or a time that was typed with no zone, as an instant. Any other text stays as it is. */
export function typedIn(timeZone: string, text: string): string {
  if (!wallTimeSchema.safeParse(text).success) return text;
  return new Date(instantMsOf(Date.parse(text.includes('T') ? `${text}Z` : text), timeZone)).toISOString();
}
