'use client';

import { useState, type ReactNode } from 'react';
import { multiply, normalise, rotation, turnBetween } from '@/lib/calibration/maths/vector';
import type { JigFile } from '@/lib/jig/files';
import type { RolledJig } from '@/lib/jig/settings';
import { JigPicture } from './picture';
import { useShape } from './use-shape';

const RAD_PER_PIXEL = 0.012;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};
const FILE_TITLES: Record<JigFile, string> = {
  '3mf': 'All three parts, 3MF',
  'body.stl': 'Body, STL',
  'pad.stl': 'Pad, STL',
  'nut.stl': 'Nut, STL',
  stl: 'Assembled, STL',
  pdf: 'Drawing, PDF',
};

/** A recipe's jig, to be turned by hand. `saved` names the recipe whose files these are, once it is in the records. */
export function JigPreview({ jig, saved }: { jig: RolledJig; saved: string | null }): ReactNode {
  const shape = useShape(jig);
  const [view, setView] = useState(() => rotation(turnBetween(shape.mouth, normalise([0.5, -0.5, -1]))));
  const drag = (right: number, down: number): void =>
    setView((last) => multiply(rotation([down * RAD_PER_PIXEL, -right * RAD_PER_PIXEL, 0]), last));
  return (
    <div className="row jig-preview" style={{ alignItems: 'center' }}>
      <figure
        tabIndex={0}
        onPointerMove={({ buttons, movementX, movementY }) => buttons && drag(movementX, movementY)}
        onKeyDown={(event) => {
          if (!ARROWS[event.key]) return;
          event.preventDefault();
          drag(...ARROWS[event.key]);
        }}
      >
        <JigPicture shape={shape} view={view} title="The jig. Drag it, or use the arrow keys, to turn it." />
      </figure>
      <div style={{ flex: '1 1 20rem' }}>
        <p>
          {shape.faces.length} faces, each {shape.radiusMm} mm from the unit&apos;s centre. The unit slides in at the
          dark mouth, a pad follows it, and a nut drives it home. Drag the picture to turn it.
        </p>
        {saved ? (
          <p className="row">
            {Object.entries(FILE_TITLES).map(([file, title]) => (
              <a key={file} className="button" href={`/api/v1/recipes/${saved}/jig?file=${file}`}>
                {title}
              </a>
            ))}
          </p>
        ) : (
          <p className="muted">Save the recipe to download its files.</p>
        )}
      </div>
    </div>
  );
}
