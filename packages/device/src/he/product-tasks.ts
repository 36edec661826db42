/** Both sides of an encrypted product, modulo one prime. An operand's values lie strictly between ±prime. */
import type { BatchEncoder } from "node-seal/implementation/batch-encoder.js";
import type { CipherText } from "node-seal/implementation/cipher-text.js";
import type { PlainText } from "node-seal/implementation/plain-text.js";
import { bytesOf } from "../transfer.ts";
import type { Shape } from "../shares/shape.ts";
import { floodNoise, uniformBelow } from "./conceal.ts";
import type { Keys } from "./key-holder.ts";
import { CIPHERTEXT_HEADER_BYTES, PLAINTEXT_HEADER_BYTES, WORD_BYTES } from "./parameters.ts";
import {
  CIPHER_PRIMES,
  type Layout,
  POLYNOMIAL_BYTES,
  PRODUCT_DEGREE,
  PRODUCT_FLOOD_BITS,
  SECOND_POLYNOMIAL_AT,
  SEEDED_BYTES,
  layoutFor,
  productParameters,
} from "./product-parameters.ts";
import { type SealScope, withSeal } from "./seal.ts";

interface Product {
  prime: bigint;
  shape: Shape;
}

export type Tiles = [leftTile: number, rightTile: number][];

/** Moves values into and out of one plaintext, which each call overwrites. */
class Coder {
  readonly text: PlainText;
  readonly #scope: SealScope;
  readonly #prime: BigInt64Array;
  readonly #encoder: BatchEncoder | undefined;
  readonly #serialised: Uint8Array;
  readonly #values: BigInt64Array;

  constructor(scope: SealScope, prime: bigint, { slots }: Layout) {
    this.#scope = scope;
    this.#prime = BigInt64Array.of(prime);
    this.#encoder = slots ? scope.own(scope.seal.BatchEncoder(scope.context)) : undefined;
    this.text = scope.own(scope.seal.PlainText({ coeffCount: PRODUCT_DEGREE, capacity: PRODUCT_DEGREE }));
    this.#serialised = Uint8Array.from(scope.save(this.text));
    this.#values = new BigInt64Array(this.#serialised.buffer, PLAINTEXT_HEADER_BYTES);
  }

  /**
   * Overwrites the plaintext with the values that `fill` sets, and returns whether any of them is non-zero.
   */
  write(fill: (values: BigInt64Array) => void): boolean {
    const [values, prime] = [this.#values, this.#prime];
    fill(values.fill(0n));
    const halves = new Int32Array(values.buffer, values.byteOffset);
    let bits = 0;
    for (let at = 0; at < PRODUCT_DEGREE; at++) {
      bits |= halves[2 * at] | halves[2 * at + 1];
      if (halves[2 * at + 1] < 0) values[at] = BigInt.asIntN(64, values[at] + prime[0]);
    }
    if (this.#encoder) this.#encoder.encode(new BigUint64Array(values.slice().buffer), this.text);
    else this.#scope.load(this.text, this.#serialised);
    return bits !== 0;
  }

  read(): ArrayLike<bigint> {
    if (this.#encoder) return this.#encoder.decodeBigInt(this.text, false);
    // SEAL leaves out leading zero coefficients.
    bytesOf(this.#values.fill(0n)).set(this.#scope.save(this.text).subarray(PLAINTEXT_HEADER_BYTES));
    return this.#values;
  }
}

/** Encrypts the left operand's ciphertexts from `start` to `end`, numbered by tile and then by step. */
export async function encryptOperand({
  prime,
  shape,
  keys,
  operand,
  start,
  end,
}: Product & { keys: Keys; operand: BigInt64Array; start: number; end: number }): Promise<Uint8Array> {
  const layout = layoutFor(shape);
  const encrypted = await withSeal(productParameters(prime), (scope) => {
    const [coder, encryptor] = [new Coder(scope, prime, layout), scope.encryptor(keys)];
    const ciphertexts = new Uint8Array((end - start) * SEEDED_BYTES);
    for (let index = start; index < end; index++) {
      coder.write((values) =>
        layout.placeLeft(values, operand, Math.floor(index / layout.steps), index % layout.steps),
      );
      ciphertexts.set(
        scope.save(scope.own(encryptor.encryptSymmetricSerializable(coder.text))),
        (index - start) * SEEDED_BYTES,
      );
    }
    return ciphertexts;
  });
  return encrypted!;
}

/** The byte offset of a coefficient of the first polynomial in a serialised ciphertext. */
const offsetOf = (level: number, power: number): number =>
  CIPHERTEXT_HEADER_BYTES + (level * PRODUCT_DEGREE + power) * WORD_BYTES;

/**
 * Copies into `answer` what may be sent. Only the first polynomial's coefficients at `powers` are kept, since
 * the others would decrypt to further sums over the operand. Their noise also depends on the operand, so it
 * is flooded.
 */
function extractAnswer(ciphertext: Uint8Array, { powers }: Layout, answer: Uint8Array): void {
  const [source, target] = [ciphertext, answer].map(
    ({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length),
  );
  answer.set(ciphertext.subarray(SECOND_POLYNOMIAL_AT));
  const flood = floodNoise(powers.length, PRODUCT_FLOOD_BITS);
  let at = POLYNOMIAL_BYTES;
  for (const [level, prime] of CIPHER_PRIMES.entries()) {
    for (const [index, power] of powers.entries()) {
      const flooded = (source.getBigUint64(offsetOf(level, power), true) + flood[index]) % prime;
      target.setBigUint64(at, flooded < 0n ? flooded + prime : flooded, true);
      at += WORD_BYTES;
    }
  }
}

export interface Evaluation extends Product {
  publicKey: Uint8Array;
  ciphertexts: Uint8Array;
  operand: BigInt64Array;
  tiles: Tiles;
}

/** Computes the unmasked products, which must not leave the party. `undefined` stands for zero. */
export function rawProducts(
  scope: SealScope,
  { prime, shape, ciphertexts, operand, tiles }: Evaluation,
): (CipherText | undefined)[] {
  const { seal, context } = scope;
  const layout = layoutFor(shape);
  const [coder, evaluator, level] = [
    new Coder(scope, prime, layout),
    scope.own(seal.Evaluator(context)),
    scope.own(context.firstParmsId),
  ];
  const lefts = new Map(
    [...new Set(tiles.map(([left]) => left))].map((tile) => [tile, scope.own(seal.CipherText())]),
  );
  const [factor, product] = [scope.own(seal.PlainText()), scope.own(seal.CipherText())];
  const sums: (CipherText | undefined)[] = tiles.map(() => undefined);
  for (let step = 0; step < layout.steps; step++) {
    for (const [tile, cipher] of lefts) {
      const at = (tile * layout.steps + step) * SEEDED_BYTES;
      evaluator.cipherTransformToNtt(scope.load(cipher, ciphertexts.subarray(at, at + SEEDED_BYTES)), cipher);
    }
    for (const tile of new Set(tiles.map(([, right]) => right))) {
      // SEAL refuses a product with zero, and it would add nothing.
      if (!coder.write((values) => layout.placeRight(values, operand, tile, step))) continue;
      evaluator.plainTransformToNtt(coder.text, level, factor);
      for (const [index, [left, right]] of tiles.entries()) {
        if (right !== tile) continue;
        evaluator.multiplyPlain(lefts.get(left)!, factor, product);
        const sum = sums[index];
        if (sum === undefined) sums[index] = scope.own(product.clone());
        else evaluator.add(sum, product, sum);
      }
    }
  }
  for (const sum of sums) if (sum !== undefined) evaluator.cipherTransformFromNtt(sum, sum);
  return sums;
}

/**
 * For each tile, computes an answer that is safe to send to the key holder, and this party's shares of it.
 */
export function evaluateProducts(
  request: Evaluation,
): Promise<{ answers: Uint8Array; shares: BigInt64Array[] } | null> {
  const { prime, shape, publicKey, tiles } = request;
  const layout = layoutFor(shape);
  return withSeal(productParameters(prime), (scope) => {
    const { seal, context } = scope;
    const [coder, encryptor] = [new Coder(scope, prime, layout), scope.encryptor({ publicKey })];
    const [evaluator, answer] = [scope.own(seal.Evaluator(context)), scope.own(seal.CipherText())];
    const answers = new Uint8Array(tiles.length * layout.answerBytes);
    const shares = rawProducts(scope, request).map((sum, index) => {
      const share = uniformBelow(prime, layout.powers.length);
      coder.write((values) => layout.powers.forEach((power, at) => (values[power] = -share[at])));
      // A fresh encryption of the mask. Without it, the key holder could divide c1 by its own and get the operand.
      encryptor.encrypt(coder.text, answer);
      if (sum !== undefined) evaluator.add(answer, sum, answer);
      extractAnswer(
        scope.save(answer),
        layout,
        answers.subarray(index * layout.answerBytes, (index + 1) * layout.answerBytes),
      );
      return share;
    });
    return { answers, shares };
  });
}

/** The key holder's shares of each answer. */
export function decryptProducts({
  prime,
  shape,
  keys,
  answers,
}: Product & { keys: Keys; answers: Uint8Array }): Promise<BigInt64Array[] | null> {
  const layout = layoutFor(shape);
  return withSeal(productParameters(prime), (scope) => {
    const { seal } = scope;
    const [coder, decryptor, cipher] = [
      new Coder(scope, prime, layout),
      scope.decryptor(keys),
      scope.own(seal.CipherText()),
    ];
    // This ciphertext is made only to obtain a valid header.
    scope.encryptor(keys).encryptZero(cipher);
    const whole = scope.save(cipher);
    return Array.from({ length: answers.length / layout.answerBytes }, (_, index) => {
      let at = index * layout.answerBytes;
      whole.set(answers.subarray(at, (at += POLYNOMIAL_BYTES)), SECOND_POLYNOMIAL_AT);
      for (const level of CIPHER_PRIMES.keys())
        for (const power of layout.powers)
          for (let byte = 0; byte < WORD_BYTES; byte++) whole[offsetOf(level, power) + byte] = answers[at++];
      decryptor.decrypt(scope.load(cipher, whole), coder.text);
      const values = coder.read();
      return BigInt64Array.from(layout.powers, (power) => values[power]);
    });
  });
}
