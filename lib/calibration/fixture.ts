import { z } from 'zod';
import { apartDeg, MOULDED_FACES_DEG, weighAlignment } from './alignment';
import type { KnownPose } from './equations';
import { anglesSchema, FLAT, gravityAt, POSE_SET_NAMES, SIDE } from './poses';
import { angleDeg, IDENTITY, RAD_PER_DEG, scale, vec3, type Vec3 } from './vector';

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
  alignment: z.object({
    measured: z.boolean(),
    uncertaintyDeg: z.tuple([degrees, degrees, degrees]),
    /** The standard uncertainty of each face. A survey that has faces and not this took them as perfect. */
    facesDeg: degrees.optional(),
    offSquareDeg: degrees.optional(),
    /** The faces and the drawing could not both be right, so the faces alone were used. */
    conflict: z.boolean().optional(),
  }),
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

export const facesDegSchema = z.number().min(0).max(5);

const tookFacesAsPerfect = ({ alignment }: Survey): boolean => alignment.measured && alignment.facesDeg === undefined;

/** A stated worst error is this many standard uncertainties, so it holds a known turn whole. */
const WORST_DEVIATIONS = 2.3;

/**
 * The standard uncertainty of the turn common to all poses. A survey that took its faces as perfect keeps its angles, and
 * its uncertainty grows to reach the alignment that moulded faces and the drawing give together.
 */
export function alignmentDeg(survey: Survey): Vec3 {
  if (!tookFacesAsPerfect(survey)) return survey.alignment.uncertaintyDeg;
  const faces = [FLAT, SIDE].map((nominal) => ({ nominal, found: nominal, uncertaintyDeg: 0 }));
  const drawing = survey.poses.map(({ nominal, measured }) => ({
    nominal: gravityAt(nominal),
    found: gravityAt(measured),
    uncertaintyDeg: UNSURVEYED.poseDeg,
  }));
  const { turn, uncertaintyDeg } = weighAlignment(faces, drawing, MOULDED_FACES_DEG);
  const offDeg = apartDeg(IDENTITY, turn);
  return vec3((axis) => uncertaintyDeg[axis] + Math.abs(offDeg[axis]) / WORST_DEVIATIONS);
}

export const alignmentRad = (survey: Survey | null): Vec3 =>
  survey ? scale(alignmentDeg(survey), RAD_PER_DEG) : [0, 0, 0];

/** How far a pose really is from its drawing. */
export const poseErrorDeg = ({ nominal, measured }: Survey['poses'][number]): number =>
  angleDeg(gravityAt(nominal), gravityAt(measured));

const POOR_PROBE_MG = 2;
/** More than the usual draft. */
const POOR_SQUARE_DEG = 2;

/** What a survey did not measure, or measured badly. */
export function surveyCautions(survey: Survey): string[] {
  const { alignment, poses, probe } = survey;
  const { offSquareDeg = 0, facesDeg = 0, conflict = false } = alignment;
  return [
    tookFacesAsPerfect(survey) &&
      `It took its reference faces as perfect. Runs allow for a lean of ${MOULDED_FACES_DEG}°, and so state a larger error. Survey again to lower it.`,
    (offSquareDeg > POOR_SQUARE_DEG || (offSquareDeg > 0 && offSquareDeg === facesDeg)) &&
      `The reference faces are ${offSquareDeg.toFixed(1)}° from square to each other, so they count for little against the drawing.`,
    conflict &&
      'The reference faces and the drawing disagree by more than their tolerances. The faces were believed: check that the fixture stands level.',
    !alignment.measured && 'Alignment to the housing was not measured: that needs both the flat and the side face.',
    poses.every(({ seatings }) => seatings === 1) &&
      `Each pose was seated once, so a seating scatter of ${UNSURVEYED.seatingDeg}° is assumed.`,
    probe.residualMg > POOR_PROBE_MG &&
      `The probe unit's own fit leaves ${probe.residualMg.toFixed(1)} mg. A pose may not have been still.`,
  ].filter((caution) => caution !== false);
}
