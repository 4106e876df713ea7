import { vec3, type Mat3, type Vec3 } from './maths/vector';

/**
 * Every model is `W·u + V + C∘u³` on the scaled reading `u`. A **set** of coefficients is W row by row (9), then V (3),
 * then, for a cubic model only, C (3). A model says which of them are free and which are tied together.
 */
export interface Model {
  name: ModelName;
  /** The set when every free term is zero. */
  base: number[];
  /** For each free term, the coefficients that it moves. */
  terms: number[][];
}

const KNOWN_POSE_MODELS = ['offset3', 'linear6', 'linear12', 'cubic15'] as const;
export const FREE_POSE_MODELS = ['sphere4', 'ellipsoid7', 'ellipsoid10'] as const;
export const MODEL_NAMES = [...KNOWN_POSE_MODELS, ...FREE_POSE_MODELS] as const;
/** For a recipe whose sensor has two axes. A recording always has three. */
export const ALL_MODEL_NAMES = [...MODEL_NAMES, 'planar6'] as const;
export type RecordingModel = (typeof MODEL_NAMES)[number];
export type ModelName = (typeof ALL_MODEL_NAMES)[number];

export const COEFFICIENT_NAMES = 'Wxx Wxy Wxz Wyx Wyy Wyz Wzx Wzy Wzz Vx Vy Vz Cx Cy Cz'.split(' ');
export const OFFSET_AT = 9;
export const CUBIC_AT = 12;
export const IDENTITY_SET = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

function define(name: ModelName, terms: string, base: number[] = IDENTITY_SET.map(() => 0)): Model {
  const indices = terms.split(' ').map((tied) => tied.split('=').map((one) => COEFFICIENT_NAMES.indexOf(one)));
  return { name, base, terms: indices };
}

function withCubic(model: Model): Model {
  const terms = [...model.terms, [CUBIC_AT], [CUBIC_AT + 1], [CUBIC_AT + 2]];
  return { name: 'cubic15', base: [...model.base, 0, 0, 0], terms };
}

const linear12 = define('linear12', 'Wxx Wxy Wxz Wyx Wyy Wyz Wzx Wzy Wzz Vx Vy Vz');

export const MODELS: Record<ModelName, Model> = {
  offset3: define('offset3', 'Vx Vy Vz', IDENTITY_SET),
  linear6: define('linear6', 'Wxx Wyy Wzz Vx Vy Vz'),
  linear12,
  cubic15: withCubic(linear12),
  planar6: define('planar6', 'Wxx Wxy Wyx Wyy Vx Vy', [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0]),
  sphere4: define('sphere4', 'Wxx=Wyy=Wzz Vx Vy Vz'),
  ellipsoid7: define('ellipsoid7', 'Wxx Wyy Wzz Vx Vy Vz'),
  ellipsoid10: define('ellipsoid10', 'Wxx Wyy Wzz Wxy=Wyx Wxz=Wzx Wyz=Wzy Vx Vy Vz'),
};

/** The survey's model for a unit that is not linear. */
export const CUBIC_ELLIPSOID = withCubic(MODELS.ellipsoid10);

/** The linear model, beside cubic terms that are known and not fitted. */
export const withKnownCubic = (cubicG: Vec3): Model => ({
  ...linear12,
  name: 'cubic15',
  base: [...linear12.base, ...cubicG],
});

export const needsKnownPoses = (model: ModelName): boolean => !(FREE_POSE_MODELS as readonly string[]).includes(model);
export const setSize = (model: ModelName): number => MODELS[model].base.length;

export const matrixOf = (set: number[]): Mat3 => [
  vec3((i) => set[i]),
  vec3((i) => set[3 + i]),
  vec3((i) => set[6 + i]),
];
export const offsetOf = (set: number[]): Vec3 => vec3((i) => set[OFFSET_AT + i]);

export function evaluate(set: number[], u: Vec3): Vec3 {
  return vec3((axis) => {
    const linear = set[3 * axis] * u[0] + set[3 * axis + 1] * u[1] + set[3 * axis + 2] * u[2];
    return linear + set[OFFSET_AT + axis] + (set[CUBIC_AT + axis] ?? 0) * u[axis] ** 3;
  });
}

/** How the output, taken along `direction`, moves with each of a set's `size` coefficients. */
export function sensitivity(u: Vec3, direction: Vec3, size: number): number[] {
  const row = new Array<number>(size);
  for (let axis = 0; axis < 3; axis++) {
    for (let channel = 0; channel < 3; channel++) row[3 * axis + channel] = direction[axis] * u[channel];
    row[OFFSET_AT + axis] = direction[axis];
    if (size > CUBIC_AT) row[CUBIC_AT + axis] = direction[axis] * u[axis] ** 3;
  }
  return row;
}
