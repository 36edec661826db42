import { randomBytes } from "node:crypto";
import { CIPHERTEXT_HEADER_BYTES, DEGREE, FLOOD_BITS, PRIMES, WORD_BYTES } from "./parameters.ts";

const RESIDUE_BYTES = 6;
const FLOOD_BYTES = Math.ceil((FLOOD_BITS + 1) / 8);

/** Exactly uniform below `prime`, by rejection. */
function uniformResidues(prime: number, count: number): number[] {
  const bound = Math.floor(2 ** (8 * RESIDUE_BYTES) / prime) * prime;
  const residues: number[] = [];
  while (residues.length < count) {
    const random = randomBytes((count - residues.length) * RESIDUE_BYTES);
    for (let at = 0; at < random.length; at += RESIDUE_BYTES) {
      const candidate = random.readUIntLE(at, RESIDUE_BYTES);
      if (candidate < bound) residues.push(candidate % prime);
    }
  }
  return residues;
}

function floodNoise(count: number): bigint[] {
  const random = randomBytes(count * FLOOD_BYTES);
  return Array.from({ length: count }, (_, index) => {
    const drawn = BigInt(`0x${random.toString("hex", index * FLOOD_BYTES, (index + 1) * FLOOD_BYTES)}`);
    return BigInt.asIntN(FLOOD_BITS + 1, drawn);
  });
}

/**
 * Edits c0 of a serialised, re-randomised ciphertext, so that its key holder can read the top
 * `answers` coefficients and nothing else.
 *
 * The other coefficients hold correlations of the labels with bin membership, and become uniform
 * modulo q: message and noise are both gone. The answers' noise is a sum over the rows of each
 * bin, and is flooded, which leaves a statistical distance below 2^-40 per answer.
 */
export function conceal(ciphertext: Uint8Array, answers: number): void {
  const view = new DataView(ciphertext.buffer, ciphertext.byteOffset, ciphertext.length);
  const firstAnswer = DEGREE - answers;
  const flood = floodNoise(answers);
  for (const [level, prime] of PRIMES.entries()) {
    const offset = (power: number): number => CIPHERTEXT_HEADER_BYTES + (level * DEGREE + power) * WORD_BYTES;
    uniformResidues(prime, firstAnswer).forEach((residue, power) =>
      view.setBigUint64(offset(power), BigInt(residue), true),
    );
    const modulus = BigInt(prime);
    for (const [index, noise] of flood.entries()) {
      const at = offset(firstAnswer + index);
      view.setBigUint64(at, (view.getBigUint64(at, true) + (noise % modulus) + modulus) % modulus, true);
    }
  }
}
