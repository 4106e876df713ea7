import type { ErrorCode } from '../../errors';
import type { Text } from '../../language/say';
import type { RunSummary } from '../../records/run';

const AFTER_ERROR: Partial<Record<ErrorCode, Text>> = {
  port: "Check the adapter's USB cable, then scan the unit again.",
  adapter: "Check the adapter's USB cable, then scan the unit again.",
  bus: 'Check the wiring to the socket, then scan the unit again.',
  'no-answer': 'Check that the unit is seated and has power, then scan the unit again.',
  'wrong-part': 'Check that the recipe is the one for this product.',
  sensor: 'Scan the unit again. If it happens twice, set the unit aside for an engineer.',
  store: 'Scan the unit again. If it happens twice, set the unit aside for an engineer.',
  'read-back': 'Scan the unit again. If it happens twice, set the unit aside for an engineer.',
  'worn-out': 'Its memory may not be written again. Set the unit aside for an engineer.',
  thermometer: 'Check the thermometer, then scan the unit again.',
  'not-still': 'Stop whatever shakes the bench, then scan the unit again.',
  'already-locked': 'A locked unit cannot be calibrated again. Scan the next unit.',
  'wrong-serial': 'Check that the label belongs to the unit in the socket. If it does, call QA.',
  'unit-changed': "Check the unit's contacts, then scan the unit again.",
  undetermined: 'Scan the unit to start again. If it happens twice, call an engineer.',
  positioner: 'Keep clear of the positioner, and call an engineer.',
  chamber: 'The unit may be hot or cold. Call an engineer to the chamber.',
  'address-clash': 'Call an engineer.',
  internal: 'Call an engineer.',
};

/** A miss that comes from the seating may go away. One that comes from the sensor will not. */
function afterFail(measurement: string): Text {
  if (/^field|heading$/.test(measurement))
    return 'Take iron and magnets away from the fixture, then scan the unit again.';
  if (/^(check|fit)/.test(measurement))
    return 'Clean the fixture, then scan the unit again. If other units fail too, ask for a survey.';
  if (/^(front|right)\./.test(measurement))
    return 'If the unit stood on the side that was asked for, its chip is not mounted as the recipe says. Call an engineer.';
  if (measurement === 'worstError') return 'The poses are not known well enough for this limit. Ask for a survey.';
  if (/^(noise|tiltNoise|scatter)/.test(measurement))
    return 'If the bench was shaking, scan the unit again. If not, reject the unit.';
  if (measurement === 'mountingDrift') return 'Check that the same unit came back at each temperature. Call QA.';
  return 'Put the unit in the reject bin.';
}

/** What the operator should do next. */
export function adviceFor({
  status,
  outcome,
  cause,
  memory,
  golden,
}: Pick<RunSummary, 'status' | 'outcome' | 'cause' | 'memory' | 'golden'>): Text {
  const known = AFTER_ERROR[cause as ErrorCode];
  if (status === 'unsettled')
    return 'Do not ship the unit. Put it in the socket and scan it again to settle the record.';
  if (status === 'parked')
    return known ?? 'Take the unit to its next temperature and scan it there. The socket is free.';
  if (golden && outcome === 'pass') return 'The station passed its golden check. Put the golden unit away.';
  if (golden && outcome === 'fail')
    return 'The station failed its golden check. Clean the fixture and try again, or call QA.';
  if (outcome === 'pass') return 'Take the unit out, and scan the next.';
  if (outcome === 'fail') return afterFail(cause ?? '');
  if (memory === 'locked') return 'The unit is locked and cannot be mended. Scrap it, and call an engineer.';
  return known ?? 'Scan the unit to start again.';
}
