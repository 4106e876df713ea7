import { setAt, type Calibration } from '../calibration';
import { FRAMES, permutationMatrix } from '../frames';
import { STANDARD_GRAVITY_M_PER_S2 } from '../gravity';
import { largest } from '../maths/statistics';
import {
  add,
  distance,
  invert,
  mat3,
  MG_PER_G,
  multiply,
  scale,
  sphereLattice,
  subtract,
  transform,
  transpose,
  type Mat3,
  type Vec3,
} from '../maths/vector';
import { evaluate, IDENTITY_SET, matrixOf, offsetOf } from '../models';
import { REFERENCE_C } from '../thermal';
import { hasBias, type ByteLayout } from './layout';

// Between a calibration and the numbers that a firmware uses: result = matrix · reading + offset, or matrix · (reading - bias).

type Like = Pick<Calibration, 'scaling' | 'frame' | 'gravityMPerS2'>;

const times = (matrix: Mat3, factor: number): Mat3 => mat3((row, column) => factor * matrix[row][column]);

interface Conversion {
  /** From the firmware's reading, less `zero`, to u. */
  reading: Mat3;
  zero: Vec3;
  /** From gravity in the product's frame to the firmware's result. */
  result: Mat3;
}

function conversionOf(
  { readingUnit, resultUnit, resultAxes }: ByteLayout,
  { scaling, frame, gravityMPerS2 }: Like,
): Conversion {
  const perG = { counts: scaling.perG, g: 1, mg: MG_PER_G, 'm/s2': STANDARD_GRAVITY_M_PER_S2 };
  const toProduct = permutationMatrix(scaling.axes);
  const toResult = resultAxes === 'chip' ? transpose(toProduct) : permutationMatrix(FRAMES[frame]);
  return {
    reading: times(toProduct, 1 / perG[readingUnit]),
    zero: readingUnit === 'counts' ? scaling.zero : [0, 0, 0],
    result: times(toResult, resultUnit === 'm/s2' ? gravityMPerS2 : perG[resultUnit]),
  };
}

/** The twelve numbers of one set, as the firmware has them. */
export function toFirmware(layout: ByteLayout, like: Like, set: number[]): number[] {
  const { reading, zero, result } = conversionOf(layout, like);
  const matrix = multiply(result, multiply(matrixOf(set), reading));
  const offset = subtract(transform(result, offsetOf(set)), transform(matrix, zero));
  return [...matrix.flat(), ...(hasBias(layout) ? scale(transform(invert(matrix), offset), -1) : offset)];
}

export function fromFirmware(layout: ByteLayout, like: Like, numbers: number[]): number[] {
  const { reading, zero, result } = conversionOf(layout, like);
  const matrix = matrixOf(numbers);
  const offset = hasBias(layout) ? scale(transform(matrix, offsetOf(numbers)), -1) : offsetOf(numbers);
  const back = invert(result);
  return [
    ...multiply(back, multiply(matrix, invert(reading))).flat(),
    ...transform(back, add(offset, transform(matrix, zero))),
  ];
}

/** What the firmware does where its struct has no field: it leaves the gain nominal, and adds nothing. */
export function unstoredNumbers(layout: ByteLayout, like: Like, set: number): number[] {
  const { reading, result } = conversionOf(layout, like);
  const gain = set > 0 ? 0 : Math.hypot(...result[0]) * Math.hypot(...reading[0]);
  return IDENTITY_SET.map((value) => gain * value);
}

/** The most that two calibrations of one unit differ, in any orientation and at any temperature of their range. */
export function differenceMg(a: Calibration, b: Calibration): number {
  const temperaturesC = a.thermal ? [a.thermal.minC, REFERENCE_C, a.thermal.maxC] : [undefined];
  const apart = temperaturesC.flatMap((celsius) => {
    const sets = [a, b].map((calibration) => setAt(calibration, celsius));
    return sphereLattice(200).map((u) => distance(evaluate(sets[0], u), evaluate(sets[1], u)));
  });
  return MG_PER_G * largest(apart);
}
