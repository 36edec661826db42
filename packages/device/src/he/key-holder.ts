/** The label holder's side: keys, encryption and decryption. The secret key stays in its process. */
import {
  BLOCK_BYTES,
  DEGREE,
  LABEL_PARAMETERS,
  PLAINTEXT_HEADER_BYTES,
  type Parameters,
  type Packing,
  PRIMES,
  RESIDUE_BYTES,
  WORD_BYTES,
  answerBytes,
  wordOffset,
} from "./parameters.ts";
import { type SealScope, withSeal } from "./seal.ts";

export interface Keys {
  secretKey: Uint8Array;
  publicKey: Uint8Array;
}

export async function generateKeys(parameters: Parameters): Promise<Keys> {
  const keys = await withSeal(parameters, (scope) => {
    const generator = scope.own(scope.seal.KeyGenerator(scope.context));
    return {
      secretKey: scope.save(scope.own(generator.secretKey())),
      publicKey: scope.save(scope.own(generator.createPublicKey())),
    };
  });
  return keys!;
}

/**
 * Encrypts the labels as one ciphertext per block of rows. The label of a block's row i is at the power
 * i·stride.
 */
export async function encryptLabels({
  keys,
  packing,
  labels,
}: {
  keys: Keys;
  packing: Packing;
  labels: Uint8Array;
}): Promise<Uint8Array> {
  const { stride, rowsPerBlock } = packing;
  const encrypted = await withSeal(LABEL_PARAMETERS, (scope) => {
    const { seal } = scope;
    const encryptor = scope.encryptor(keys);
    const zero = scope.own(seal.PlainText({ coeffCount: DEGREE, capacity: DEGREE }));
    const blocks = new Uint8Array(Math.ceil(labels.length / rowsPerBlock) * BLOCK_BYTES);
    for (let first = 0, at = 0; first < labels.length; first += rowsPerBlock, at += BLOCK_BYTES) {
      const plain = scope.bitPolynomial((setOne) =>
        labels
          .subarray(first, first + rowsPerBlock)
          .forEach((label, row) => label === 1 && setOne(row * stride)),
      );
      blocks.set(scope.save(scope.own(encryptor.encryptSymmetricSerializable(plain ?? zero))), at);
    }
    return blocks;
  });
  return encrypted!;
}

/** A serialised ciphertext whose residues are all zero. */
export function blankCiphertext(scope: SealScope): Uint8Array {
  const blank = scope.own(scope.seal.CipherText({ context: scope.context }));
  blank.resize(2);
  return scope.save(blank);
}

/** Writes an answer's residues into a blank ciphertext. SEAL checks their range as it loads them. */
export function restoreAnswer(answer: Uint8Array, stride: number, ciphertext: Uint8Array): Uint8Array {
  const from = new DataView(answer.buffer, answer.byteOffset, answer.length);
  const to = new DataView(ciphertext.buffer, ciphertext.byteOffset, ciphertext.length);
  for (let level = 0, at = 0; level < PRIMES.length; level++) {
    for (let index = 0; index < DEGREE + stride; index++, at += RESIDUE_BYTES) {
      const word = wordOffset(stride, level, index);
      to.setUint32(word, from.getUint32(at, true), true);
      to.setUint32(word + 4, from.getUint16(at + 4, true), true);
    }
  }
  return ciphertext;
}

/** Decrypts the answers, and returns the top `stride` coefficients of each, which are the label sums. */
export function decryptSums({
  keys,
  stride,
  answers,
}: {
  keys: Keys;
  stride: number;
  answers: Uint8Array;
}): Promise<number[] | null> {
  return withSeal(LABEL_PARAMETERS, (scope) => {
    const { seal } = scope;
    const decryptor = scope.decryptor(keys);
    const [cipher, plain] = [scope.own(seal.CipherText()), scope.own(seal.PlainText())];
    const serialised = blankCiphertext(scope);
    const sums: number[] = [];
    for (let at = 0; at < answers.length; at += answerBytes(stride)) {
      decryptor.decrypt(scope.load(cipher, restoreAnswer(answers.subarray(at), stride, serialised)), plain);
      const words = Buffer.from(scope.save(plain)).subarray(PLAINTEXT_HEADER_BYTES);
      // SEAL leaves out leading zero coefficients.
      for (let power = DEGREE - stride; power < DEGREE; power++) {
        sums.push(power * WORD_BYTES < words.length ? words.readUInt32LE(power * WORD_BYTES) : 0);
      }
    }
    return sums;
  });
}
