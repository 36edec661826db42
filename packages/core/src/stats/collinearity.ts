/** Inverts a correlation matrix that may be singular, and says which columns make it so. */
import { dot } from "./matrices.ts";

/** A column whose share of unexplained variance is below this counts as an exact combination of others. */
const DEPENDENT_BELOW = 1e-10;
/** The unexplained variance that rounding alone can leave in an exact linear dependency. */
const ROUNDING = 1e-15;

export interface Decomposition {
  /**
   * Weights on the columns that give uncorrelated combinations of unit variance, and span them all.
   * For a column that is not collinear, its squared weights add up to its VIF.
   */
  whitening: Float64Array[];
  /** Whether each column takes part in a dependency. A constant one, with 0 on the diagonal, does not. */
  collinear: boolean[];
  vifs: number[];
}

/** Gram-Schmidt with pivoting, on the matrix alone: Cholesky's factor and its inverse together. */
export function decompose(correlations: Float64Array): Decomposition {
  const size = Math.sqrt(correlations.length);
  const columns = [...Array(size).keys()];
  const unexplained = columns.map((column) => correlations[column * size + column]);
  const left = new Set(columns.filter((column) => unexplained[column] > 0));
  // Each column's correlations with the combinations so far, and the weights that give its residual.
  const loadings = columns.map(() => new Float64Array(size));
  const residuals = columns.map((column) => new Float64Array(size).fill(1, column, column + 1));
  const whitening: Float64Array[] = [];

  while (left.size > 0) {
    const pivot = [...left].reduce((best, next) => (unexplained[next] > unexplained[best] ? next : best));
    if (unexplained[pivot] < DEPENDENT_BELOW) break;
    left.delete(pivot);
    const [step, deviation] = [whitening.length, Math.sqrt(unexplained[pivot])];
    const weights = residuals[pivot].map((weight) => weight / deviation);
    for (const column of left) {
      const explained = dot(loadings[pivot].subarray(0, step), loadings[column]);
      const loading = (loadings[column][step] =
        (correlations[pivot * size + column] - explained) / deviation);
      unexplained[column] -= loading * loading;
      const residual = residuals[column];
      for (let at = 0; at < size; at++) residual[at] -= loading * weights[at];
    }
    whitening.push(weights);
  }

  const vifs = columns.map((column) => whitening.reduce((sum, weights) => sum + weights[column] ** 2, 0));
  // A column is part of a dependency if leaving it out would at least double the unexplained variance.
  const isNeededBy = (column: number, dependent: number): boolean =>
    residuals[dependent][column] ** 2 > vifs[column] * Math.max(unexplained[dependent], ROUNDING);
  const collinear = columns.map((column) => [...left].some((dependent) => isNeededBy(column, dependent)));
  return { whitening, collinear, vifs };
}
