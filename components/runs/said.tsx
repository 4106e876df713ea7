import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Phrase } from '@/lib/core/phrase';
import { Recorded } from '../ui/layout';

/** A text from a record, in the reader's language. An older record has only its English, and is marked as such. */
export function Said({ phrase, english }: { phrase: Phrase | null; english: string }): ReactNode {
  const { say, language } = useVoice();
  if (phrase) return say(phrase);
  return (
    <>
      <Recorded text={english} />
      {english && !/^en\b/.test(language) && <small> {say('runs.recordedInEnglish')}</small>}
    </>
  );
}
