import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { UNEVEN, times, unevenness } from "../../../../test/support/pooled.ts";
import { Ring } from "../shares/ring.ts";
import { generateKeys } from "./key-holder.ts";
import { FRESH_NOISE } from "./parameters.ts";
import {
  CIPHER_PRIMES,
  MOST_TERMS,
  POLYNOMIAL_BYTES,
  PRODUCT_DEGREE,
  PRODUCT_FLOOD_BITS,
  PRODUCT_PRIMES,
  layoutFor,
  productParameters,
} from "./product-parameters.ts";
import { decryptProducts, encryptOperand, evaluateProducts } from "./product-tasks.ts";

const [prime] = PRODUCT_PRIMES;
const Q = CIPHER_PRIMES.reduce((product, each) => product * each);
const keys = await generateKeys(productParameters(prime));
const modulo = (value, modulus) => ((value % modulus) + modulus) % modulus;

async function evaluate(shape, left, right) {
  const { leftTiles, rightTiles, steps } = layoutFor(shape);
  const ciphertexts = await encryptOperand({
    prime,
    shape,
    keys,
    operand: left,
    start: 0,
    end: leftTiles * steps,
  });
  const tiles = times(leftTiles * rightTiles, (at) => [Math.floor(at / rightTiles), at % rightTiles]);
  const again = () =>
    evaluateProducts({ prime, shape, publicKey: keys.publicKey, ciphertexts, operand: right, tiles });
  return { tiles, again, ...(await again()) };
}

test("the two shares add up to the product, for any shape and the largest values", async () => {
  const shapes = fc.record({
    left: fc.integer({ min: 1, max: 40 }),
    right: fc.integer({ min: 1, max: 40 }),
    inner: fc.integer({ min: 1, max: 300 }),
  });
  await fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const operand = (vectors) =>
        BigInt64Array.from(
          { length: vectors * shape.inner },
          (_, at) => [prime / 2n, 1n - prime, prime - 1n, BigInt(at), 0n][(at * at + vectors) % 5],
        );
      const [left, right] = [operand(shape.left), operand(shape.right)];
      const { tiles, answers, shares } = await evaluate(shape, left, right);
      const decrypted = await decryptProducts({ prime, shape, keys, answers });
      const found = [];
      tiles.forEach((tile, at) =>
        layoutFor(shape)
          .cells(...tile)
          .forEach(
            (cell, answer) =>
              cell >= 0 && (found[cell] = (shares[at][answer] + decrypted[at][answer]) % prime),
          ),
      );
      const product = (cell) =>
        times(
          shape.inner,
          (at) =>
            left[Math.floor(cell / shape.right) * shape.inner + at] *
            right[(cell % shape.right) * shape.inner + at],
        ).reduce((a, b) => a + b);
      expect(found).toEqual(times(shape.left * shape.right, (cell) => modulo(product(cell), prime)));
    }),
    { numRuns: sweep(8) },
  );
});

test("the flood is 2^50 times the worst noise, and the two together still decrypt", () => {
  for (const each of PRODUCT_PRIMES) {
    const worst = FRESH_NOISE * MOST_TERMS * (Number(each) / 2) + PRODUCT_DEGREE;
    expect(2 ** PRODUCT_FLOOD_BITS / worst).toBeGreaterThan(2 ** 50);
    expect(2 ** PRODUCT_FLOOD_BITS + worst).toBeLessThan(Number(Q / (2n * each)) * 0.51);
  }
  const { powers, leftTiles } = layoutFor({ left: 1, right: 4_000, inner: 2 ** 19 });
  expect([leftTiles, powers.length * 2 ** 19 <= MOST_TERMS]).toEqual([1, true]);
});

test("a key holder reads a uniform share and uniform noise, and a fresh second polynomial", async () => {
  const [shape, zeros] = [{ count: PRODUCT_DEGREE }, new BigInt64Array(PRODUCT_DEGREE)];
  const { answers, again } = await evaluate(
    shape,
    zeros,
    zeros.map(() => 1n),
  );
  expect(
    Buffer.compare(
      (await again()).answers.subarray(0, POLYNOMIAL_BYTES),
      answers.subarray(0, POLYNOMIAL_BYTES),
    ),
  ).not.toBe(0);
  const [share] = await decryptProducts({ prime, shape, keys, answers });
  expect(unevenness(Array.from(share, (each) => Number(each) / Number(prime)))).toBeLessThan(UNEVEN);

  // Decrypting (0, q/t) gives the secret key's coefficients, and with those the exact noise.
  const whole = { left: PRODUCT_DEGREE / 64, right: 64, inner: 1 };
  const probe = new BigInt64Array(answers.length / 8);
  CIPHER_PRIMES.forEach((each, level) => (probe[level * PRODUCT_DEGREE] = (Q / prime) % each));
  const [key] = await decryptProducts({ prime, shape: whole, keys, answers: new Uint8Array(probe.buffer) });
  const secret = Array.from(key, (each) => (each > 1n ? each - prime : each));
  expect(new Set(secret)).toEqual(new Set([-1n, 0n, 1n]));
  const ring = Object.assign(new Ring(3), { primes: CIPHER_PRIMES, modulus: Q });
  const words = new BigInt64Array(answers.buffer);
  const [c1, c0] = [0, 3].map((first) =>
    ring.fromResidues(
      times(3, (level) =>
        words.subarray((first + level) * PRODUCT_DEGREE, (first + level + 1) * PRODUCT_DEGREE),
      ),
    ),
  );
  const noise = times(300, (at) => {
    const phase = secret.reduce(
      (sum, bit, k) => sum + (k <= at ? bit * c1[at - k] : -bit * c1[PRODUCT_DEGREE + at - k]),
      c0[at],
    );
    return Number(ring.signed(modulo(phase * prime, Q))) / Number(prime);
  });
  expect(
    unevenness(
      noise.map((each) => each / 2 ** (PRODUCT_FLOOD_BITS + 1) + 0.5),
      8,
    ),
  ).toBeLessThan(4 * UNEVEN);
});

test("bytes that are no ciphertext are rejected", async () => {
  const shape = { left: 1, right: 1, inner: 1 };
  expect(
    await decryptProducts({
      prime,
      shape,
      keys,
      answers: new Uint8Array(layoutFor(shape).answerBytes).fill(255),
    }),
  ).toBeNull();
});
