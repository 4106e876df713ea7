import { useEffect, useState } from 'react';
import type { Phrase } from '@/lib/core/phrase';
import { phraseOf } from '@/lib/core/spoken';
import { requestApi } from './api';

interface Answered<Answer> {
  /** The latest that came, which may be to an earlier path. */
  answer?: Answer;
  problem?: Phrase;
  isFresh: boolean;
}

/** What a route answers. It is asked again whenever the path or `occasion` changes, and never with a null path. */
export function useAnswer<Answer>(path: string | null, occasion?: unknown): Answered<Answer> {
  const [last, setLast] = useState<{ path?: string; answer?: Answer; problem?: Phrase }>({});
  useEffect(() => {
    if (path === null) return;
    const asking = new AbortController();
    requestApi('GET', path, undefined, asking.signal)
      .then((response) => response.json() as Promise<Answer>)
      .then(
        (answer) => setLast({ path, answer }),
        (error: unknown) => asking.signal.aborted || setLast({ path, problem: phraseOf(error) }),
      );
    return () => asking.abort();
  }, [path, occasion]);
  return { ...last, isFresh: last.path === path };
}
