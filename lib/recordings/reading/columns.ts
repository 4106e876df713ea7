import { AXES, RAD_PER_DEG } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { quote } from '../limits';
import type { SensorKind } from '../options';
import {
  axisOf,
  fieldUnitOf,
  mayBeAcceleration,
  namesAcceleration,
  namesField,
  namesRotation,
  parseName,
  perGOf,
  perRadOf,
  type Heading,
} from './headings';
import type { Column, Layout } from './layout';

/** Which column is which. Each is a position from 0. */
export interface Roles {
  xyz: number[];
  /** What their headings say that they are, if they say. */
  sensor: SensorKind | null;
  /** The reading for 1 g that the header's unit implies. */
  perG: number | null;
  fieldUnit: string | null;
  truth: number[] | null;
  angles: { pitch: number; roll: number; degPerUnit: number } | null;
  temperature: { at: number; toCelsius: (value: number) => number } | null;
  gyro: { at: number[]; perRad: number | null } | null;
  /** A column of times, or else a count of samples. */
  time: number | undefined;
  label: number | undefined;
}

export interface ColumnChoice {
  columns?: string[];
  truthColumns?: string[];
  gyroColumns?: string[];
  temperatureColumn?: string;
  sensor?: SensorKind;
}

const BOOKKEEPING =
  /^(t|n|i|id|no|nr|#|row|idx|index|count(er)?|samples?|seq\w*|\w*time\w*|date|ms|millis|status|serial|)$/;
export const TIME = /time|stamp|^t\b|^t_|^(ms|us|millis|micros|sec\w*)$|^$/i;
const COUNT = /^(n|idx|index|seq\w*|samples?|(packet.?)?count(er)?)$/i;

function refuse({ columns }: Layout, reason: string): PlumblineError {
  const list = columns
    .slice(0, 30)
    .map(({ name, examples }, i) => `${i + 1} ${name ? quote(name) : `(${quote(examples[0])}, …)`}`);
  return new PlumblineError('bad-input', `${reason} The columns are: ${list.join(', ')}.`);
}

function resolve(layout: Layout, names: string[]): number[] {
  const chosen = names.map((given) => {
    const where = (test: (name: string) => boolean): number[] =>
      layout.columns.flatMap(({ name }, i) => (test(name) ? i : []));
    const exact = where((name) => name.toLowerCase() === given.toLowerCase());
    const found = exact.length
      ? exact
      : where((name) => name !== '' && parseName(name).words.join() === parseName(given).words.join());
    if (found.length === 1) return found[0];
    if (/^[1-9]\d*$/.test(given) && Number(given) <= layout.columns.length) return Number(given) - 1;
    throw refuse(layout, `There is ${found.length ? 'more than one' : 'no'} column ${quote(given)}.`);
  });
  if (new Set(chosen).size < chosen.length) throw refuse(layout, 'The same column is named twice.');
  return chosen;
}

type Free = Column & Heading & { at: number };

/** Each group of columns that has one x, one y and one z; null for a group that has more. */
function vectorsAmong(free: Free[]): Map<string, number[] | null> {
  const named = free.flatMap(({ at, words }) => {
    const found = axisOf(words);
    return found ? { at, ...found } : [];
  });
  const groups = [...new Set(named.map(({ group }) => group))].flatMap((group) => {
    const members = AXES.map((axis) => named.filter((one) => one.group === group && one.axis === axis));
    const columns = members.flat().map(({ at }) => at);
    return members.every(({ length }) => length > 0) ? [[group, columns.length === 3 ? columns : null] as const] : [];
  });
  return new Map(groups);
}

function findReadings(layout: Layout, free: Free[], sensor: SensorKind | undefined): number[] {
  const vectors = vectorsAmong(free);
  const groups = [...vectors.keys()];
  const likely = groups.filter(mayBeAcceleration);
  const fields = groups.filter(namesField);
  const preferred =
    sensor === 'magnetometer' ? [fields, likely] : [likely.filter(namesAcceleration), likely, sensor ? [] : fields];
  const candidates = preferred.find(({ length }) => length > 0) ?? groups;
  const chosen = candidates.length === 1 && vectors.get(candidates[0]);
  if (chosen) return chosen;

  // A header that names only some axes, such as "time, x, y", is missing one.
  const partly = free.some(({ words }) => {
    const group = axisOf(words)?.group;
    return group !== undefined && (group === '' || namesAcceleration(group));
  });
  const numeric = free.filter((column) => column.numeric);
  const named = numeric.filter(({ words }) => layout.header.length === 0 || !BOOKKEEPING.test(words.join('')));
  const rest = named.length > 3 && named.every(({ name }) => !name) ? named.filter(({ rising }) => !rising) : named;
  if (groups.length === 0 && !partly && rest.length === 3) return rest.map(({ at }) => at);
  throw refuse(layout, 'It is not clear which columns hold x, y and z. Name them with --columns.');
}

function findRates(free: Free[]): number[] | null {
  const found = [...vectorsAmong(free)].filter(([group]) => namesRotation(group));
  return found.length === 1 ? found[0][1] : null;
}

function sensorOf(headings: Heading[]): SensorKind | null {
  const groups = headings.map(({ words }) => axisOf(words)?.group ?? '');
  if (groups.every(namesField) || headings.every(fieldUnitOf)) return 'magnetometer';
  return groups.every(namesAcceleration) || headings.every(perGOf) ? 'accelerometer' : null;
}

export function findRoles(layout: Layout, choice: ColumnChoice): Roles {
  const parsed = layout.columns.map(({ name }) => parseName(name));
  const find = (pattern: RegExp): number | undefined => {
    const at = parsed.findIndex(({ words }) => pattern.test(words.join(' ')));
    return at < 0 ? undefined : at;
  };
  const pitch = find(/^pitch( angle)?$/);
  const roll = find(/^roll( angle)?$/);
  const warmth = choice.temperatureColumn
    ? resolve(layout, [choice.temperatureColumn])[0]
    : (find(/^temp(erature)?$/) ?? find(/\btemp(erat\w+)?\b/));
  const label = find(/^(pose|label|part|face|position|orientation)( name| id| label)?$/);
  const truth = choice.truthColumns ? resolve(layout, choice.truthColumns) : null;
  const givenRates = choice.gyroColumns ? resolve(layout, choice.gyroColumns) : null;
  const freeOf = (...taken: (number[] | null)[]): Free[] =>
    layout.columns.flatMap((column, at) =>
      [pitch, roll, warmth, label, ...taken.flat()].includes(at) ? [] : { ...column, at, ...parsed[at] },
    );
  const xyz = choice.columns
    ? resolve(layout, choice.columns)
    : findReadings(layout, freeOf(truth, givenRates), choice.sensor);
  if (truth?.some((at) => xyz.includes(at))) throw refuse(layout, 'A column cannot be both a reading and its truth.');
  if ([...(givenRates ?? []), choice.temperatureColumn ? warmth : -1].some((at = -1) => xyz.includes(at)))
    throw refuse(layout, 'The same column is named twice.');
  const rates = givenRates ?? findRates(freeOf(truth, xyz));
  const rising = freeOf(truth, xyz, rates).filter((column) => column.numeric && column.rising);

  const headings = xyz.map((at) => parsed[at]);
  const sensor = sensorOf(headings);
  const scales = new Set(headings.map(perGOf).filter((perG) => perG !== null));
  if (scales.size > 1) throw refuse(layout, 'The header gives x, y and z in different units.');
  const unit = warmth === undefined ? '' : parsed[warmth].unit;
  const toCelsius = (value: number): number =>
    /f$|^fahr/.test(unit) ? (value - 32) / 1.8 : /^k/.test(unit) ? value - 273.15 : value;
  const hasAngles = pitch !== undefined && roll !== undefined && !truth;
  return {
    xyz,
    sensor,
    perG: [...scales][0] ?? null,
    fieldUnit: fieldUnitOf(headings[0]),
    truth,
    angles: hasAngles ? { pitch, roll, degPerUnit: parsed[pitch].unit.startsWith('rad') ? 1 / RAD_PER_DEG : 1 } : null,
    temperature: warmth === undefined ? null : { at: warmth, toCelsius },
    gyro: rates && { at: rates, perRad: perRadOf(parsed[rates[0]]) },
    time: (rising.find(({ name }) => TIME.test(name)) ?? rising.find(({ name }) => COUNT.test(name)))?.at,
    label,
  };
}

export function requireTemperature(layout: Layout, { temperature }: Roles): NonNullable<Roles['temperature']> {
  if (!temperature)
    throw refuse(layout, 'A thermal calibration needs a column named "temperature", in °C, or --temperature-column.');
  return temperature;
}

export const columnTitle = ({ columns }: Layout, index: number): string =>
  columns[index].name ? quote(columns[index].name) : `column ${index + 1}`;

/** The start of a sentence, such as `"ax", "ay" and "az"` or `Columns 2, 3 and 4`. */
export function columnTitles(layout: Layout, indices: number[]): string {
  const areNamed = indices.every((index) => layout.columns[index].name);
  const titles = indices.map((index) => (areNamed ? columnTitle(layout, index) : `${index + 1}`));
  return `${areNamed ? '' : 'Columns '}${new Intl.ListFormat('en-GB').format(titles)}`;
}
