/**
 * Additive secret sharing in a ring, for two or more parties. Values are integers here.
 *
 * Who learns what: nobody learns anything, even if all other parties collude, until a value is
 * opened to it.
 *
 * Flow of a product (Beaver): given shares of random a, b and ab, the parties open d = x - a and
 * e = y - b. Then xy = ab + d·b + a·e + d·e.
 *
 * Flow of a truncation: every party but the first adds a mask r to its share, and sends that to the
 * first, which so gets c = x + Σr. The new shares are c and each -r, without their low bits. The ring
 * has room for c, so nothing wraps and no truncation is ever wrong. The price is that the masks are
 * bounded, and hide x statistically: to within 2^-63 per value.
 */
import { randomBytes } from "node:crypto";
import { KEY_BYTES } from "@fedprep/channel";
import { expander } from "../expand.ts";
import { type Runtime, peersOf } from "../runtime.ts";
import { receiveBytes, sendBytes, swapBytes } from "../transfer.ts";
import { RING_WORK_FOR_A_THREAD, ringProducts } from "./kernels.ts";
import { MOST_ELEMENTS, MOST_OPERAND, MOST_WORK, type Shape, sizesOf } from "./shape.ts";
import { type Ring, type Stream, randomBits } from "./ring.ts";
import { maskBits } from "./secret.ts";
import type { TripleSource } from "./triples.ts";

export const freshStream = (): Stream => expander(randomBytes(KEY_BYTES));

export class Arithmetic {
  readonly runtime: Runtime;
  readonly ring: Ring;
  readonly source: TripleSource;
  /** Whether this is the first party. Public values are added only to its share. */
  readonly leads: boolean;

  constructor(runtime: Runtime, ring: Ring, source: TripleSource) {
    this.runtime = runtime;
    this.ring = ring;
    this.source = source;
    this.leads = runtime.me === runtime.parties[0];
  }

  /**
   * Reconstructs the values at the learners; others get `undefined`. The caller is responsible for what they
   * reveal.
   */
  async open(tag: string, share: bigint[], learners: readonly string[]): Promise<bigint[] | undefined> {
    const { runtime, ring } = this;
    const peers = peersOf(runtime);
    // A share by itself could be a party's own input, so each pair adds and subtracts a mask.
    let hidden = share;
    for (const peer of peers.length > 1 ? peers : []) {
      const mask = ring.random(expander(runtime.nextPairSecret(peer)), share.length);
      hidden = runtime.me < peer ? ring.add(hidden, mask) : ring.subtract(hidden, mask);
    }
    const [packed, learns] = [ring.pack(hidden), learners.includes(runtime.me)];
    const [theirs] = await Promise.all([
      Promise.all(
        (learns ? peers : []).map((peer) => receiveBytes(runtime, peer, tag, new Uint8Array(packed.length))),
      ),
      ...peers.filter((peer) => learners.includes(peer)).map((peer) => sendBytes(runtime, peer, tag, packed)),
    ]);
    return learns ? theirs.reduce((sum, bytes) => ring.add(sum, ring.unpack(bytes)), hidden) : undefined;
  }

  /** Multiplies shared vectors elementwise. */
  async multiply(x: bigint[], y: bigint[]): Promise<bigint[]> {
    const parts: bigint[][] = [];
    for (let start = 0; start < x.length; start += MOST_ELEMENTS) {
      const [left, right] = [x, y].map((all) => all.slice(start, start + MOST_ELEMENTS));
      parts.push(await this.#beaver({ count: left.length }, left, right));
    }
    return ([] as bigint[]).concat(...parts);
  }

  /**
   * The inner product of each vector of `x` with each of `y`. Large operands are split into blocks, both
   * across the vectors and along their length.
   */
  async innerProducts(x: bigint[], y: bigint[], inner: number): Promise<bigint[]> {
    const [left, right] = [x.length / inner, y.length / inner];
    const width = Math.min(right, 1 << 9);
    const length = Math.min(inner, Math.floor(MOST_OPERAND / width));
    const height = Math.min(
      left,
      Math.floor(Math.min(MOST_WORK / width / length, MOST_OPERAND / Math.max(length, width))),
    );
    const result = new Array<bigint>(left * right).fill(0n);
    for (let at = 0; at < inner; at += length) {
      const end = Math.min(inner, at + length);
      const block = (all: bigint[], first: number, count: number): bigint[] =>
        Array.from(
          { length: count * (end - at) },
          (_, index) => all[(first + Math.floor(index / (end - at))) * inner + at + (index % (end - at))],
        );
      for (let row = 0; row < left; row += height) {
        for (let column = 0; column < right; column += width) {
          const shape = {
            left: Math.min(height, left - row),
            right: Math.min(width, right - column),
            inner: end - at,
          };
          const part = await this.#beaver(shape, block(x, row, shape.left), block(y, column, shape.right));
          for (const [index, element] of part.entries())
            result[(row + Math.floor(index / shape.right)) * right + column + (index % shape.right)] +=
              element;
        }
      }
    }
    return length === inner ? result : result.map(this.ring.reduce);
  }

  /** Divides by 2^bits. The rounding has no bias, and errs by less than the number of parties. */
  async truncate(x: bigint[], bits: number): Promise<bigint[]> {
    const { ring, leads } = this;
    const { parties } = this.runtime;
    const shift = BigInt(bits);
    const masks = leads ? [] : randomBits(freshStream(), x.length, maskBits(ring));
    const masked = await this.open("shares/truncate", leads ? x : ring.add(x, masks), [parties[0]]);
    if (masked === undefined) return masks.map((mask) => ring.reduce(-(mask >> shift)));
    // Each mask's low bits carry half a unit on average, and rounding down loses one half.
    const bias = BigInt(parties.length - 2) << (shift - 1n);
    return masked.map((element) => ring.reduce((ring.signed(element) - bias) >> shift));
  }

  async #beaver(shape: Shape, x: bigint[], y: bigint[]): Promise<bigint[]> {
    const { runtime, ring } = this;
    const triple = await this.source.triple(shape);
    const { a, b } = triple;
    const mine = ring.subtract(x, a).concat(ring.subtract(y, b));
    const packed = ring.pack(mine);
    const theirs = await Promise.all(
      peersOf(runtime).map((peer) => swapBytes(runtime, peer, "shares/masked", packed)),
    );
    const opened = theirs.reduce((sum, bytes) => ring.add(sum, ring.unpack(bytes)), mine);
    const [d, e] = [opened.slice(0, x.length), opened.slice(x.length)];
    const pairs: [bigint[], bigint[]][] = [
      [d, this.leads ? ring.add(b, e) : b],
      [a, e],
    ];
    const input = { primes: ring.primes.length, shape, pairs };
    const heavy = sizesOf(shape).work > RING_WORK_FOR_A_THREAD;
    const [product, rest] = await Promise.all([
      triple.product(),
      heavy ? runtime.workers.run("ringProducts", input) : ringProducts(input),
    ]);
    return ring.add(product, rest);
  }
}
