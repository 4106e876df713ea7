import { WORLDS, type WorldName } from '@/hardware/simulator/world/world';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { mean, median } from '@/lib/calibration/maths/statistics';
import { covered, Shop, surveyOf, worstError } from './population';
import { table, target } from './report';

const FIXTURES = 500;
const UNITS_A_FIXTURE = 4;

interface Tally {
  radialMg: number[];
  vectorMg: number[];
  covered: number[];
  /** 100 for each unit whose true worst error is within the predicted one. */
  withinRadial: number[];
  withinVector: number[];
}

function study(world: WorldName): Record<string, Tally> {
  const tallies: Record<string, Tally> = {};
  for (let seed = 0; seed < FIXTURES; seed++) {
    const shop = new Shop(seed, world);
    const readings = shop.surveyReadings();
    const survey = surveyOf(readings, WORLDS[world].draftDeg);
    const noFaces = surveyOf(readings.filter(({ label }) => label !== 'flat' && label !== 'side'));
    for (let i = 0; i < UNITS_A_FIXTURE; i++) {
      const unit = shop.unit();
      const fit = shop.calibrate(unit);
      const fits: Record<string, Fit | null> = {
        Uncalibrated: null,
        'Ordinary least squares': fit(null, { weighted: false }),
        Weighted: fit(null),
        'Survey, no faces': fit(noFaces),
        Survey: fit(survey),
        'Survey, cubic15': fit(survey, { model: 'cubic15' }),
      };
      for (const [name, one] of Object.entries(fits)) {
        const tally = (tallies[name] ??= {
          radialMg: [],
          vectorMg: [],
          covered: [],
          withinRadial: [],
          withinVector: [],
        });
        const { radialMg, vectorMg } = worstError(unit, one);
        tally.radialMg.push(radialMg);
        tally.vectorMg.push(vectorMg);
        if (!one) continue;
        tally.covered.push(100 * mean(covered(unit, one)));
        tally.withinRadial.push(100 * Number(radialMg <= one.uncertainty.worstRadialMg));
        tally.withinVector.push(100 * Number(vectorMg <= one.uncertainty.worstVectorMg));
      }
    }
  }
  return tallies;
}

function show(tallies: Record<string, Tally>): void {
  const share = (values: number[]): number | string => (values.length ? mean(values) : '');
  table([
    [
      'Median worst error on the sphere',
      'radial mg',
      'vector mg',
      '% coefficients covered',
      '% within radial',
      '% within vector',
    ],
    ...Object.entries(tallies).map(([name, one]) => [
      name,
      median(one.radialMg),
      median(one.vectorMg),
      share(one.covered),
      share(one.withinRadial),
      share(one.withinVector),
    ]),
  ]);
}

export function accuracy(): void {
  const tallies = study('ideal');
  show(tallies);
  const gain = (key: 'radialMg' | 'vectorMg'): number =>
    median(tallies['Ordinary least squares'][key]) / median(tallies.Survey[key]);
  target('Survey against ordinary least squares, radial', gain('radialMg'), 8, null);
  target('Survey against ordinary least squares, vector', gain('vectorMg'), 5, null);
  target('Coverage without a survey, %', mean(tallies.Weighted.covered), 93, 97);
  target('Coverage with a survey, %', mean(tallies.Survey.covered), 93, 97);
  console.log('       In the rough world:');
  const rough = study('rough');
  show(rough);
  target('Surveyed units within their stated error, %', mean(rough.Survey.withinVector), 93, null);
}
