import { largest, median } from '@/lib/calibration/maths/statistics';
import { THERMAL_KINDS } from '@/lib/calibration/thermal';
import { Shop, surveyOf, worstError } from './population';
import { table, target } from './report';

const AT_C = [-10, 25, 60];
const BETWEEN_C = [7.5, 42.5];

export function thermal(): void {
  const errors = new Map([undefined, ...THERMAL_KINDS].map((kind) => [kind, [] as number[][]]));
  for (let seed = 0; seed < 125; seed++) {
    const shop = new Shop(seed);
    const survey = surveyOf(shop.surveyReadings());
    for (let i = 0; i < 4; i++) {
      const unit = shop.unit();
      const cycled = shop.calibrate(unit, AT_C);
      const roomOnly = shop.calibrate(unit);
      for (const [kind, rows] of errors) {
        const fit = kind ? cycled(survey, { thermal: kind }) : roomOnly(survey);
        rows.push([...AT_C, ...BETWEEN_C].map((temperatureC) => worstError(unit, fit, temperatureC).vectorMg));
      }
    }
  }
  const medians = [...errors].map(([kind, rows]) => ({
    kind,
    mg: rows[0].map((_, i) => median(rows.map((row) => row[i]))),
  }));
  table([
    ['Median worst vector error, mg', ...[...AT_C, ...BETWEEN_C].map((t) => `${t} °C`)],
    ...medians.map(({ kind, mg }) => [kind ?? '25 °C only', ...mg]),
  ]);
  for (const { kind, mg } of medians.filter((row) => row.kind === 'quadratic')) {
    target(
      `Error between the temperatures over the error at them, ${kind}`,
      largest(mg.slice(AT_C.length)) / median(mg.slice(0, AT_C.length)),
      null,
      1.5,
    );
  }
}
