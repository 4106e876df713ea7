import { z } from 'zod';
import { PlumblineError } from '../core/errors';
import { largest, mean, smallest } from './maths/statistics';

export const THERMAL_KINDS = ['linear', 'piecewise', 'quadratic'] as const;
export type ThermalKind = (typeof THERMAL_KINDS)[number];

/** Polynomials are in (T - 25 °C), so their first set is the calibration at room temperature. */
export const REFERENCE_C = 25;
/** Below this span, a thermometer error of 0.1 °C and the captures' noise swamp the slope. */
export const MIN_SPAN_C = 15;
export const MIN_SEPARATION_C = 5;
export const MAX_KNOTS = 8;

export const thermalSchema = z
  .object({
    kind: z.enum(THERMAL_KINDS),
    minC: z.number(),
    maxC: z.number(),
    /** The temperature of each set of a piecewise model; empty for a polynomial. */
    knotsC: z.array(z.number()).max(MAX_KNOTS),
  })
  .refine(({ minC, maxC }) => minC < maxC, 'minC must be below maxC')
  .refine(
    ({ kind, knotsC }) =>
      kind === 'piecewise'
        ? knotsC.length >= 2 && knotsC.every((knot, i) => i === 0 || knot > knotsC[i - 1])
        : knotsC.length === 0,
    'a piecewise model needs rising knots, and a polynomial has none',
  );
export type Thermal = z.infer<typeof thermalSchema>;

export function setCount(thermal: Pick<Thermal, 'kind' | 'knotsC'> | null): number {
  if (!thermal) return 1;
  return { linear: 2, quadratic: 3, piecewise: thermal.knotsC.length }[thermal.kind];
}

/** How much of each set applies at a temperature. It does not clamp. */
export function setWeights(thermal: Thermal | null, temperatureC: number = REFERENCE_C): number[] {
  if (!thermal) return [1];
  if (thermal.kind !== 'piecewise') {
    return Array.from({ length: setCount(thermal) }, (_, power) => (temperatureC - REFERENCE_C) ** power);
  }
  const { knotsC } = thermal;
  let upper = 1;
  while (upper < knotsC.length - 1 && temperatureC > knotsC[upper]) upper++;
  const share = (temperatureC - knotsC[upper - 1]) / (knotsC[upper] - knotsC[upper - 1]);
  return knotsC.map((_, i) => (i === upper ? share : i === upper - 1 ? 1 - share : 0));
}

export const clampTemperature = (thermal: Thermal, temperatureC: number): number =>
  Math.min(thermal.maxC, Math.max(thermal.minC, temperatureC));

/** Lays a thermal model over the measured temperatures, or refuses them. */
export function planThermal(kind: ThermalKind, temperaturesC: number[], minSpanC: number = MIN_SPAN_C): Thermal {
  const minC = smallest(temperaturesC);
  const maxC = largest(temperaturesC);
  const range = `${minC.toFixed(1)} to ${maxC.toFixed(1)} °C`;
  if (!(maxC - minC >= minSpanC)) {
    throw new PlumblineError(
      'undetermined',
      `The temperatures span only ${(maxC - minC).toFixed(1)} °C (${range}). A thermal fit needs at least ${minSpanC} °C.`,
    );
  }
  const hasMiddle = temperaturesC.some((t) => Math.min(t - minC, maxC - t) >= MIN_SEPARATION_C);
  if (kind !== 'linear' && !hasMiddle) {
    throw new PlumblineError(
      'undetermined',
      `A ${kind} fit needs three temperatures at least ${MIN_SEPARATION_C} °C apart, but there are only two (${range}).`,
    );
  }
  return { kind, minC, maxC, knotsC: kind === 'piecewise' ? knots(temperaturesC, minC, maxC) : [] };
}

/** One knot for each plateau; a continuous ramp gets its ends and its middle. */
function knots(temperaturesC: number[], minC: number, maxC: number): number[] {
  const plateaus: number[][] = [];
  let previous = -Infinity;
  for (const t of temperaturesC.toSorted((a, b) => a - b)) {
    if (t - previous >= MIN_SEPARATION_C) plateaus.push([]);
    plateaus[plateaus.length - 1].push(t);
    previous = t;
  }
  return plateaus.length >= 3 && plateaus.length <= MAX_KNOTS ? plateaus.map(mean) : [minC, (minC + maxC) / 2, maxC];
}
