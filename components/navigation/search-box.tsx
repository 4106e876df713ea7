import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { holdsText, plainName } from '@/lib/core/names';
import { capitalise } from '@/lib/core/voice';
import type { Match } from '@/lib/quality/search';
import { Combobox } from '../ui/combobox';
import { hrefWith, sourceOf, unitHref } from '../ui/links';
import { SimulatedBadge } from '../ui/simulated';
import { useAnswer } from '../ui/use-answer';

function hrefOf({ kind, value, simulated }: Match): string {
  if (kind === 'recipe') return `/recipes/${encodeURIComponent(value)}`;
  if (kind === 'station') return hrefWith('/line', { station: value, source: sourceOf(simulated) });
  return unitHref({ [kind]: value, simulated });
}

export function SearchBox(): ReactNode {
  const { say, word } = useVoice();
  const router = useRouter();
  const [text, setText] = useState('');
  const q = plainName(text);
  const { answer, problem, isFresh } = useAnswer<{ matches: Match[] }>(q ? hrefWith('/search', { q }) : null);
  return (
    <Combobox<Match>
      label={say('navigation.search')}
      placeholder={say('navigation.searchFor')}
      text={text}
      type={setText}
      // Until the answer comes, those of the last that still match stay.
      items={(answer?.matches ?? []).filter(({ value }) => q && (isFresh || holdsText(value, q)))}
      show={({ kind, value, simulated }) => (
        <>
          <span translate="no">{value}</span> <SimulatedBadge simulated={simulated} />
          <small>{word(capitalise(kind))}</small>
        </>
      )}
      choose={(match) => {
        setText('');
        router.push(hrefOf(match));
      }}
      nothing={isFresh ? say(problem ?? 'filter.nothingMatches') : null}
    />
  );
}
