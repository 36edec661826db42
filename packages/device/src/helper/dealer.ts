/**
 * The masks that both a party and the helper expand from a key, and the one share that the helper computes.
 */
import { expander } from "../expand.ts";
import { bytesOf } from "../transfer.ts";
import { ringProducts, subtractWords, wordProducts } from "../shares/kernels.ts";
import { type Shape, sizesOf } from "../shares/shape.ts";
import { Ring, type Stream } from "../shares/ring.ts";
import type { Deal } from "./orders.ts";

export function tripleMasks(
  ring: Ring,
  shape: Shape,
  stream: Stream,
): { a: bigint[]; b: bigint[]; c: () => bigint[] } {
  const { left, right, result } = sizesOf(shape);
  return {
    a: ring.random(stream, left),
    b: ring.random(stream, right),
    c: () => ring.random(stream, result),
  };
}

export function crossMasks(
  key: Uint8Array,
  values: number,
  results: number,
): { mask: BigInt64Array; share: BigInt64Array } {
  const stream = expander(key);
  return { mask: new BigInt64Array(stream(8 * values)), share: new BigInt64Array(stream(8 * results)) };
}

/** The last member's share of the product of the masks. `keys` are the members', in order. */
export function dealShare({ deal, keys }: { deal: Deal; keys: Uint8Array[] }): Uint8Array {
  const sizes = sizesOf(deal.shape);
  if (deal.kind === "cross") {
    const [left, right] = [
      crossMasks(keys[0], sizes.left, sizes.result),
      crossMasks(keys[1], sizes.right, 0),
    ];
    const product = wordProducts({ inner: deal.shape.inner, left: left.mask, right: right.mask });
    return bytesOf(subtractWords(product, left.share, product));
  }
  const ring = new Ring(deal.primes);
  const { a, b } = tripleMasks(ring, deal.shape, expander(keys.at(-1)!));
  const sums = { a, b, c: new Array<bigint>(sizes.result).fill(0n) };
  for (const key of keys.slice(0, -1)) {
    const masks = tripleMasks(ring, deal.shape, expander(key));
    [sums.a, sums.b, sums.c] = [
      ring.add(sums.a, masks.a),
      ring.add(sums.b, masks.b),
      ring.add(sums.c, masks.c()),
    ];
  }
  return ring.pack(
    ring.subtract(
      ringProducts({ primes: deal.primes, shape: deal.shape, pairs: [[sums.a, sums.b]] }),
      sums.c,
    ),
  );
}
