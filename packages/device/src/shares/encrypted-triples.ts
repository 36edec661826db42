/**
 * Triples that the parties make among themselves, with no helper.
 *
 * Flow: each draws its own shares of a and b, and multiplies them. Every other term of the product
 * is one party's a times another's b, which those two share by homomorphic encryption. So no party
 * deals, and none learns another's shares.
 */
import { PRODUCT_DEGREE } from "../he/product-parameters.ts";
import { EncryptedProducts } from "../he/products.ts";
import { type Runtime, peersOf } from "../runtime.ts";
import { freshStream } from "./arithmetic.ts";
import { type MatrixShape, type Shape, sizesOf } from "./shape.ts";
import { Ring } from "./ring.ts";
import type { Triple, TripleSource } from "./triples.ts";

const CROSS_RING = new Ring(2);

export class EncryptedTriples implements TripleSource {
  readonly crossModulus = CROSS_RING.modulus;
  readonly blockValues = 1 << 21;
  readonly #runtime: Runtime;
  readonly #ring: Ring;
  readonly #products: EncryptedProducts;
  /** Unused triples of single elements, as lists of a, b and c. One ciphertext makes thousands at once. */
  #stock: bigint[][] = [[], [], []];

  constructor(runtime: Runtime, ring: Ring) {
    this.#runtime = runtime;
    this.#ring = ring;
    this.#products = new EncryptedProducts(runtime);
  }

  async triple(shape: Shape): Promise<Triple> {
    if (!("count" in shape)) return this.#draw(shape);
    while (this.#stock[0].length < shape.count) {
      const fresh = this.#draw({ count: PRODUCT_DEGREE });
      const more = [fresh.a, fresh.b, await fresh.product()];
      this.#stock = this.#stock.map((part, index) => part.concat(more[index]));
    }
    const [a, b, c] = this.#stock.map((part) => part.splice(-shape.count));
    return { a, b, product: () => Promise.resolve(c) };
  }

  /**
   * Multiplies two parties' own operands. They need no masks, since the left operand is encrypted directly.
   */
  async cross(
    [left, right]: readonly [string, string],
    shape: MatrixShape,
    mine: BigInt64Array,
  ): Promise<bigint[]> {
    const operands = CROSS_RING.primes.map(() => mine);
    const sides =
      left === this.#runtime.me
        ? { left: { operands, peers: [right] } }
        : { right: { operands, peers: [left] } };
    return CROSS_RING.fromResidues(await this.#products.share(shape, sides));
  }

  async withOwned(
    owner: string,
    shape: MatrixShape,
    share: bigint[],
    matrix: BigInt64Array | undefined,
  ): Promise<bigint[]> {
    const ring = this.#ring;
    const sides = matrix
      ? { right: { operands: ring.primes.map(() => matrix), peers: peersOf(this.#runtime) } }
      : { left: { operands: ring.toResidues(share), peers: [owner] } };
    return ring.fromResidues(await this.#products.share(shape, sides));
  }

  #draw(shape: Shape): Triple {
    const [ring, sizes, stream] = [this.#ring, sizesOf(shape), freshStream()];
    const [a, b] = [ring.random(stream, sizes.left), ring.random(stream, sizes.right)];
    const product = async (): Promise<bigint[]> => {
      const peers = peersOf(this.#runtime);
      const [left, right] = [a, b].map((elements) => ({ operands: ring.toResidues(elements), peers }));
      const [own, crossed] = await Promise.all([
        this.#runtime.workers.run("ringProducts", { primes: ring.primes.length, shape, pairs: [[a, b]] }),
        this.#products.share(shape, { left, right }),
      ]);
      return ring.add(own, ring.fromResidues(crossed));
    };
    return { a, b, product };
  }
}
