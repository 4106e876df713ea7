import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { ShiftCount } from '@/lib/records/stations/shift';
import type { SocketView } from '@/lib/station/socket/view';
import { SYMBOLS } from '../ui/badges';
import { useAnswer } from '../ui/use-answer';

/** What this operator has finished in the shift, and the last units. It is counted again as each run ends. */
export function ShiftStrip({ sockets }: { sockets: SocketView[] }): ReactNode {
  const { say, word } = useVoice();
  const ended = sockets.map(({ result }) => result?.kind === 'run' && result.runId).join();
  const { answer: shift } = useAnswer<ShiftCount>('/shift', ended);
  return (
    <footer className="shift">
      {shift && <strong>{say('screen.shiftCount', { pass: shift.pass, fail: shift.fail, other: shift.other })}</strong>}
      {shift?.last.map(({ runId, serial, outcome }) => (
        <span key={runId} className={`badge ${outcome}`} title={word(outcome)} translate="no">
          {SYMBOLS[outcome]}
          {serial}
        </span>
      ))}
    </footer>
  );
}
