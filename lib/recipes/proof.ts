import { phrase, type Phrase } from '../core/phrase';
import { difference } from './difference';
import { canLock, type AnyRecipe } from './recipe';

/**
 * These decide what the bytes in a unit mean. The station reads a block back by the same settings that wrote it, so it cannot
 * see that one is wrong. Only the product's own firmware can, and an engineer confirms that at a release.
 */
export const BLOCK_SETTINGS = ['sensor', 'mounting', 'frame', 'store', 'layout'];

/** The number that the records give to a sensor's description says nothing about the sensor. */
const BOOKKEEPING = 'sensor.version';

export function blockChanges(before: AnyRecipe, after: AnyRecipe): string[] {
  const changed = difference(before, after)
    .filter(({ path }) => path !== BOOKKEEPING)
    .map(({ path }) => path.split('.')[0]);
  return BLOCK_SETTINGS.filter((setting) => changed.includes(setting));
}

/** The changes for which a page makes a released recipe a pilot again. The lock policy has no say, since it can be changed later. */
export const changesNeedingPilot = (before: AnyRecipe, after: AnyRecipe): string[] =>
  canLock(after) ? blockChanges(before, after) : [];

export interface PastVersion {
  definition: AnyRecipe;
  builtIn: boolean;
  pilot: boolean;
  /** This version was made by a release. */
  released: boolean;
}

export interface Proof {
  /** The latest version could lock a block that no release has covered. */
  unproved: boolean;
  /** The settings that differ from the last release, or from the first version if there was none. */
  changed: string[];
  /** Null unless it does lock such a block. */
  warning: Phrase | null;
}

/** `versions` are those of one recipe, newest first. */
export function proofOf(versions: PastVersion[]): Proof {
  const { definition, pilot } = versions[0];
  const first = versions[versions.length - 1];
  // A plant's own recipe that began as no pilot is older than releases, and counts as released.
  const proved = versions.filter((one) => one.released || (one === first && !one.builtIn && !one.pilot));
  if (!canLock(definition) || proved.some((one) => blockChanges(one.definition, definition).length === 0))
    return { unproved: false, changed: [], warning: null };
  const changed = blockChanges((proved[0] ?? first).definition, definition);
  const { name } = definition;
  const locks = !pilot && 'lockPolicy' in definition && definition.lockPolicy !== 'never';
  const warning =
    changed.length > 0
      ? phrase('proof.changedSinceRelease', { name, settings: changed.join(', ') })
      : phrase('proof.builtInNeverReleased', { name });
  return { unproved: true, changed, warning: locks ? warning : null };
}

/** A built-in recipe that is as it came is right for the simulator's units, so only a real rig is warned of it. */
export const warningOn = ({ changed, warning }: Proof, realRig: boolean): Phrase | null =>
  realRig || changed.length > 0 ? warning : null;

export const LEAST_PILOT_UNITS = 30;
