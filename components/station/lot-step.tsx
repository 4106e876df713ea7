import type { KeyboardEvent, ReactNode } from 'react';
import { useVoice } from '#voice';
import { Refusal } from '../ui/problem';
import { NEW_ENTRY, type LotEntry } from './lot-entry';
import { useKey } from './use-key';

interface Props {
  entry: LotEntry;
  inUse: string;
  /** Text that has not been ended yet. */
  typing: string;
  /** Null leaves the step, with the lot as it was. */
  change(entry: LotEntry | null): void;
  confirm(lot: string): void;
}

/** A scanner can send Enter, so that key must not press the button even when it has the focus. */
const ignoreEnter = (event: KeyboardEvent): void => {
  if (event.key === 'Enter') event.preventDefault();
};

/** Asks for the new lot, and then whether to use it. Only a press or a function key says yes. */
export function LotStep({ entry: { proposed, problem, saving }, inUse, typing, change, confirm }: Props): ReactNode {
  const { say } = useVoice();
  // In the middle of a scan, it is not yet known what that scan is.
  const use = proposed !== null && typing === '' && !saving ? () => confirm(proposed) : null;
  const cancel = saving ? null : () => change(null);
  useKey('F9', use);
  useKey('Escape', cancel);
  const title = proposed === null ? 'screen.lotAsk' : proposed === '' ? 'screen.lotConfirmNone' : 'screen.lotConfirm';
  return (
    <section className="stage centred lot" aria-label={say('screen.lotChange')}>
      <h1 aria-live="polite">{say(title)}</h1>
      {proposed !== '' && (
        <p className="entered" translate="no">
          {proposed ?? typing}
        </p>
      )}
      <p>{say(proposed ? 'screen.lotMayBeSerial' : 'screen.lotStepStartsNoRun')}</p>
      <Refusal reason={problem} />
      <p className="muted">
        {say('screen.lotInUse')} <strong translate={inUse ? 'no' : undefined}>{inUse || say('screen.noLot')}</strong>
      </p>
      <div className="row">
        {proposed !== null && (
          <>
            <button className="primary" disabled={!use} onKeyDown={ignoreEnter} onClick={use ?? undefined}>
              {say(proposed ? 'screen.lotUse' : 'screen.lotUseNone')}
              <kbd>F9</kbd>
            </button>
            <button disabled={saving} onClick={() => change(NEW_ENTRY)}>
              {say('screen.lotEnterAgain')}
            </button>
          </>
        )}
        {proposed === null && inUse !== '' && (
          <button onClick={() => change({ ...NEW_ENTRY, proposed: '' })}>{say('screen.noLot')}</button>
        )}
        <button disabled={!cancel} onClick={cancel ?? undefined}>
          {say('screen.lotCancel')}
          <kbd>Esc</kbd>
        </button>
      </div>
    </section>
  );
}
