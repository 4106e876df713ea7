import type { ReactNode } from 'react';
import { anglesOf, FLAT } from '@/lib/calibration/fixtures/pose-sets';
import type { Text } from '@/lib/language/say';
import { capitalise, poseTitle } from '@/lib/records/titles';
import type { Activity, Prompt } from '@/lib/station/socket/view';
import { Alert } from '../ui/problem';
import { useVoice } from '../ui/language';
import { CoverageMap } from './coverage-map';
import { turnHint } from './housing';
import { Meter } from './meter';
import { UnitPicture } from './unit-picture';

/** The stillness limit sits this far along its meter. */
const LIMIT_AT = 1 / 3;
const IN_WORDS: Record<string, Text> = {
  flat: 'Flat on the level plate',
  side: 'Front down on the level plate',
  front: 'Stand it on its front',
  right: 'Stand it on its right side',
  fall: 'Drop it 40 cm onto foam, without spin',
};

export function PosePrompt({
  activity,
  prompt,
}: {
  activity: Activity;
  prompt: Extract<Prompt, { kind: 'pose' }>;
}): ReactNode {
  const { say, retell } = useVoice();
  const { label, target, byHand, again, automatic, keepHeading } = prompt;
  const live = activity.live?.kind === 'pose' ? activity.live : null;
  const { pitchDeg, rollDeg } = anglesOf(target);
  const where = say(byHand ? 'Any new direction, resting still' : (IN_WORDS[label] ?? 'Pitch {n}°, roll {m}°'), {
    n: Math.round(pitchDeg) + 0,
    m: Math.round(rollDeg) + 0,
  });
  const pose = poseTitle(label, say);
  const motion = live?.motion ?? 0;
  return (
    <div className="posing">
      <div className="instruction">
        <h1 aria-live="polite">{capitalise(again ? say('Redo {pose}', { pose }) : pose)}</h1>
        <p className="muted">{where}</p>
        {keepHeading && !automatic && <p>{say('Keep the front pointing the same way in every check pose.')}</p>}
        <p className={live?.inPose && !automatic ? 'hint good' : 'hint'}>
          {automatic
            ? say('The positioner turns the unit. Keep clear.')
            : live && label !== 'fall' && (live.inPose ? say('Hold still') : turnHint(live.gravity, target, say))}
        </p>
        <Meter
          label={say(motion > 1 ? 'Moving' : 'Still')}
          name={say('Motion')}
          share={motion * LIMIT_AT}
          limit={LIMIT_AT}
        />
        <Meter label={say('Capture')} share={live?.progress ?? 0} />
        <div style={{ minHeight: '3.6rem' }}>
          <Alert>{[again, live?.objection, live?.slow].flatMap((text) => (text ? retell(text) : [])).join(' ')}</Alert>
        </div>
      </div>
      <div className="pictures">
        <UnitPicture
          caption={say('Now')}
          target={target}
          gravity={live?.gravity ?? (automatic ? (activity.covered.at(-1) ?? FLAT) : null)}
          arrow={!live?.inPose && !automatic}
        />
        <UnitPicture caption={say(byHand ? 'Suggested' : 'Target')} target={target} gravity={target} arrow={false} />
        {byHand && <CoverageMap covered={activity.covered} live={live?.gravity ?? null} target={target} />}
      </div>
    </div>
  );
}
