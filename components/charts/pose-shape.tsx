import type { ReactNode } from 'react';
import type { Vec3 } from '@/lib/calibration/maths/vector';

export interface Mark {
  gravity: Vec3;
  role?: string;
  /** What was measured at a check pose. */
  measured?: string;
}

/** On the map and on the sphere alike, a check pose is ◆ and any other is ●. */
export const PoseShape = ({ mark, small }: { mark: Mark; small?: boolean }): ReactNode =>
  mark.role === 'check' ? <path d="M0-5L5 0L0 5L-5 0z" /> : <circle r={small ? 1.2 : 3} />;
