import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { multiply, type Vec3 } from '@/lib/calibration/maths/vector';
import type { RolledJig } from '@/lib/jig/settings';
import type { Activity } from '@/lib/station/socket/view';
import { JigPicture } from '../jig/picture';
import { useShape } from '../jig/use-shape';
import { cameraAt, orientation } from './housing';

/** High enough to read the number on top. */
const CAMERA = cameraAt(58);

interface Props {
  jig: RolledJig;
  poses: Activity['poses'];
  label: string;
  target: Vec3;
  gravity: Vec3 | null;
}

export function RolledJigPictures({ jig, poses, label, target, gravity }: Props): ReactNode {
  const { say } = useVoice();
  const shape = useShape(jig);
  const done = poses.filter((pose) => pose.done).map((pose) => pose.label);
  const picture = (caption: string, down: Vec3 | null): ReactNode => (
    <figure>
      <figcaption>{caption}</figcaption>
      <JigPicture
        shape={shape}
        view={down && multiply(CAMERA, orientation(down, target))}
        title={say('screen.jig', { what: caption.toLowerCase() })}
        wanted={label}
        done={done}
      />
    </figure>
  );
  return (
    <>
      {picture(say('screen.now'), gravity)}
      {picture(say('screen.target'), target)}
    </>
  );
}
