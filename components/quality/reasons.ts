const MOST_REASONS = 5;

/** The reasons of some holds, as one short line. */
export function joinReasons(holds: { reason: string }[]): string {
  const reasons = [...new Set(holds.map(({ reason }) => `“${reason}”`))];
  return [...reasons.slice(0, MOST_REASONS), ...(reasons.length > MOST_REASONS ? ['…'] : [])].join(', ');
}
