import type { ErrorCode } from '../errors';
import type { Text } from './say';

const GROUPS: [Text, ErrorCode[]][] = [
  ['The rig has a fault.', ['port', 'adapter', 'bus', 'thermometer', 'positioner', 'chamber', 'address-clash']],
  ['A part does not answer.', ['no-answer']],
  ['This is not the part that the recipe names.', ['wrong-part']],
  ['The sensor has a fault.', ['sensor']],
  ['The memory has a fault.', ['store', 'bad-block', 'worn-out', 'read-back']],
  ['The unit was not still.', ['not-still']],
  ['It took too long.', ['timeout']],
  ['This unit is already locked.', ['already-locked']],
  ['The label and the unit do not agree.', ['wrong-serial']],
  ['The unit was swapped or lost power.', ['unit-changed']],
  ['It is not known whether the unit is locked.', ['lock-unknown']],
  ['The run was cut off.', ['interrupted', 'aborted']],
  ['The measurements do not determine a result.', ['undetermined']],
];

/** A driver's message, with its registers and addresses, is for an engineer and stays in English. This stands before it. */
export const causeText = (cause: string): Text =>
  GROUPS.find(([, codes]) => codes.includes(cause as ErrorCode))?.[0] ?? 'The station has a fault.';
