import { STANDARD_GRAVITY_M_PER_S2 } from '../calibration/gravity';
import { AXES, RAD_PER_DEG } from '../calibration/maths/vector';
import { PlumblineError } from '../errors';
import type { Layout } from './layout';
import { quote } from './limits';

/** Which column is which. Each is a position from 0. */
export interface Roles {
  xyz: number[];
  /** The reading for 1 g that the header's unit implies. */
  perG: number | null;
  truth: number[] | null;
  angles: { pitch: number; roll: number; degPerUnit: number } | null;
  temperature: { at: number; toCelsius: (value: number) => number } | null;
  label: number | undefined;
}

export interface ColumnChoice {
  columns?: string[];
  truthColumns?: string[];
}

const UNIT =
  /\s*(?:[([]\s*(?:in )?([^)\]]*?)\s*[)\]]|(?:[\s_/,]+(?:in )?)(m?g|m\/s\S*|mp?s2|deg ?[cf]?|°[cf]?|rad|[cfk]|lsb|counts?))$/i;
const NOT_ACCELERATION = /gyr|mag|rate|ang|rot|vel|pos|tru|ref|std|sigma|var|^[gmw]$/;
const ACCELERATION = /acc|^a$/;
const BOOKKEEPING =
  /^(t|n|i|id|no|nr|#|row|idx|index|count(er)?|samples?|seq\w*|\w*time\w*|date|ms|millis|status|serial|)$/;

function parseName(name: string): { words: string[]; unit: string } {
  const found = UNIT.exec(name);
  const bare = found && found.index > 0 ? name.slice(0, found.index) : name;
  const words = bare
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/([XYZ])([A-Z][a-z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d#]+/u);
  return {
    words: words.filter(Boolean),
    unit: found && found.index > 0 ? (found[1] ?? found[2]).toLowerCase().replace(/\s/g, '') : '',
  };
}

/** `acc_x`, `AccX`, `ax` and `X axis` are each the x of some group. */
function axisOf(words: string[]): { group: string; axis: string } | null {
  const at = words.findLastIndex((word) => /^[xyz]$/.test(word));
  if (at >= 0) return { group: words.toSpliced(at, 1).join(' '), axis: words[at] };
  const joined = words.join(' ');
  const [, before, axis, after] = /^(.+)([xyz])()$/.exec(joined) ?? /^()([xyz])(.+)$/.exec(joined) ?? [];
  return axis ? { group: before + after, axis } : null;
}

function perGOf(unit: string): number | null {
  if (/^m\/s|^mp?s.{0,2}2$|^m.?s.{0,2}²$/.test(unit)) return STANDARD_GRAVITY_M_PER_S2;
  return unit === 'mg' ? 1000 : unit === 'g' || unit === 'gn' ? 1 : null;
}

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

function findReadings(layout: Layout, taken: number[]): number[] {
  const free = layout.columns.flatMap((column, at) =>
    taken.includes(at) ? [] : { ...column, at, ...parseName(column.name) },
  );
  const named = free.flatMap(({ at, words }) => {
    const found = axisOf(words);
    return found ? { at, ...found } : [];
  });
  const members = (group: string): number[][] =>
    AXES.map((axis) => named.filter((one) => one.group === group && one.axis === axis).map(({ at }) => at));
  const groups = [...new Set(named.map(({ group }) => group))].filter((group) =>
    members(group).every((found) => found.length > 0),
  );
  const likely = groups.filter((group) => !NOT_ACCELERATION.test(group));
  const accelerations = likely.filter((group) => ACCELERATION.test(group));
  const candidates = accelerations.length ? accelerations : likely.length ? likely : groups;
  if (candidates.length === 1 && members(candidates[0]).flat().length === 3) return members(candidates[0]).flat();

  // A header that names only some axes, such as "time, x, y", is missing one.
  const numeric = free.filter((column) => column.numeric);
  const rest = numeric.filter(({ words }) => layout.header.length === 0 || !BOOKKEEPING.test(words.join('')));
  const partly = named.some(({ group }) => group === '' || ACCELERATION.test(group));
  if (groups.length === 0 && !partly && rest.length === 3) return rest.map(({ at }) => at);
  throw refuse(layout, 'It is not clear which columns hold x, y and z. Name them with --columns.');
}

export function findRoles(layout: Layout, choice: ColumnChoice): Roles {
  const parsed = layout.columns.map(({ name }) => parseName(name));
  const find = (pattern: RegExp): number | undefined => {
    const at = parsed.findIndex(({ words }) => pattern.test(words.join(' ')));
    return at < 0 ? undefined : at;
  };
  const pitch = find(/^pitch( angle)?$/);
  const roll = find(/^roll( angle)?$/);
  const warmth = find(/^temp(erature)?$/) ?? find(/\btemp(erat\w+)?\b/);
  const label = find(/^(pose|label|part|face|position|orientation)( name| id| label)?$/);
  const truth = choice.truthColumns ? resolve(layout, choice.truthColumns) : null;
  const taken = [pitch, roll, warmth, label, ...(truth ?? [])].filter((at) => at !== undefined);
  const xyz = choice.columns ? resolve(layout, choice.columns) : findReadings(layout, taken);
  if (truth?.some((at) => xyz.includes(at))) throw refuse(layout, 'A column cannot be both a reading and its truth.');

  const scales = new Set(xyz.map((at) => perGOf(parsed[at].unit)).filter((perG) => perG !== null));
  if (scales.size > 1) throw refuse(layout, 'The header gives x, y and z in different units.');
  const unit = warmth === undefined ? '' : parsed[warmth].unit;
  const toCelsius = (value: number): number =>
    /f$|^fahr/.test(unit) ? (value - 32) / 1.8 : /^k/.test(unit) ? value - 273.15 : value;
  const hasAngles = pitch !== undefined && roll !== undefined && !truth;
  return {
    xyz,
    perG: [...scales][0] ?? null,
    truth,
    angles: hasAngles ? { pitch, roll, degPerUnit: parsed[pitch].unit.startsWith('rad') ? 1 / RAD_PER_DEG : 1 } : null,
    temperature: warmth === undefined ? null : { at: warmth, toCelsius },
    label,
  };
}

export function requireTemperature(layout: Layout, { temperature }: Roles): NonNullable<Roles['temperature']> {
  if (!temperature) throw refuse(layout, 'A thermal calibration needs a column named "temperature", in °C.');
  return temperature;
}
