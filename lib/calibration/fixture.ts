import { z } from 'zod';
import type { KnownPose } from './equations';
import { anglesSchema, gravityAt, POSE_SET_NAMES } from './poses';
import { angleDeg, RAD_PER_DEG, vec3, type Vec3 } from './vector';

const degrees = z.number().min(0).max(45);

/** What a survey measured of one fixture: the content of a fixture file and of a fixture record. */
export const surveySchema = z.object({
  format: z.literal(1),
  poseSet: z.enum(POSE_SET_NAMES),
  surveyedAt: z.iso.datetime(),
  poses: z
    .array(
      z.object({
        label: z.string().regex(/^[\w ]{1,32}$/),
        nominal: anglesSchema,
        measured: anglesSchema,
        /** Of `measured`, about each axis, leaving out the alignment. */
        uncertaintyDeg: degrees,
        seatings: z.int().positive(),
      }),
    )
    .min(1)
    .max(64),
  /** How much one seating differs from the next, about each axis. */
  seatingDeg: degrees,
  /** Whether two reference faces fixed the rotation common to all poses, and how well it is known. */
  alignment: z.object({ measured: z.boolean(), uncertaintyDeg: z.tuple([degrees, degrees, degrees]) }),
  /** The fit of the unit that did the measuring. */
  probe: z.object({ cubic: z.boolean(), poses: z.int(), residualMg: z.number().min(0) }),
});
export type Survey = z.infer<typeof surveySchema>;

/** What is assumed of a fixture that has no survey. */
export interface FixtureTolerance {
  poseDeg: number;
  seatingDeg: number;
}
export const UNSURVEYED: FixtureTolerance = { poseDeg: 0.3, seatingDeg: 0.05 };

const SAME_POSE_DEG = 0.5;

function surveyedPose(survey: Survey | null, nominal: Vec3): Survey['poses'][number] | undefined {
  return survey?.poses.find((pose) => angleDeg(gravityAt(pose.nominal), nominal) < SAME_POSE_DEG);
}

/** All that is known of a pose: from the survey where it covers the pose, else from the drawing. */
export function knownPose(nominal: Vec3, survey: Survey | null, tolerance: FixtureTolerance = UNSURVEYED): KnownPose {
  const surveyed = surveyedPose(survey, nominal);
  return {
    id: nominal.map((value) => Math.round(value * 1000) + 0).join(),
    gravity: surveyed ? gravityAt(surveyed.measured) : nominal,
    poseRad: (surveyed?.uncertaintyDeg ?? tolerance.poseDeg) * RAD_PER_DEG,
    seatingRad: (survey ?? tolerance).seatingDeg * RAD_PER_DEG,
  };
}

export const alignmentRad = (survey: Survey | null): Vec3 =>
  vec3((axis) => (survey?.alignment.uncertaintyDeg[axis] ?? 0) * RAD_PER_DEG);

/** How far a pose really is from its drawing. */
export const poseErrorDeg = ({ nominal, measured }: Survey['poses'][number]): number =>
  angleDeg(gravityAt(nominal), gravityAt(measured));

const POOR_PROBE_MG = 2;

/** What a survey did not measure, or measured badly. */
export function surveyCautions({ alignment, poses, probe }: Survey): string[] {
  return [
    !alignment.measured && 'Alignment to the housing was not measured: that needs both the flat and the side face.',
    poses.every(({ seatings }) => seatings === 1) &&
      `Each pose was seated once, so a seating scatter of ${UNSURVEYED.seatingDeg}° is assumed.`,
    probe.residualMg > POOR_PROBE_MG &&
      `The probe unit's own fit leaves ${probe.residualMg.toFixed(1)} mg. A pose may not have been still.`,
  ].filter((caution) => caution !== false);
}
