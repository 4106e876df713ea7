// The two pulse outputs of an ADXL202 or ADXL213, as a timer measures them. Each decoder gives both duty cycles, in per cent.

const TIMER_TICKS = 2 ** 16;

/** From the lengths of the X pulse, the Y pulse and the period. */
export const dutyFromWidths = ([x, y, period]: number[]): number[] => [(100 * x) / period, (100 * y) / period];

/**
 * From a free-running 16-bit timer's captures of the X pulse's two edges and then those of the Y pulse, one period later.
 * Both pulses are centred on the same instant of their period, so the period is the time between their middles.
 */
export function dutyFromEdges([first, ...later]: number[]): number[] {
  const [xFalls, yRises, yFalls] = later.map((edge) => (edge - first + TIMER_TICKS) % TIMER_TICKS);
  if (xFalls > yRises || yRises > yFalls) return [NaN, NaN];
  return dutyFromWidths([xFalls, yFalls - yRises, (yRises + yFalls - xFalls) / 2]);
}
