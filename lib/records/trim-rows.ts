import { angleErrorsDeg, type Ellipse } from '../calibration/other-sensors/ellipse';
import { largest } from '../calibration/maths/statistics';
import type { Trim } from './run';
import { figure } from './titles';

const FIGURES: [string, (ellipse: Ellipse) => number][] = [
  ['Cosine amplitude, % of supply', ({ amplitude }) => 100 * amplitude[0]],
  ['Sine amplitude, % of supply', ({ amplitude }) => 100 * amplitude[1]],
  ['Cosine offset, % of supply', ({ centre }) => 100 * centre[0] - 50],
  ['Sine offset, % of supply', ({ centre }) => 100 * centre[1] - 50],
  ['Phase error, °', ({ phaseDeg }) => phaseDeg],
  ['Worst angle error, °', (ellipse) => largest(angleErrorsDeg(ellipse).map(Math.abs))],
];

/** Name, before and after: the same on the run's page and on its certificate. */
export function trimRows({ before, after, fromMtp = after, codes }: Trim): string[][] {
  return [
    ...FIGURES.map(([name, of]) => [
      name,
      before.ellipse ? figure(of(before.ellipse)) : 'clipped',
      figure(of(fromMtp.ellipse)),
    ]),
    ...codes.map(({ field, before: was, after: now }) => [`${field} code`, `${was}`, `${now}`]),
  ];
}
