import { EigenvalueDecomposition, inverse, Matrix, QrDecomposition, SingularValueDecomposition } from 'ml-matrix';
import { determinant, mat3, type Mat3 } from './vector';

export interface LeastSquares {
  solution: number[];
  /** (AᵀA)⁻¹, from the triangular factor: AᵀA itself is never formed. */
  inverseNormal: Matrix;
}

/** Solves `rows · x ≈ targets` by QR on columns scaled to unit length. The rows must determine x. */
export function solveLeastSquares(rows: number[][], targets: number[]): LeastSquares {
  const design = new Matrix(rows);
  const scales = rows[0].map((_, column) => 1 / design.getColumnVector(column).norm());
  const qr = new QrDecomposition(design.mulRowVector(scales));
  const solution = qr.solve(Matrix.columnVector(targets)).mulColumnVector(scales).to1DArray();
  const root = inverse(qr.upperTriangularMatrix).mulColumnVector(scales);
  return { solution, inverseNormal: root.mmul(root.transpose()) };
}

/** Largest over smallest singular value; infinite when there are fewer rows than unknowns. */
export function conditionNumber(rows: number[][]): number {
  if (rows.length === 0 || rows.length < rows[0].length) return Infinity;
  if (!rows.every((row) => row.every(Number.isFinite))) return Infinity;
  const options = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  const { condition } = new SingularValueDecomposition(rows, options);
  return Number.isNaN(condition) ? Infinity : condition;
}

const toMat3 = (m: Matrix): Mat3 => mat3((row, column) => m.get(row, column));

/** Eigenvalues in rising order, with their vectors. */
export function symmetricEigen(m: Matrix | number[][]): { value: number; vector: number[] }[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(m, { assumeSymmetric: true });
  return realEigenvalues
    .map((value, i) => ({ value, vector: eigenvectorMatrix.getColumn(i) }))
    .sort((a, b) => a.value - b.value);
}

/** The symmetric square root; null unless the matrix is positive definite. */
export function squareRoot(m: Mat3): Mat3 | null {
  const parts = symmetricEigen(m);
  if (!(parts[0].value > 0)) return null;
  return mat3((row, column) =>
    parts.reduce((total, { value, vector }) => total + Math.sqrt(value) * vector[row] * vector[column], 0),
  );
}

/** The proper rotation closest to `m`. */
export function nearestRotation(m: Mat3): Mat3 {
  const { leftSingularVectors: left, rightSingularVectors: right } = new SingularValueDecomposition(m);
  const handedness = Math.sign(determinant(toMat3(left.mmul(right.transpose()))));
  return toMat3(left.mmul(Matrix.diag([1, 1, handedness])).mmul(right.transpose()));
}

/** `aᵀ · m · a`, on plain arrays because it runs for every point of an error surface. */
export function quadraticForm(a: number[], m: number[][]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) {
    const factor = a[i];
    const row = m[i];
    if (factor === 0) continue;
    for (let j = 0; j < a.length; j++) total += factor * row[j] * a[j];
  }
  return total;
}
