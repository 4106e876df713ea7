import { z } from 'zod';
import { RAD_PER_DEG } from './maths/vector';

export const STANDARD_GRAVITY_M_PER_S2 = 9.80665;

/** A station's local gravity: measured and entered, or worked out from where it stands. */
export const gravitySettingSchema = z.union(
  [
    z.strictObject({ mPerS2: z.number().min(9.7).max(9.9) }),
    z.strictObject({ latitudeDeg: z.number().min(-90).max(90), heightM: z.number().min(-500).max(9000).default(0) }),
  ],
  { error: 'give either mPerS2 (9.7 to 9.9), or latitudeDeg (-90 to 90) and heightM (-500 to 9000)' },
);
export type GravitySetting = z.infer<typeof gravitySettingSchema>;

/** The 1980 international gravity formula with the free-air correction. Local geology adds about 0.05 mg. */
export function localGravityMPerS2(setting: GravitySetting | undefined): number {
  if (!setting) return STANDARD_GRAVITY_M_PER_S2;
  if ('mPerS2' in setting) return setting.mPerS2;
  const latitude = setting.latitudeDeg * RAD_PER_DEG;
  const atSeaLevel = 9.780327 * (1 + 0.0053024 * Math.sin(latitude) ** 2 - 0.0000058 * Math.sin(2 * latitude) ** 2);
  return atSeaLevel - 3.086e-6 * setting.heightM;
}
