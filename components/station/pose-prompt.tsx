import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { anglesOf, FLAT } from '@/lib/calibration/fixtures/pose-sets';
import type { Key } from '@/lib/core/phrase';
import { capitalise } from '@/lib/core/voice';
import { numeralOf } from '@/lib/jig/shape';
import { poseTitle } from '@/lib/records/titles';
import type { Activity, Prompt } from '@/lib/station/socket/view';
import { Alert } from '../ui/problem';
import { CoverageMap } from './coverage-map';
import { turnHint } from './housing';
import { RolledJigPictures } from './jig-pictures';
import { Meter } from './meter';
import { UnitPicture } from './unit-picture';

/** The stillness limit sits this far along its meter. */
const LIMIT_AT = 1 / 3;
const IN_WORDS: Record<string, Key> = {
  flat: 'screen.flatLevelPlate',
  side: 'screen.frontDownLevel',
  front: 'screen.standFront',
  right: 'screen.standRightSide',
  fall: 'screen.dropCmOnto',
};

export function PosePrompt({
  activity,
  prompt,
}: {
  activity: Activity;
  prompt: Extract<Prompt, { kind: 'pose' }>;
}): ReactNode {
  const { say } = useVoice();
  const { label, target, byHand, againPhrase: again, automatic, keepHeading, jig } = prompt;
  const live = activity.live?.kind === 'pose' ? activity.live : null;
  const { pitchDeg, rollDeg } = anglesOf(target);
  const where = say(byHand ? 'screen.anyNewDirection' : (IN_WORDS[label] ?? 'screen.pitchRoll'), {
    n: Math.round(pitchDeg) + 0,
    m: Math.round(rollDeg) + 0,
  });
  const pose = poseTitle(label, say);
  const motion = live?.motion ?? 0;
  return (
    <div className="posing">
      <div className="instruction">
        <h1 aria-live="polite">
          {jig
            ? say('screen.turnUp', { n: numeralOf(label) })
            : capitalise(again ? say('screen.redo', { pose }) : pose)}
        </h1>
        <p className="muted">{jig ? !again && say('screen.anyWhiteNumber') : where}</p>
        {keepHeading && !automatic && <p>{say('screen.keepFrontPointing')}</p>}
        <p className={live?.inPose && !automatic ? 'hint good' : 'hint'}>
          {automatic
            ? say('screen.positionerTurnsUnit')
            : live &&
              label !== 'fall' &&
              (live.inPose ? say('screen.holdStill') : !jig && turnHint(live.gravity, target, say))}
        </p>
        <Meter
          label={say(motion > 1 ? 'screen.moving' : 'screen.still')}
          name={say('screen.motion')}
          share={motion * LIMIT_AT}
          limit={LIMIT_AT}
        />
        <Meter label={say('screen.capture')} share={live?.progress ?? 0} />
        <div style={{ minHeight: '3.6rem' }}>
          <Alert>
            {[again, live?.objectionPhrase, live?.slowPhrase].flatMap((text) => (text ? say(text) : [])).join(' ')}
          </Alert>
        </div>
      </div>
      <div className="pictures">
        {jig ? (
          <RolledJigPictures
            jig={jig}
            poses={activity.poses}
            label={label}
            target={target}
            gravity={live?.gravity ?? null}
          />
        ) : (
          <>
            <UnitPicture
              caption={say('screen.now')}
              target={target}
              gravity={live?.gravity ?? (automatic ? (activity.covered.at(-1) ?? FLAT) : null)}
              arrow={!live?.inPose && !automatic}
            />
            <UnitPicture
              caption={say(byHand ? 'screen.suggested' : 'screen.target')}
              target={target}
              gravity={target}
              arrow={false}
            />
          </>
        )}
        {byHand && <CoverageMap covered={activity.covered} live={live?.gravity ?? null} target={target} />}
      </div>
    </div>
  );
}
