// What the package exports. Programs rely on these names, so add to them and take none away.

export { isPlumblineError, PlumblineError } from '../core/errors';
export { captureNoiseMg } from './capture/averaging';
export { decodeBlock, encodeBlock, type Block } from './block';
export {
  applyCalibration,
  calibrationSchema,
  gravityFrom,
  inReadingUnits,
  scaleReading,
  type CalibratedReading,
  type Calibration,
  type Scaling,
} from './calibration';
export { fitCompass, headingDeg, type Compass, type CompassPose } from './other-sensors/compass';
export { angleFrom, fitCurve, type Curve, type Reference } from './other-sensors/curve';
export type { KnownPose, Observation } from './fitting/equations';
export { fitPoses, type Fit, type FitOptions } from './fitting/fit';
export { knownPose, type Survey } from './fixtures/fixture';
export { axesOf, type Axes, type Frame, type Mounting } from './frames';
export { localGravityMPerS2 } from './gravity';
export { MODEL_NAMES, type ModelName } from './models';
export { anglesOf, gravityAt, POSE_SETS, type Angles, type PoseSetName } from './fixtures/pose-sets';
export { sensorErrors } from './sensor-errors';
export { judgeStillness, type Stillness, type StillnessLimits } from './capture/stillness';
export { surveyFixture, type SurveyReading } from './fixtures/survey';
export type { Thermal } from './thermal';
export type { Mat3, Vec3 } from './maths/vector';
