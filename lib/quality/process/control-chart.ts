import { z } from 'zod';
import { mean } from '../../calibration/maths/statistics';
import { D2, meanMovingRange } from './capability';

/** The upper limit of a range of two, in mean ranges. */
const D4 = 3.267;

/** The Western Electric rules, in their usual order: so many of the last so many points beyond so many sigmas, on one side. */
export const RULES = [
  { points: 1, of: 1, sigmas: 3, text: 'beyond 3σ' },
  { points: 2, of: 3, sigmas: 2, text: '2 of 3 beyond 2σ' },
  { points: 4, of: 5, sigmas: 1, text: '4 of 5 beyond 1σ' },
  { points: 8, of: 8, sigmas: 0, text: '8 in a row on one side' },
];

export const controlLimitsSchema = z.object({
  centre: z.number(),
  lower: z.number(),
  upper: z.number(),
  meanRange: z.number(),
  upperRange: z.number(),
});
export type ControlLimits = z.infer<typeof controlLimitsSchema>;

/** Trial limits, revised once without the points beyond them. Otherwise one dead sensor would move the centre line. */
export function controlLimits(values: number[]): ControlLimits {
  const trial = trialLimits(values);
  const inside = values.filter((value) => value >= trial.lower && value <= trial.upper);
  return inside.length > values.length / 2 ? trialLimits(inside) : trial;
}

function trialLimits(values: number[]): ControlLimits {
  const centre = mean(values);
  const meanRange = values.length > 1 ? meanMovingRange(values) : 0;
  const reach = (3 * meanRange) / D2;
  return { centre, lower: centre - reach, upper: centre + reach, meanRange, upperRange: D4 * meanRange };
}

/** For each value, the number (from 1) of the first rule that it completes; 0 if none. */
export function brokenRules(values: number[], { centre, upper }: Pick<ControlLimits, 'centre' | 'upper'>): number[] {
  const sigma = (upper - centre) / 3;
  return values.map((value, at) => {
    const side = Math.sign(value - centre);
    const breaks = ({ points, of, sigmas }: (typeof RULES)[number]): boolean => {
      let beyond = 0;
      for (let i = at; i > at - of && i >= 0; i--) {
        if (side * (values[i] - centre) > sigmas * sigma) beyond++;
        else if (i === at) return false;
      }
      return beyond >= points;
    };
    return sigma > 0 ? RULES.findIndex(breaks) + 1 : 0;
  });
}
