import { PRODUCT_PRIMES } from "../he/product-parameters.ts";

export type Stream = (bytes: number) => ArrayBuffer;

function readWords(buffer: ArrayBufferLike, words: number, convert: (value: bigint) => bigint): bigint[] {
  const all = new BigUint64Array(buffer);
  return Array.from({ length: all.length / words }, (_, index) => {
    let value = 0n;
    for (let at = words - 1; at >= 0; at--) value = (value << 64n) | all[index * words + at];
    return convert(value);
  });
}

/** Draws `count` exactly uniform integers below 2^bits. */
export function randomBits(stream: Stream, count: number, bits: number): bigint[] {
  const words = Math.ceil(bits / 64);
  return readWords(stream(8 * words * count), words, (value) => BigInt.asUintN(bits, value));
}

function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (exponent === 0n) return 1n;
  const half = power((base * base) % modulus, exponent >> 1n, modulus);
  return exponent & 1n ? (base * half) % modulus : half;
}

/** The integers modulo a product of BFV plain moduli, so that triples can be made one prime at a time. */
export class Ring {
  readonly primes: readonly bigint[];
  readonly modulus: bigint;
  /** The modulus lies between 2^bits and twice that. */
  readonly bits: number;
  readonly elementBytes: number;

  constructor(primeCount: number) {
    this.primes = PRODUCT_PRIMES.slice(0, primeCount);
    this.modulus = this.primes.reduce((product, prime) => product * prime);
    this.bits = this.modulus.toString(2).length - 1;
    this.elementBytes = 8 * Math.ceil((this.bits + 1) / 64);
  }

  readonly reduce = (value: bigint): bigint => {
    const rest = value % this.modulus;
    return rest < 0n ? rest + this.modulus : rest;
  };

  /** The integer of smallest magnitude that an element represents. */
  readonly signed = (element: bigint): bigint =>
    2n * element > this.modulus ? element - this.modulus : element;

  add(left: readonly bigint[], right: readonly bigint[]): bigint[] {
    return left.map((element, index) => {
      const sum = element + right[index];
      return sum < this.modulus ? sum : sum - this.modulus;
    });
  }

  subtract(left: readonly bigint[], right: readonly bigint[]): bigint[] {
    return left.map((element, index) => {
      const difference = element - right[index];
      return difference < 0n ? difference + this.modulus : difference;
    });
  }

  inverseOfPowerOfTwo(exponent: number): bigint {
    return power((this.modulus + 1n) / 2n, BigInt(exponent), this.modulus);
  }

  /** Draws `count` elements, each within a statistical distance of 2^-80 from uniform. */
  random(stream: Stream, count: number): bigint[] {
    const words = Math.ceil((this.bits + 81) / 64);
    return readWords(stream(8 * words * count), words, (value) => value % this.modulus);
  }

  pack(elements: readonly bigint[]): Uint8Array {
    const words = this.elementBytes / 8;
    const packed = new BigUint64Array(elements.length * words);
    for (const [index, element] of elements.entries())
      for (let at = 0, rest = element; at < words; at++, rest >>= 64n) packed[index * words + at] = rest;
    return new Uint8Array(packed.buffer);
  }

  /** Reverses `pack`. `bytes` must span its whole underlying buffer. */
  unpack(bytes: Uint8Array): bigint[] {
    return readWords(bytes.buffer, this.elementBytes / 8, (value) =>
      value < this.modulus ? value : value % this.modulus,
    );
  }

  toResidues(elements: readonly bigint[]): BigInt64Array[] {
    return this.primes.map((prime) => BigInt64Array.from(elements, (element) => element % prime));
  }

  /** Reverses `toResidues`, by the Chinese remainder theorem. */
  fromResidues(residues: readonly BigInt64Array[]): bigint[] {
    const units = this.primes.map((prime) => {
      const others = this.modulus / prime;
      return others * power(others % prime, prime - 2n, prime);
    });
    return Array.from(residues[0], (_, index) =>
      this.reduce(units.reduce((sum, unit, level) => sum + unit * residues[level][index], 0n)),
    );
  }
}
