import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { noise, times } from "../../../../test/support/pooled.ts";
import { sealSums } from "../../../../test/support/seal-sums.ts";
import { prepareBlocks } from "./evaluator.ts";
import { groupColumns } from "./groups.ts";
import { BLOCKS_PER_FLUSH, LIMB_BITS, ROOT_ERROR, roundingErrorBound } from "./kernel-bound.ts";
import { addProducts, loadKernel, prepareBlock, preparedBytes } from "./kernel.ts";
import { encryptLabels, generateKeys } from "./key-holder.ts";
import {
  DEGREE,
  LABEL_PARAMETERS,
  MOST_STRIDE,
  PRIMES,
  packingWithStride,
  residuesPerSum,
  wordOffset,
} from "./parameters.ts";

/** What a sum keeps of a serialised ciphertext. */
function residuesOf(ciphertext, stride) {
  const words = ciphertext && Buffer.from(ciphertext);
  return PRIMES.flatMap((_, level) =>
    times(DEGREE + stride, (at) => Number(words?.readBigUInt64LE(wordOffset(stride, level, at)) ?? 0)),
  );
}

const differences = (found, wanted) => wanted.filter((residue, at) => residue !== found[at]).length;

test("every residue is the one that SEAL's evaluator gives, however the blocks are split up", async () => {
  const keys = await generateKeys(LABEL_PARAMETERS);
  const shape = fc.record({
    stride: fc.constantFrom(1, 2, 4, 8, 16, 64, MOST_STRIDE),
    blocks: fc.integer({ min: 1, max: 7 }),
    missing: fc.integer({ min: 0, max: 15 }),
    early: fc.nat(7),
    widths: fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1, maxLength: 4 }),
  });
  await fc.assert(
    fc.asyncProperty(shape, async ({ stride, blocks: count, missing, early, widths }) => {
      const rows = (count * DEGREE) / stride - missing;
      const columns = widths.map((width, index) => {
        const binCount = Math.ceil((width * stride) / 50);
        const Bins = binCount > 256 || index % 2 ? Uint16Array : Uint8Array;
        return { binCount, bins: Bins.from(times(rows, (row) => noise(index, row) * binCount)) };
      });
      const bins = columns.reduce((sum, { binCount }) => sum + binCount, 0);
      const packing = packingWithStride(rows, bins, stride);
      const groups = groupColumns(columns, packing);
      const labels = Uint8Array.from(times(rows, (row) => noise(row) < 0.5));
      const blocks = await encryptLabels({ keys, packing, labels });

      const prepared = new Uint8Array(count * preparedBytes());
      await prepareBlocks({ blocks, prepared });
      const sums = new Float64Array(groups.length * residuesPerSum(stride));
      const cut = early * preparedBytes();
      addProducts({ packing, prepared: prepared.subarray(0, cut), firstBlock: 0, groups, sums });
      addProducts({ packing, prepared: prepared.subarray(cut), firstBlock: early, groups, sums });

      const wanted = (await sealSums({ packing, blocks, groups })).flatMap((sum) => residuesOf(sum, stride));
      expect(differences(sums, wanted)).toBe(0);
    }),
    { numRuns: sweep(14) },
  );
});

test("the worst-case rounding error is at most a quarter, for the limbs that the kernel uses", () => {
  expect(roundingErrorBound(BLOCKS_PER_FLUSH)).toBeLessThan(0.25);
  expect(loadKernel().LIMB_BITS.value).toBe(LIMB_BITS);
  expect(loadKernel().MOST_STRIDE.value).toBe(MOST_STRIDE);
});

test("every root of unity is as accurate as the bound assumes", () => {
  // Fixed point with 100 bits. Each split's root is the square root of what its parent left it.
  const ONE = 1n << 100n;
  const sqrt = (square) => {
    let root = BigInt(Math.round(Math.sqrt(Number(square))));
    for (let step = 0; step < 2; step++) root = (root + square / root) / 2n;
    return root;
  };
  const { memory, roots } = loadKernel();
  const stored = new Float64Array(memory.buffer, roots.value, DEGREE);
  const off = (value, exact) => Number(BigInt(value * Number(ONE)) - exact) / Number(ONE);
  const errors = [];
  const visit = (split, re, im) => {
    errors.push(Math.hypot(off(stored[split], re), off(stored[DEGREE / 2 + split], im)));
    if (2 * split >= DEGREE / 2) return;
    const [cos, sin] = [sqrt(((ONE + re) * ONE) / 2n), sqrt(((ONE - re) * ONE) / 2n)];
    visit(2 * split, cos, sin);
    visit(2 * split + 1, -sin, cos);
  };
  visit(1, sqrt((ONE * ONE) / 2n), sqrt((ONE * ONE) / 2n));
  expect(errors).toHaveLength(DEGREE / 2 - 1);
  expect(Math.max(...errors)).toBeLessThan(ROOT_ERROR);
});

const RADIX = 2 ** LIMB_BITS;
/** Both limbs are as far from zero as they can be together. */
const largest = (prime) => Math.floor(prime / 2 / RADIX) * RADIX + RADIX / 2 - 1;

test.each([
  ["the largest limbs", largest],
  ["the most negative limbs", (prime) => prime - largest(prime)],
  [
    "the largest limbs with mixed signs",
    (prime, at) => (noise(at) < 0.5 ? largest(prime) : prime - largest(prime)),
  ],
  ["the ends of the range", (prime, at) => [0, prime - 1, (prime - 1) / 2, (prime + 1) / 2][at % 4]],
])("%s times a membership of all ones are exact, over more than one flush", (_, residue) => {
  const [stride, blocks] = [4, BLOCKS_PER_FLUSH + 1];
  const packing = packingWithStride((blocks * DEGREE) / stride, stride, stride);
  const polynomials = PRIMES.map((prime) => times(DEGREE, (at) => BigInt(residue(prime, at))));
  const block = prepareBlock(new Uint8Array(BigInt64Array.from([polynomials, polynomials].flat(2)).buffer));
  const prepared = Buffer.concat(times(blocks, () => block));
  const column = { binCount: 1, bins: new Uint8Array(blocks * packing.rowsPerBlock) };
  const groups = groupColumns(
    times(stride, () => column),
    packing,
  );
  const sums = new Float64Array(residuesPerSum(stride));
  const error = addProducts({ packing, prepared, firstBlock: 0, groups, sums });

  // Times all ones, a coefficient is the sum of those up to it, less the sum of those above.
  const wanted = polynomials.flatMap((polynomial, level) => {
    const prime = BigInt(PRIMES[level]);
    let sum = -polynomial.reduce((all, term) => all + term);
    const product = polynomial.map((term) =>
      Number(((((sum += 2n * term) * BigInt(blocks)) % prime) + prime) % prime),
    );
    return [...product, ...product.slice(-stride)];
  });
  expect(differences(sums, wanted)).toBe(0);
  expect(error).toBeGreaterThan(0);
  expect(error).toBeLessThan(roundingErrorBound(BLOCKS_PER_FLUSH));
});

test("bins in shared memory are used where they lie, and others are copied there", () => {
  const [shared, own] = [
    new Uint8Array(new SharedArrayBuffer(8), 3, 2),
    Uint16Array.of(9, 300, 1).subarray(1),
  ];
  const columns = [shared, own].map((bins) => ({ bins, binCount: 1 }));
  const [[first, second]] = groupColumns(columns, packingWithStride(2, 2, 2));
  expect(first.bins.buffer).toBe(shared.buffer);
  expect([...second.bins]).toEqual([300, 1]);
  expect(second.bins.buffer).toBeInstanceOf(SharedArrayBuffer);
});
