import { z } from 'zod';
import { characterisationSchema } from '../characterisation/report';
import type { AnyRecipe, Recipe } from '../recipes/recipe';

// The way from nothing to a released recipe. The settings are the recipe's own; only what is not a setting is kept here.

export const STEPS = {
  sensor: 'Sensor',
  mounting: 'Mounting',
  store: 'Store',
  poses: 'Poses and jig',
  characterisation: 'Characterisation',
  pilot: 'Pilot',
  limits: 'Limits',
  release: 'Release',
};
export type ProductStep = keyof typeof STEPS;
export const STEP_NAMES = Object.keys(STEPS) as [ProductStep, ...ProductStep[]];

export const notesSchema = z.strictObject({
  done: z.boolean().optional(),
  /** The worst error that the product can bear. */
  needMg: z.number().positive().max(1000).optional(),
  characterised: z.array(characterisationSchema).max(30).optional(),
});

export const stepNoteSchema = notesSchema.extend({
  step: z.enum(STEP_NAMES),
  baseVersion: z
    .int()
    .optional()
    .describe('The version that was looked at. What was measured is refused if its sensor has changed since.'),
  addUnits: notesSchema.shape.characterised.describe('Characterised units to add to those that are noted.'),
  leaveOutUnit: characterisationSchema.optional(),
});
export type StepNote = z.infer<typeof stepNoteSchema>;

export const productSchema = notesSchema.omit({ done: true }).extend({ done: z.array(z.enum(STEP_NAMES)) });
export type Product = z.infer<typeof productSchema>;

/** It takes still poses of three axes. */
export const canCharacterise = (recipe: AnyRecipe): recipe is Recipe =>
  recipe.kind === 'accelerometer' && recipe.fit.model !== 'planar6' && recipe.poses.kind !== 'fall';

export const nextStep = ({ done }: Product): ProductStep =>
  STEP_NAMES.find((step) => !done.includes(step)) ?? 'release';
