/** The label on the Recordings page of each flag of `fit` that it has. */
export const FIELD_LABELS = {
  columns: 'Reading',
  'gyro-columns': 'Gyroscope',
  'truth-columns': 'True x, y and z',
  'temperature-column': 'Temperature',
  rate: 'Samples a second',
  model: 'Model',
  poses: 'Poses',
  rows: 'Rows',
  thermal: 'Thermal',
  sensor: 'Sensor',
  angles: 'Pitch and roll',
  'signed-bits': 'Signed bits',
};

const WITH_VALUE = /\b(?:give|say) --(rows|sensor|angles|signed-bits) (\w+)/g;
/** A flag stands between spaces and stops. Text that is quoted from a user's file is left as it is. */
const FLAG = /"[^"]*"|(?<= )--([a-z][a-z-]*)/g;

/**
 * A fit's notes and refusals name the command's flags. This names a page's fields in their place, and leaves out advice
 * that the page has no field for.
 */
export function inPageWords(text: string, labels: Record<string, string | undefined> = FIELD_LABELS): string {
  const labelOf = (flag: string): string | undefined => (Object.hasOwn(labels, flag) ? labels[flag] : undefined);
  return text
    .replace(WITH_VALUE, (all, flag: string, value: string) =>
      labelOf(flag) ? `set “${labelOf(flag)}” to ${value}` : all,
    )
    .replace(FLAG, (all, flag?: string) => (flag && labelOf(flag) ? `“${labelOf(flag)}”` : all))
    .replace(/, (or give --[a-z-]+ \w+|--[a-z-]+)/g, '')
    .split(/(?<=\.) (?=[A-Z])/)
    .filter((sentence, i) => i === 0 || !/ --[a-z]/.test(sentence))
    .join(' ');
}
