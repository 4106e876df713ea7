import jStat from 'jstat';
import { z } from 'zod';
import { mean, sum } from '../calibration/maths/statistics';

/** The AIAG manual's level: an interaction less sure than this is pooled with the repeats. */
const POOL_ABOVE_P = 0.25;

export const gaugeSchema = z.object({
  anova: z.array(z.object({ source: z.string(), freedom: z.int(), squares: z.number(), p: z.number().nullable() })),
  pooled: z.boolean(),
  /** Standard deviations. */
  repeatability: z.number(),
  reproducibility: z.number(),
  gauge: z.number(),
  parts: z.number(),
  total: z.number(),
  distinctCategories: z.int().nullable(),
});
export type Gauge = z.infer<typeof gaugeSchema>;

/** A crossed gauge R&R study by two-way ANOVA. `data[part][appraiser][repeat]` is balanced, with two parts and repeats or more. */
export function gaugeStudy(data: number[][][]): Gauge {
  const parts = data.length;
  const appraisers = data[0].length;
  const repeats = data[0][0].length;
  const grand = mean(data.flat(2));
  const between = (groups: number[][]): number => sum(groups.map((group) => group.length * (mean(group) - grand) ** 2));
  const ofParts = between(data.map((part) => part.flat()));
  const ofAppraisers = between(data[0].map((_, appraiser) => data.flatMap((part) => part[appraiser])));
  const ofCells = between(data.flat());
  const ofRepeats = sum(data.flat().flatMap((cell) => cell.map((value) => (value - mean(cell)) ** 2)));

  type Term = { freedom: number; squares: number };
  const part: Term = { freedom: parts - 1, squares: ofParts };
  const appraiser: Term = { freedom: appraisers - 1, squares: ofAppraisers };
  const interaction: Term = {
    freedom: part.freedom * appraiser.freedom,
    squares: Math.max(0, ofCells - ofParts - ofAppraisers),
  };
  const repeat: Term = { freedom: parts * appraisers * (repeats - 1), squares: ofRepeats };
  const meanSquare = ({ freedom, squares }: Term): number => (freedom > 0 ? squares / freedom : 0);
  const chance = (term: Term, against: Term): number | null =>
    term.freedom > 0 && against.squares > 0
      ? 1 - jStat.centralF.cdf(meanSquare(term) / meanSquare(against), term.freedom, against.freedom)
      : null;

  const interactionP = chance(interaction, repeat);
  const pooled = interaction.freedom === 0 || (interactionP ?? 0) > POOL_ABOVE_P;
  const error = pooled
    ? { freedom: repeat.freedom + interaction.freedom, squares: repeat.squares + interaction.squares }
    : repeat;
  const baseline = pooled ? error : interaction;
  const excess = (term: Term, over: Term, count: number): number =>
    Math.max(0, (meanSquare(term) - meanSquare(over)) / count);
  const ofEquipment = meanSquare(error);
  const ofPeople = excess(appraiser, baseline, parts * repeats) + (pooled ? 0 : excess(interaction, repeat, repeats));
  const ofProduct = excess(part, baseline, appraisers * repeats);
  const gauge = Math.sqrt(ofEquipment + ofPeople);
  return {
    anova: [
      { source: 'Units', ...part, p: chance(part, baseline) },
      { source: 'Appraisers', ...appraiser, p: chance(appraiser, baseline) },
      { source: 'Interaction', ...interaction, p: interactionP },
      { source: 'Repeats', ...repeat, p: null },
    ],
    pooled,
    repeatability: Math.sqrt(ofEquipment),
    reproducibility: Math.sqrt(ofPeople),
    gauge,
    parts: Math.sqrt(ofProduct),
    total: Math.sqrt(gauge ** 2 + ofProduct),
    // Repeats that are all alike leave a σ of rounding errors, which would give millions of categories.
    distinctCategories: gauge > 1e-6 * Math.sqrt(ofProduct) ? Math.floor((1.41 * Math.sqrt(ofProduct)) / gauge) : null,
  };
}

/** With fewer degrees of freedom than this among its repeats, a study may understate the gauge's σ by a third or more. */
const LEAST_FREEDOM = 20;

/** How often each appraiser must check each unit before a study can give a verdict. */
export const leastRepeats = (units: number, appraisers: number): number =>
  1 + Math.ceil(LEAST_FREEDOM / (units * appraisers));

/** The manual's bounds on the share of a tolerance that a gauge may take up. */
export const GAUGE_PERCENT = { good: 10, most: 30 };
