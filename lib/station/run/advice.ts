import type { ErrorCode } from '../../core/errors';
import type { Key } from '../../core/phrase';
import type { RunSummary } from '../../records/run';

const AFTER_ERROR: Partial<Record<ErrorCode, Key>> = {
  port: 'advice.checkAdapterUsb',
  adapter: 'advice.checkAdapterUsb',
  bus: 'advice.checkWiringSocket',
  'no-answer': 'advice.checkUnitSeated',
  'wrong-part': 'advice.checkRecipeOne',
  sensor: 'advice.scanUnitAgain',
  store: 'advice.scanUnitAgain',
  'read-back': 'advice.scanUnitAgain',
  'worn-out': 'advice.memoryMayNot',
  thermometer: 'advice.checkThermometerThen',
  'not-still': 'advice.stopWhateverShakes',
  'already-locked': 'advice.lockedUnitCannot',
  'wrong-serial': 'advice.checkLabelBelongs',
  'unit-changed': 'advice.checkUnitContacts',
  undetermined: 'advice.scanUnitStart',
  positioner: 'advice.keepClearPositioner',
  chamber: 'advice.unitMayHot',
  'address-clash': 'advice.callEngineer',
  // A gate has refused the run. Another scan would only be refused in the same words.
  conflict: 'advice.withheld',
  internal: 'advice.callEngineer',
};

/** A miss that comes from the seating may go away. One that comes from the sensor will not. */
function afterFail(measurement: string): Key {
  if (/^field|heading$/.test(measurement)) return 'advice.takeIronMagnets';
  if (/^(check|fit)/.test(measurement)) return 'advice.cleanFixtureThen';
  if (/^(front|right)\./.test(measurement)) return 'advice.ifUnitStood';
  if (measurement === 'worstError') return 'advice.posesNotKnown';
  if (/^(noise|tiltNoise|scatter)/.test(measurement)) return 'advice.ifBenchShaking';
  if (measurement === 'mountingDrift') return 'advice.checkSameUnit';
  return 'advice.putUnitReject';
}

/** What the operator should do next. */
export function adviceFor({
  status,
  outcome,
  cause,
  memory,
  golden,
  pilot,
}: Pick<RunSummary, 'status' | 'outcome' | 'cause' | 'memory' | 'golden' | 'pilot'>): Key {
  const known = AFTER_ERROR[cause as ErrorCode];
  if (status === 'unsettled') return 'advice.doNotShip';
  if (status === 'parked') return known ?? 'advice.takeUnitNext';
  if (golden && outcome === 'pass') return 'advice.stationPassedGolden';
  if (golden && outcome === 'fail') return 'advice.stationFailedGolden';
  if (outcome === 'pass') return pilot ? 'advice.pilotUnit' : 'advice.takeUnitOut';
  if (outcome === 'fail') return afterFail(cause ?? '');
  if (memory === 'locked') return 'advice.unitLockedCannot';
  return known ?? 'advice.scanUnitStartAgain';
}
