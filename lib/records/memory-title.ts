import { inEnglish, type Say } from '../core/voice';
import { canLock } from '../recipes/recipe';
import type { FullRun } from './run';
import { memoryKey } from './titles';

// Apart from the other titles, because it needs the catalogue of stores, which the operator's screen does not load.

export const memoryTitle = ({ memory, recipeDefinition }: FullRun, say: Say = inEnglish): string =>
  say(recipeDefinition.store ? memoryKey({ memory, lockable: canLock(recipeDefinition) }) : 'term.noneRecordedOnly');
