import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { SocketView } from '@/lib/station/socket/view';
import { useLanguageChange, type LanguageNames } from '../ui/language';
import { Field } from '../ui/layout';
import { Chooser } from './chooser';
import { useKey } from './use-key';

interface Props {
  view: SocketView;
  recipes: string[];
  languages: LanguageNames;
  /** What cannot be changed now. */
  fixed: Record<'recipe' | 'lot', boolean>;
  chooseRecipe(recipe: string): void;
  changeLot(): void;
  box: ReactNode;
  children: ReactNode;
}

/** The scan box, and what the next scan will be run with. It shows only what the station has accepted. */
export function SetupBar({
  view,
  recipes,
  languages,
  fixed,
  chooseRecipe,
  changeLot,
  box,
  children,
}: Props): ReactNode {
  const { say, language } = useVoice();
  const changeLanguage = useLanguageChange();
  const { recipe, lot } = view.setup;
  const lotTitle = lot || say('screen.noLot');
  useKey('F9', fixed.lot ? null : changeLot);
  return (
    <div className="setup row">
      {box}
      <Chooser
        label={say('record.recipe')}
        value={recipe}
        choices={[...new Set([...recipes, recipe])].map((name) => [name, name])}
        disabled={fixed.recipe}
        choose={chooseRecipe}
      />
      <Field label={say('record.lot')}>
        <button
          className="in-use"
          aria-label={`${say('record.lot')}: ${lotTitle}`}
          title={lotTitle}
          disabled={fixed.lot}
          onClick={changeLot}
        >
          <span translate={lot ? 'no' : undefined}>{lotTitle}</span>
          <kbd>F9</kbd>
        </button>
      </Field>
      <Chooser
        label={say('term.language')}
        value={language}
        choices={Object.entries(languages)}
        choose={changeLanguage}
      />
      {children}
      <span className="place muted">
        {say('record.station')} <span translate="no">{view.station}</span>{' '}
        {view.simulated && <span className="badge simulated">{say('record.simulated')}</span>}
      </span>
    </div>
  );
}
