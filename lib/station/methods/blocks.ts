import { decodeBlock, encodeBlock, findBlock } from '../../calibration/block';
import type { Calibration } from '../../calibration/calibration';
import type { Fit } from '../../calibration/fitting/fit';
import { decodeLayout, DoesNotFit, encodeLayout, findStruct } from '../../calibration/layout/codec';
import { differenceMg } from '../../calibration/layout/values';
import { phrase, rough } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { PosedRecipe, Recipe } from '../../recipes/recipe';

// A unit's calibrations as bytes: Plumbline's own block, or the recipe's layout.

/** A compass's or a gyroscope's block follows the accelerometer's, in the same format. */
export function encodeFor({ layout }: Recipe, serial: string, calibrations: Calibration[]): Uint8Array {
  if (!layout) return Buffer.concat(calibrations.map((one) => encodeBlock(serial, one)));
  try {
    return encodeLayout(layout, serial, calibrations[0]);
  } catch (error) {
    if (!(error instanceof DoesNotFit)) throw error;
    const { field, value } = error;
    throw new SpokenError(
      'store',
      phrase('run.doesNotFit', { value: rough(value), type: field.type, name: field.name }),
    );
  }
}

export function decodeFor({ layout, compass, gyro }: Recipe, memory: Uint8Array, like: Calibration): Calibration[] {
  if (layout) return [decodeLayout(layout, memory, like)];
  const first = decodeBlock(memory);
  return [first, ...(compass || gyro ? [decodeBlock(memory.subarray(first.bytes.length))] : [])].map(
    ({ calibration }) => calibration,
  );
}

/** The unit gets what its layout can hold, so what that loses is part of its stated error. */
export function withRounding({ layout }: Recipe, fit: Fit): Fit {
  if (!layout) return fit;
  const { calibration, uncertainty } = fit;
  try {
    const lostMg = differenceMg(calibration, decodeLayout(layout, encodeLayout(layout, '', calibration), calibration));
    const worst = {
      worstVectorMg: uncertainty.worstVectorMg + lostMg,
      worstRadialMg: uncertainty.worstRadialMg + lostMg,
    };
    return { ...fit, uncertainty: { ...uncertainty, ...worst } };
  } catch (error) {
    // The limits speak first. If they pass it, the write refuses it.
    if (error instanceof DoesNotFit) return fit;
    throw error;
  }
}

/** A whole block in a unit's memory, and the serial in it, if it has one. */
export const findAnyBlock = (recipe: PosedRecipe, memory: Uint8Array): { serial: string | null } | null =>
  findBlock(memory) ?? ('layout' in recipe && recipe.layout ? findStruct(recipe.layout, memory) : null);
