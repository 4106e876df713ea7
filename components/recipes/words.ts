import { capitalise } from '@/lib/core/voice';

// What the editor calls each setting, and says of it where the schema does not.

export const SECTIONS = {
  product: {
    title: 'Product',
    keys: ['name', 'description', 'serial'],
    about: 'A new name makes a new recipe, which starts as a pilot.',
  },
  sensor: {
    title: 'Sensor',
    keys: ['sensor'],
    about: "Give the mode that the product runs in: a sensor's gain differs between modes.",
  },
  mounting: {
    title: 'Mounting',
    keys: ['mounting', 'frame'],
    about: "Where the chip's printed axes point while the product lies flat. Inspect finds them from two poses.",
  },
  store: {
    title: 'Store',
    keys: ['store', 'layout', 'lockPolicy'],
    about: 'The memory that takes the coefficients. With none, they are only recorded.',
  },
  poses: {
    title: 'Poses',
    keys: ['poses', 'sweepPoses', 'references', 'checksDeg', 'referenceDeg'],
    about: 'How the unit is turned.',
  },
  capture: { title: 'Capture', keys: ['capture'], about: 'When a unit counts as still, and how long it is averaged.' },
  fit: {
    title: 'Fit',
    keys: ['fit', 'curve', 'amplitudePercent'],
    about: 'The model, and what the stated error allows for.',
  },
  thermal: { title: 'Thermal', keys: ['thermal'], about: 'The same poses at two or more temperatures.' },
  compass: { title: 'Compass', keys: ['compass'], about: 'For a sensor that has a magnetometer too.' },
  gyro: { title: 'Gyroscope', keys: ['gyro'], about: 'For an IMU. Give its range under Sensor too.' },
  limits: {
    title: 'Limits',
    keys: ['limits', 'maxRetests'],
    about: 'A unit that misses any of these fails, and is not written.',
  },
};
export type Section = keyof typeof SECTIONS;
export const SECTION_NAMES = Object.keys(SECTIONS) as Section[];

const UNITS: [RegExp, string][] = [
  [/DpsPerC$/, '°/s/°C'],
  [/(?<!Per)Dps$/, '°/s'],
  [/MgPerC$/, 'mg/°C'],
  [/PercentPerC$/, '%/°C'],
  [/Mg$/, 'mg'],
  [/Mm$/, 'mm'],
  [/Deg$/, '°'],
  [/Percent$/, '%'],
  [/Ut$/, 'µT'],
  [/Hz$/, 'Hz'],
  [/Seconds$/, 's'],
  [/C$/, '°C'],
  [/(?<!^per)G$/, 'g'],
];

const LABELS: Record<string, string> = {
  'capture.seconds': 'Usual length, s',
  'capture.mostSeconds': 'Longest, s',
  'capture.targetMg': 'Target uncertainty, mg',
  'poses.checks': 'Check poses',
  'poses.poseDeg': 'Pose error, °',
  'poses.seatingDeg': 'Seating scatter, °',
  'poses.jig': 'Jig to print',
  'poses.jig.sizeMm': "Unit's size, mm",
  'fit.nonLinearityMg': 'Non-linearity, mg',
  'fit.lots': 'Corrections for lots',
  'limits.selfTestMg': 'Self-test shift, mg',
  'limits.crossAxisPercent': 'Cross-axis, %',
  'serial.minLength': 'Shortest',
  'serial.maxLength': 'Longest',
  maxRetests: 'Retests',
};

const HELP: Record<string, string> = {
  description: 'Certificates print it as the product. With none, they print the name.',
  serial: 'A label that does not fit is refused at the scan.',
  frame: 'The axes and signs that calibrated readings come out in. ned is x forward, y right, z down.',
  lockPolicy: 'A lock is for ever. confirm asks for a held key; never leaves the unit written and unlocked.',
  'sensor.address': 'On the I²C bus, in 7 bits.',
  'store.address': 'On the I²C bus, in 7 bits.',
  'poses.set': 'The cube is the most accurate, and the only optimal set whose fixture can be learned from units.',
  'poses.checks': 'They never reach the fit. A unit is written only after two.',
  'fit.model': 'linear12 suits a fixture, and ellipsoid10 poses by hand.',
  'fit.weighted': "Trusts a pose's length more than its direction.",
  'limits.selfTestMg': "On each of the chip's axes, from its data sheet.",
  'limits.noiseMg': 'The scatter of samples at rest, on each axis.',
  'limits.offsetMg': "The raw sensor's, before calibration.",
  'limits.gainPercent': "The raw sensor's error, before calibration.",
  'limits.crossAxisPercent': "The raw sensor's skew.",
  'limits.mountingDeg': 'How far the chip may be turned on its board.',
  'limits.checkLengthMg': 'How far from 1 g a check pose may read, after calibration.',
  'limits.checkAngleDeg': "How far from its pose it may point. This counts the fixture's own error too.",
  'limits.worstErrorMg': 'The worst error that its record may state: what the product needs.',
};

export function labelOf(path: string[]): string {
  const key = path.at(-1) ?? '';
  if (key === key.toUpperCase() || key.length === 1) return key;
  const [suffix, unit] = UNITS.find(([pattern]) => pattern.test(key)) ?? [/$^/, ''];
  const words = capitalise(key.replace(suffix, '').replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
  return LABELS[path.join('.')] ?? words + (unit && `, ${unit}`);
}

export const helpOf = (path: string[]): string | undefined => HELP[path.join('.')];

/** The keys of a path such as `poses.checks[0].rollDeg`. */
export const keysOf = (path: string): string[] => path.match(/[^.[\]]+/g) ?? [];

/** Where a setting is on the form, such as "Limits: Offset, mg". The first `skipped` labels are left out. */
export const placeOf = (path: string, skipped: number = 0): string =>
  keysOf(path)
    .map((key, i, keys) => (/^\d+$/.test(key) ? `${Number(key) + 1}` : labelOf(keys.slice(0, i + 1))))
    .slice(skipped)
    .join(': ');
