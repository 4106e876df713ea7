import { AXES } from '../calibration/maths/vector';
import type { AnyRecipe } from '../recipes/recipe';

const UNIT_SUFFIXES: [RegExp, string][] = [
  [/^gyro(Noise|Bias)/, 'dps'],
  [/^gyroDrift/, 'dps_per_c'],
  [/^gyroTurn/, 'deg'],
  [/^gyro/, 'percent'],
  [/^offsetDrift/, 'mg_per_c'],
  [/^gainDrift/, 'percent_per_c'],
  [/^(gain|crossAxis|scatter|outputOffset|amplitude|mismatch|softIron|fieldError|span)/, 'percent'],
  [/^(mounting|zero|tiltNoise)|angle|phase|heading/, 'deg'],
  [/^(hardIron|field)/, 'ut'],
];

const words = (text: string): string[] => text.split(' ');
const perAxis = (names: string): string[] => words(names).flatMap((name) => AXES.map((axis) => `${name}.${axis}`));
const perCheck = (checks: unknown[], names: string): string[] =>
  checks.flatMap((_, i) => words(names).map((name) => `check${i + 1}.${name}`));

/** Every measurement that a recipe can make. */
export function measurementNames(recipe: AnyRecipe): string[] {
  if (recipe.kind === 'angle')
    return words('scatter outputOffset.cosine outputOffset.sine amplitude.cosine amplitude.sine mismatch phase angle');
  if (recipe.kind === 'tilt') return [...words('tiltNoise zero span'), ...perCheck(recipe.checksDeg, 'angle')];

  const { poses, thermal, compass, sweepPoses } = recipe;
  const checkPoses = poses.kind === 'fixture' ? poses.checks : poses.kind === 'free' ? [0, 1] : [];
  const checks = perCheck(checkPoses, 'length angle');
  const atEach = thermal?.setpointsC.flatMap((_, stage) => checks.map((name) => `${name}.t${stage + 1}`)) ?? [];
  return [
    ...perAxis('selfTest noise offset gain'),
    ...words('crossAxis.xy crossAxis.xz crossAxis.yz mounting fit.length fit.angle'),
    ...checks,
    ...words('worstError goldenShift'),
    ...(poses.kind === 'free' ? words('front.angle right.angle') : []),
    ...(thermal ? [...perAxis('offsetDrift gainDrift'), 'mountingDrift', ...atEach] : []),
    ...(compass ? [...words('hardIron softIron field fieldError'), ...perCheck(checkPoses, 'heading')] : []),
    ...(recipe.gyro
      ? [
          ...perAxis(`gyroNoise gyroBias gyroGain${thermal ? ' gyroDrift' : ''}`),
          ...words('gyroClock gyroMisalignment gyroTurn gyroError'),
        ]
      : []),
    ...(sweepPoses > 0 ? words('sweep.length sweep.angle') : []),
  ];
}

export const measurementHeading = (name: string): string =>
  `${name.replace(/[A-Z]/g, '_$&').replaceAll('.', '_').toLowerCase()}_${UNIT_SUFFIXES.find(([pattern]) => pattern.test(name))?.[1] ?? 'mg'}`;
