import { useMemo } from 'react';
import { rolledJigSchema, type RolledJig } from '@/lib/jig/settings';
import { jigShape, type JigShape } from '@/lib/jig/shape';

/** Each message from a socket brings the same jig as a new object, so it is known by its text. */
export function useShape(jig: RolledJig): JigShape {
  const text = JSON.stringify(jig);
  return useMemo(() => {
    const { poses, settings } = rolledJigSchema.parse(JSON.parse(text));
    return jigShape(poses, settings);
  }, [text]);
}
