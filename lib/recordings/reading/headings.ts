import { STANDARD_GRAVITY_M_PER_S2 } from '../../calibration/gravity';
import { AXES, RAD_PER_DEG } from '../../calibration/maths/vector';

// What the name of a column says.

const UNIT =
  /\s*(?:[([]\s*(?:in )?([^)\]]*?)\s*[)\]]|(?:[\s_/,]+(?:in )?)(m?g|m\/s\S*|mp?s2|deg ?[cf]?|°[cf]?|rad|[cfk]|lsb|counts?))$/i;
const FIELD_UNITS: Record<string, string> = {
  ut: 'µT',
  µt: 'µT',
  μt: 'µT',
  nt: 'nT',
  mt: 'mT',
  gauss: 'G',
  mgauss: 'mG',
};

/** Figures about a sensor, which are not its readings. */
const DERIVED = /tru|ref|std|sigma|var|clip|bias/;
const NOT_ACCELERATION = /gyr|mag|(?<!calib)rate|ang|rot|vel|pos|^[gmw]( |$)/;
const ACCELERATION = /acc|^ac?( |$)/;
const ROTATION = /gyr|^(gy?|w)( |$)|angular|omega|^rate|^rot/;
const FIELD = /mag|compass|^([mbh]|field)( |$)/;

export interface Heading {
  words: string[];
  unit: string;
}

export function parseName(given: string): Heading {
  // PX4 counts the axes of a vector, and so do many programs.
  const name = given.replace(/(?<=\w)\[([012])\]/, (_, i: string) => `_${AXES[Number(i)]}`);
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

/** `acc_x`, `AccX`, `ax`, `acc_0` and `X axis` are each the x of some group. */
export function axisOf(words: string[]): { group: string; axis: string } | null {
  const at = words.findLastIndex((word) => /^[xyz]$/.test(word));
  if (at >= 0) return { group: words.toSpliced(at, 1).join(' '), axis: words[at] };
  const joined = words.join(' ');
  const [, sensor, index] = /^(.*(?:acc|gyr|mag)\D*?) ?([012])$/.exec(joined) ?? [];
  if (sensor) return { group: sensor, axis: AXES[Number(index)] };
  const [, before, axis, after] = /^(.+)([xyz])()$/.exec(joined) ?? /^()([xyz])(.+)$/.exec(joined) ?? [];
  return axis ? { group: before + after, axis } : null;
}

export const namesAcceleration = (group: string): boolean => ACCELERATION.test(group);
export const mayBeAcceleration = (group: string): boolean => !NOT_ACCELERATION.test(group) && !DERIVED.test(group);
export const namesRotation = (group: string): boolean => ROTATION.test(group) && !DERIVED.test(group);
export const namesField = (group: string): boolean =>
  FIELD.test(group) && !DERIVED.test(group) && !ACCELERATION.test(group);

export function fieldUnitOf({ words, unit }: Heading): string | null {
  const known = [unit, words.at(-1) ?? '', words.slice(-2).join('')].find((one) => Object.hasOwn(FIELD_UNITS, one));
  return known ? FIELD_UNITS[known] : null;
}

/** The reading for 1 g that a unit implies. */
export function perGOf({ words, unit }: Heading): number | null {
  if (/^m\/s|^mp?s.{0,2}2$|^m.?s.{0,2}²$/.test(unit) || / m s2\b/.test(words.join(' ')))
    return STANDARD_GRAVITY_M_PER_S2;
  return unit === 'mg' ? 1000 : unit === 'g' || unit === 'gn' ? 1 : null;
}

/** The reading for 1 rad/s that a unit implies. */
export function perRadOf({ words, unit }: Heading): number | null {
  const said = `${words.join(' ')} ${unit}`;
  if (/\bmdps/.test(said)) return 1000 / RAD_PER_DEG;
  return /\b(dps|deg)|°/.test(said) ? 1 / RAD_PER_DEG : /\brad/.test(said) ? 1 : null;
}
