import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Phrase } from '@/lib/core/phrase';
import type { SocketView } from '@/lib/station/socket/view';
import { useAnswer } from '../ui/use-answer';

/** Tells the operator of each chosen recipe that locks a block which no release covers. */
export function UnprovedWarnings({ sockets }: { sockets: SocketView[] }): ReactNode {
  // A recipe's new version is used from the next scan, so the station is asked again whenever a run starts or ends.
  const occasion = sockets.map(({ activity }) => activity?.id).join();
  return [...new Set(sockets.map(({ setup }) => setup.recipe))].map((name) => (
    <UnprovedWarning key={name} name={name} occasion={occasion} />
  ));
}

function UnprovedWarning({ name, occasion }: { name: string; occasion: string }): ReactNode {
  const { say } = useVoice();
  const { answer } = useAnswer<{ warningPhrase: Phrase | null }>(`/recipes/${name}/proof`, occasion);
  return (
    answer?.warningPhrase && (
      <p className="alert" role="note" style={{ fontSize: '0.95rem', paddingBlock: 2 }}>
        {say(answer.warningPhrase)}
      </p>
    )
  );
}
