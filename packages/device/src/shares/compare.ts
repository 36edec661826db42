/**
 * The sign of a shared integer, after Catrina and de Hoogh (SCN 2010). It is exact.
 *
 * Flow, for |x| < 2^k:
 * 1. The parties share k random bits, each the XOR of one from every party. They make up r.
 * 2. They open c = x + 2^k + r + 2^k·m, where m is the sum of a mask from each party.
 * 3. A tree of products compares the low bits of c with those of r. That gives the borrow, and so
 *    x modulo 2^k. What is left of x + 2^k without it is 2^k if x ≥ 0, and otherwise 0.
 */
import { type Arithmetic, freshStream } from "./arithmetic.ts";
import { MOST_ELEMENTS } from "./shape.ts";
import { randomBits } from "./ring.ts";
import { maskBits } from "./secret.ts";

async function sharedBits(arithmetic: Arithmetic, count: number): Promise<bigint[]> {
  const { ring, runtime } = arithmetic;
  const [own, none] = [randomBits(freshStream(), count, 1), new Array<bigint>(count).fill(0n)];
  const bitsOf = (party: string): bigint[] => (party === runtime.me ? own : none);
  let bits = bitsOf(runtime.parties[0]);
  for (const party of runtime.parties.slice(1)) {
    const both = await arithmetic.multiply(bits, bitsOf(party));
    bits = ring.subtract(ring.add(bits, bitsOf(party)), ring.add(both, both));
  }
  return bits;
}

/** For one range of bits of each number: whether c is below r in that range, and whether they are equal. */
interface BitRange {
  below: bigint[];
  equal: bigint[];
}

/** Combines the ranges into shares of whether c < r. `ranges` run from the lowest bits to the highest. */
async function isBelow(arithmetic: Arithmetic, ranges: BitRange[]): Promise<bigint[]> {
  if (ranges.length === 1) return ranges[0].below;
  const count = ranges[0].below.length;
  const pairs = Array.from({ length: ranges.length >> 1 }, (_, pair) => ranges.slice(2 * pair, 2 * pair + 2));
  const products = await arithmetic.multiply(
    pairs.flatMap(([, high]) => high.equal.concat(high.equal)),
    pairs.flatMap(([low]) => low.below.concat(low.equal)),
  );
  const part = (index: number): bigint[] => products.slice(index * count, (index + 1) * count);
  const merged = pairs.map(([, high], pair) => ({
    below: arithmetic.ring.add(high.below, part(2 * pair)),
    equal: part(2 * pair + 1),
  }));
  return isBelow(arithmetic, [...merged, ...ranges.slice(2 * pairs.length)]);
}

async function compareBatch(arithmetic: Arithmetic, x: bigint[], bits: number): Promise<bigint[]> {
  const { ring, runtime } = arithmetic;
  const [k, one] = [BigInt(bits), arithmetic.leads ? 1n : 0n];
  const drawn = await sharedBits(arithmetic, x.length * bits);
  const planes = Array.from({ length: bits }, (_, bit) => drawn.slice(bit * x.length, (bit + 1) * x.length));
  const r = x.map((_, index) => planes.reduceRight((sum, plane) => 2n * sum + plane[index], 0n));
  const masks = randomBits(freshStream(), x.length, maskBits(ring) - bits);
  const hidden = x.map((element, index) => ring.reduce(element + r[index] + ((one + masks[index]) << k)));
  const c = (await arithmetic.open("shares/compare", hidden, runtime.parties))!.map((value) =>
    BigInt.asUintN(bits, value),
  );

  const ranges = planes.map((plane, bit): BitRange => {
    const isSet = (index: number): boolean => ((c[index] >> BigInt(bit)) & 1n) === 1n;
    return {
      below: plane.map((share, index) => (isSet(index) ? 0n : share)),
      equal: plane.map((share, index) => (isSet(index) ? share : ring.reduce(one - share))),
    };
  });
  const borrows = await isBelow(arithmetic, ranges);
  const inverse = ring.inverseOfPowerOfTwo(bits);
  return x.map((element, index) => {
    const low = one * c[index] - r[index] + (borrows[index] << k);
    return ring.reduce((low - element) * inverse);
  });
}

/** Shares of 1 where x < 0, and of 0 elsewhere. Every |x| must be below 2^bits. */
export async function isNegative(arithmetic: Arithmetic, x: bigint[], bits: number): Promise<bigint[]> {
  const batch = Math.floor((2 * MOST_ELEMENTS) / bits);
  const parts: bigint[][] = [];
  for (let start = 0; start < x.length; start += batch)
    parts.push(await compareBatch(arithmetic, x.slice(start, start + batch), bits));
  return ([] as bigint[]).concat(...parts);
}
