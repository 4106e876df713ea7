import { phrase, type Phrase } from '@/lib/core/phrase';
import { setupSchema } from '@/lib/station/socket/view';

/** The step in which the lot is changed. Nothing in it is the lot until the station has accepted it. */
export interface LotEntry {
  /** What waits to be confirmed. The empty text stands for no lot. */
  proposed: string | null;
  problem: Phrase | null;
  /** It was confirmed, and the station has not answered yet. */
  saving: boolean;
}

export const NEW_ENTRY: LotEntry = { proposed: null, problem: null, saving: false };

/** Only the first text is proposed. A later one is most likely a unit, so it neither replaces the first nor is added to it. */
export function enterLot(entry: LotEntry, text: string): LotEntry {
  if (entry.proposed !== null)
    return { ...entry, problem: phrase('screen.scanDuringLotChange', { text: text.trim() }) };
  const { data: lot, error } = setupSchema.shape.lot.safeParse(text);
  if (lot !== undefined) return { ...NEW_ENTRY, proposed: lot };
  const [issue] = error.issues;
  const problem =
    issue.code === 'too_big'
      ? phrase('screen.lotTooLong', { n: text.trim().length, m: Number(issue.maximum) })
      : phrase('screen.lotHoldsControlCharacter');
  return { ...NEW_ENTRY, problem };
}
