import { largest } from '../calibration/maths/statistics';
import { angleErrorsDeg, type Ellipse } from '../calibration/other-sensors/ellipse';
import type { Key } from '../core/phrase';
import { ENGLISH, type Voice } from '../core/voice';
import type { Trim } from './run';

const FIGURES: [Key, (ellipse: Ellipse) => number][] = [
  ['term.cosineAmplitudeSupply', ({ amplitude }) => 100 * amplitude[0]],
  ['term.sineAmplitudeSupply', ({ amplitude }) => 100 * amplitude[1]],
  ['term.cosineOffsetSupply', ({ centre }) => 100 * centre[0] - 50],
  ['term.sineOffsetSupply', ({ centre }) => 100 * centre[1] - 50],
  ['term.phaseErrorDeg', ({ phaseDeg }) => phaseDeg],
  ['term.worstAngleError', (ellipse) => largest(angleErrorsDeg(ellipse).map(Math.abs))],
];

/** Name, before and after: the same on the run's page and on its certificate. */
export function trimRows(
  { before, after, fromMtp = after, codes }: Trim,
  { say, figure }: Voice = ENGLISH,
): string[][] {
  return [
    ...FIGURES.map(([name, of]) => [
      say(name),
      before.ellipse ? figure(of(before.ellipse)) : say('term.clipped'),
      figure(of(fromMtp.ellipse)),
    ]),
    ...codes.map(({ field, before: was, after: now }) => [say('term.code', { field }), `${was}`, `${now}`]),
  ];
}

export const worstAngleRow = (trim: Trim, voice: Voice): string[] => trimRows(trim, voice)[FIGURES.length - 1];
