import type { MatrixShape, Shape } from "./shape.ts";

/** This party's shares of random a and b, and of their product. No party knows any of the three. */
export interface Triple {
  a: bigint[];
  b: bigint[];
  /** Computes this party's share of the product. Call it once, before asking for the next triple. */
  product(): Promise<bigint[]>;
}

/** A source of multiplication triples: the helper, or homomorphic encryption between the parties. */
export interface TripleSource {
  /** Makes one triple. Every party must make the same call. */
  triple(shape: Shape): Promise<Triple>;

  /**
   * Multiplies two parties' own operands, and returns a share modulo `crossModulus`. Only the parties in
   * `pair` call it.
   */
  cross(
    pair: readonly [left: string, right: string],
    shape: MatrixShape,
    mine: BigInt64Array,
  ): Promise<bigint[]>;
  /**
   * Computes shares of the owner's matrix times the other parties' shares of a vector. A source offers it
   * only if it is cheaper than a triple. Every party calls it, and only the owner passes `matrix`.
   */
  withOwned?(
    owner: string,
    shape: MatrixShape,
    share: bigint[],
    matrix: BigInt64Array | undefined,
  ): Promise<bigint[]>;
  /** The modulus of the shares that `cross` returns. It is at least 2^64. */
  crossModulus: bigint;
  /** How many values an operand of `cross` should have at most. */
  blockValues: number;
}
