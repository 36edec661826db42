/**
 * Triples from the helper.
 *
 * Who learns what: the helper learns the shapes. It knows every mask, and sees no masked value: those go
 * between the parties, encrypted.
 *
 * Weakness: the helper and any one party together can take the masks off, and read the operands.
 *
 * Flow: each party expands its shares from a key that it has in common with the helper. Only the last party's
 * share of the product depends on the others', so only that share is sent.
 */
import { expander } from "../expand.ts";
import { crossMasks, tripleMasks } from "../helper/dealer.ts";
import type { HelperLine } from "../helper/line.ts";
import type { Runtime } from "../runtime.ts";
import { bytesOf, swapBytes } from "../transfer.ts";
import { subtractWords } from "./kernels.ts";
import { type MatrixShape, type Shape, sizesOf } from "./shape.ts";
import type { Ring } from "./ring.ts";
import type { Triple, TripleSource } from "./triples.ts";

export class DealtTriples implements TripleSource {
  readonly crossModulus = 1n << 64n;
  readonly blockValues = 1 << 19;
  readonly #runtime: Runtime;
  readonly #helper: HelperLine;
  readonly #ring: Ring;

  constructor(runtime: Runtime, helper: HelperLine, ring: Ring) {
    this.#runtime = runtime;
    this.#helper = helper;
    this.#ring = ring;
  }

  async triple(shape: Shape): Promise<Triple> {
    const ring = this.#ring;
    const members = [...this.#runtime.parties];
    const { key, collect } = await this.#helper.order({
      kind: "triple",
      members,
      primes: ring.primes.length,
      shape,
    });
    const { a, b, c } = tripleMasks(ring, shape, expander(key));
    const product = async (): Promise<bigint[]> =>
      collect ? ring.unpack(await collect(sizesOf(shape).result * ring.elementBytes)) : c();
    return { a, b, product };
  }

  /** With masks U and V, the left party sends D = X - U and the right E = Y - V. Then XY = X·E + D·V + UV. */
  async cross(pair: readonly [string, string], shape: MatrixShape, mine: BigInt64Array): Promise<bigint[]> {
    const runtime = this.#runtime;
    const [isLeft, sizes] = [pair[0] === runtime.me, sizesOf(shape)];
    const { key, collect } = await this.#helper.order({ kind: "cross", members: [...pair], shape });
    const { mask, share } = crossMasks(key, mine.length, sizes.result);
    const masked = bytesOf(subtractWords(mine, mask, new BigInt64Array(mine.length)));
    const received = await swapBytes(
      runtime,
      pair[isLeft ? 1 : 0],
      "shares/block",
      masked,
      8 * (isLeft ? sizes.right : sizes.left),
    );
    const theirs = new BigInt64Array(received.buffer);
    const [left, right] = isLeft ? [mine, theirs] : [theirs, mask];
    const [products, dealt] = await Promise.all([
      runtime.workers.run("wordProducts", { inner: shape.inner, left, right }),
      collect?.(8 * sizes.result),
    ]);
    const ofMasks = dealt ? new BigInt64Array(dealt.buffer) : share;
    return Array.from(products, (product, index) => BigInt.asUintN(64, product + ofMasks[index]));
  }
}
