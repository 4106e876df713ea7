import { z } from 'zod';
import { allanPointSchema } from '../calibration/capture/allan';
import { vec3Schema } from '../calibration/maths/vector';
import { ALL_MODEL_NAMES, type ModelName } from '../calibration/models';
import { counted, figure } from '../core/voice';
import { fitOptionsSchema } from '../recordings/options';

export const characteriseOptionsSchema = fitOptionsSchema.omit({
  model: true,
  thermal: true,
  sensor: true,
  gyroColumns: true,
  temperatureColumn: true,
});
export type CharacteriseOptions = z.infer<typeof characteriseOptionsSchema>;

const modelSchema = z.object({
  model: z.enum(ALL_MODEL_NAMES),
  /** In length, RMS, with each pose predicted from the others. */
  leaveOneOutMg: z.number().nullable(),
  /** What the fit leaves beyond the noise of the poses' means. */
  unexplainedMg: z.number(),
});

/** What one unit's samples say of its sensor. Every three numbers are in the axes of the samples. */
export const characterisationSchema = z.object({
  rateHz: z.number(),
  stillSeconds: z.number(),
  poses: z.int(),
  /** How many of them a jig-free run would take as new. */
  directions: z.int(),
  scatterMg: vec3Schema,
  noiseUgPerRootHz: vec3Schema,
  allan: z.array(allanPointSchema).max(40),
  bestSeconds: z.number(),
  /** The uncertainty that the station would state for a capture of that length, or of the longest that it takes. */
  capture: z.object({ seconds: z.number(), uncertaintyMg: z.number() }),
  /** From the end of handling until the samples are as quiet as at rest. Null with no turns. */
  settling: z.object({ turns: z.int(), usualSeconds: z.number(), mostSeconds: z.number() }).nullable(),
  /** Those that the poses determine, the simplest first. They are fitted to lengths alone. */
  models: z.array(modelSchema).max(ALL_MODEL_NAMES.length),
  cubic: z.object({ mg: vec3Schema, uncertaintyMg: vec3Schema }).nullable(),
  /** The raw sensor's errors, each on its worst axis. */
  errors: z.object({ offsetMg: z.number(), gainPercent: z.number(), crossAxisPercent: z.number() }).nullable(),
  notes: z.array(z.string()).max(50),
  warnings: z.array(z.string()).max(50),
});
export type Characterisation = z.infer<typeof characterisationSchema>;

export function factsOf(found: Characterisation): [name: string, value: string][] {
  const { noiseUgPerRootHz, scatterMg, bestSeconds, allan, settling, stillSeconds, poses, rateHz } = found;
  const isLast = allan.every(({ seconds }) => seconds < bestSeconds);
  return [
    ['Samples', `${figure(stillSeconds)} s still, in ${counted(poses, 'pose')}, at ${figure(rateHz)} Hz`],
    ['Noise density', `${noiseUgPerRootHz.map(figure).join(', ')} µg/√Hz`],
    ['Scatter', `${scatterMg.map(figure).join(', ')} mg`],
    [
      'Best averaging',
      `${figure(bestSeconds)} s${isLast ? ' or more: it still gains at the longest time measured' : ''}`,
    ],
    [
      'Settling',
      settling
        ? `${figure(settling.usualSeconds)} s, and ${figure(settling.mostSeconds)} s for 9 in 10 of ${counted(settling.turns, 'turn')}`
        : 'not measured: there is no turn',
    ],
  ];
}

export const modelTitle = (model: ModelName): string => (model === 'cubic15' ? 'ellipsoid10 and cubic terms' : model);
