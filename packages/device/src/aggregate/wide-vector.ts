import { FedprepError } from "@fedprep/core";
import { expander } from "../expand.ts";

/** A fixed-point encoding of numbers as integers modulo a power of two. */
export interface Encoding {
  /** How many 32-bit words each number takes. It must be even. */
  words: number;
  fractionBits: number;
}

export const COUNTS: Encoding = { words: 2, fractionBits: 0 };
/** Every double from 1e-61 to 1e75 in size is held exactly, and a smaller one to within 1e-77. */
export const REALS: Encoding = { words: 16, fractionBits: 256 };
/** The encoding for per-row values: magnitudes up to 2.8e17, to within 1e-19. */
export const SCORES: Encoding = { words: 4, fractionBits: 64 };
/** Leaves room for the sum over the most parties that a job can have. */
const SUM_BITS = 6;

export function checkReals(values: ArrayLike<number>, { words, fractionBits } = REALS): void {
  const largest = 2 ** (32 * words - fractionBits - SUM_BITS);
  if (Array.from(values).every((value) => Math.abs(value) <= largest)) return;
  throw new FedprepError(
    "over-limit",
    `a secure sum takes numbers of up to ${largest.toPrecision(2)} in size`,
    {
      hint: "Remove missing and infinite values, and rescale huge ones.",
    },
  );
}

/** Numbers in fixed point, followed by a zero that shows whether all masks have cancelled. */
export class WideVector {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly #encoding: Encoding;

  constructor(encoding: Encoding, values: ArrayLike<number>) {
    this.#encoding = encoding;
    const longs = encoding.words / 2;
    const words = new BigUint64Array((values.length + 1) * longs);
    for (let index = 0; index < values.length; index++) {
      let rest = BigInt(Math.round(values[index] * 2 ** encoding.fractionBits));
      for (let at = 0; at < longs; at++, rest >>= 64n) words[index * longs + at] = rest;
    }
    this.bytes = new Uint8Array(words.buffer);
  }

  add(other: ArrayBufferLike, sign: 1 | -1 = 1): void {
    const [sum, term] = [new Uint32Array(this.bytes.buffer), new Uint32Array(other)];
    const { words } = this.#encoding;
    for (let first = 0; first < sum.length; first += words) {
      for (let at = first, carry = 0; at < first + words; at++) {
        const exact = sum[at] + sign * term[at] + carry;
        sum[at] = exact;
        carry = Math.floor(exact / 2 ** 32);
      }
    }
  }

  addMask(key: Uint8Array, sign: 1 | -1): void {
    this.add(expander(key)(this.bytes.length), sign);
  }

  /** Returns the numbers, each rounded to the nearest double, or `undefined` if a mask has not cancelled. */
  decode(): number[] | undefined {
    const { words, fractionBits } = this.#encoding;
    const [longs, all] = [words / 2, new BigUint64Array(this.bytes.buffer)];
    const values = Array.from({ length: all.length / longs }, (_, index) => {
      let value = 0n;
      for (let at = longs - 1; at >= 0; at--) value = (value << 64n) | all[index * longs + at];
      return Number(BigInt.asIntN(32 * words, value)) / 2 ** fractionBits;
    });
    return values.pop() === 0 ? values : undefined;
  }
}
