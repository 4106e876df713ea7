import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { holdsText } from '@/lib/core/names';
import type { Match } from '@/lib/quality/search';
import { OUTCOMES } from '@/lib/records/run';
import { Combobox } from '../ui/combobox';
import { hrefWith } from '../ui/links';
import { useAnswer } from '../ui/use-answer';

const FIXED: Partial<Record<string, readonly string[]>> = { outcome: OUTCOMES, source: ['real', 'simulated'] };

interface Props {
  kind: string;
  source: string | undefined;
  titleOf(value: string): string;
  choose(value: string): void;
}

/** The values that the records hold of one field. */
export function ValuePicker({ kind, source, titleOf, choose }: Props): ReactNode {
  const { say } = useVoice();
  const [text, setText] = useState('');
  // A cause is shown by its title, which the records do not hold.
  const path = hrefWith('/search', { kind }, { source, q: kind === 'cause' ? '' : text.trim() });
  const { answer, problem, isFresh } = useAnswer<{ matches: Match[] }>(FIXED[kind] ? null : path);
  const values = FIXED[kind] ?? new Set(answer?.matches.map(({ value }) => value));
  return (
    <Combobox<string>
      open
      label={say('filter.narrow')}
      placeholder={say('filter.narrow')}
      text={text}
      type={setText}
      items={[...values].filter((value) => holdsText(titleOf(value), text))}
      show={(value) => <span translate="no">{titleOf(value)}</span>}
      choose={choose}
      nothing={isFresh || FIXED[kind] ? say(problem ?? 'filter.nothingMatches') : null}
    />
  );
}
