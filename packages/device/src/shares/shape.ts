/**
 * The inner product of each of `left` vectors with each of `right` vectors, all of length `inner`.
 * An operand holds its vectors one after another, and the result has a row for each on the left.
 */
export interface MatrixShape {
  left: number;
  right: number;
  inner: number;
}

/** The shape of a product: a matrix product, or an elementwise product of `count` elements. */
export type Shape = MatrixShape | { count: number };

export function sizesOf(shape: Shape): { left: number; right: number; result: number; work: number } {
  if ("count" in shape)
    return { left: shape.count, right: shape.count, result: shape.count, work: shape.count };
  const { left, right, inner } = shape;
  return { left: left * inner, right: right * inner, result: left * right, work: left * right * inner };
}

/** The largest sizes that one triple can cover. The helper refuses larger orders. */
export const MOST_ELEMENTS = 1 << 16;
export const MOST_OPERAND = 1 << 18;
export const MOST_WORK = 1 << 24;
