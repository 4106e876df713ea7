import { useState, type ReactNode } from 'react';
import type { Scaling } from '@/lib/calibration/calibration';
import { axesOf, type Mounting } from '@/lib/calibration/frames';
import { scale, subtract, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Readout } from '@/lib/inspection/inspector';
import { mountingFrom } from '@/lib/inspection/mounting';
import { useAction } from '../ui/api';
import { Card } from '../ui/layout';
import { Alert } from '../ui/problem';

interface Props {
  scaling: Scaling;
  readout: Readout;
  /** Null for a user who may not edit it. */
  recipe: string | null;
}

export function MountingGuide({ scaling, readout, recipe }: Props): ReactNode {
  const [flat, setFlat] = useState<Vec3 | null>(null);
  const [found, setFound] = useState<Mounting | null>(null);
  const { problem, run } = useAction();
  const take = (): void =>
    run(async () => {
      const inChip = scale(subtract(readout.now.reading, scaling.zero), 1 / scaling.perG);
      setFlat(flat ? null : inChip);
      setFound(flat && mountingFrom(flat, inChip));
    });
  const agrees = found && axesOf(found).join() === scaling.axes.join();
  return (
    <Card title="Find the mounting" about="Two poses tell which way the chip sits in the product.">
      <p>
        {flat ? '2. Stand the unit on its front.' : '1. Lay the unit flat, face up.'}{' '}
        <button disabled={readout.motion !== 'still'} onClick={take}>
          Take this pose
        </button>
      </p>
      <Alert>{problem}</Alert>
      {found && (
        <p role="status">
          The chip&apos;s x points {found.x}, y {found.y} and z {found.z}.{' '}
          {agrees ? 'The recipe agrees.' : 'The recipe says otherwise.'}{' '}
          {!agrees && recipe && (
            <a href={`/recipes/${recipe}/edit?mounting=${found.x},${found.y},${found.z}`}>Put it in the recipe</a>
          )}
        </p>
      )}
    </Card>
  );
}
