import jStat from 'jstat';

/** What lies beyond three σ of a normal distribution, on one side. */
const TAIL = 0.00135;

/** The control limits of a period's yield, as shares. They are binomial, since a period has too few failures for a normal curve. */
export function yieldLimits(usual: number, units: number): [lower: number, upper: number] {
  if (usual <= 0 || usual >= 1) return [usual, usual];
  const quantile = (share: number): number => {
    let low = 0;
    for (let high = units; low < high;) {
      const passed = Math.floor((low + high) / 2);
      if (jStat.ibeta(1 - usual, units - passed, passed + 1) >= share) high = passed;
      else low = passed + 1;
    }
    return low / units;
  };
  return [quantile(TAIL), quantile(1 - TAIL)];
}
