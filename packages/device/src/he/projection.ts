/**
 * The inner products of one party's vector with every other party's columns, for any number of vectors in
 * turn.
 *
 * Who learns what: each party learns the products of its own columns. The vector's holder learns nothing.
 *
 * Flow: the holder encrypts the vector. Each peer multiplies by its columns, and masks the answers. The
 * holder decrypts those and sends them back, and the peer takes its masks off.
 */
import { FedprepError, dot } from "@fedprep/core";
import type { Runtime } from "../runtime.ts";
import { COLUMN_BITS, type Columns, checkLengths, roundBlock } from "../shares/gram.ts";
import { Ring } from "../shares/ring.ts";
import { receiveBytes, sendBytes } from "../transfer.ts";
import { EncryptedProducts } from "./products.ts";

const TAG = "he/masked-products";
const RING = new Ring(2);
const BLOCK_ROWS = 1 << 19;
/** With these limits, an inner product over 16 million rows stays below 2^93, well inside the ring. */
const [VECTOR_BITS, LARGEST_ENTRY] = [30, 2 ** 20];

export class Projection {
  readonly #runtime: Runtime;
  readonly #holder: string;
  readonly #columns: Columns;
  readonly #products: EncryptedProducts;
  readonly #blocks = new Map<number, BigInt64Array>();

  /** Each column's Euclidean norm must be at most `GRAM_LENGTH`. */
  constructor(runtime: Runtime, holder: string, columns: Columns) {
    checkLengths(columns.mine);
    this.#runtime = runtime;
    this.#holder = holder;
    this.#columns = columns;
    this.#products = new EncryptedProducts(runtime);
  }

  /** Returns the vector's inner products with this party's columns. Only the holder passes the vector. */
  async project(disclosure: string, vector: Float64Array | undefined): Promise<number[]> {
    const runtime = this.#runtime;
    const { counts, mine } = this.#columns;
    if (vector === undefined) {
      if (mine.length === 0) return [];
      const masks = await this.#share(runtime.me, undefined);
      const masked = RING.unpack(
        await receiveBytes(runtime, this.#holder, TAG, new Uint8Array(mine.length * RING.elementBytes)),
      );
      return RING.add(masked, masks).map(
        (sum) => Number(RING.signed(sum)) / 2 ** (COLUMN_BITS + VECTOR_BITS),
      );
    }
    if (!vector.every((entry) => Math.abs(entry) <= LARGEST_ENTRY))
      throw new FedprepError("over-limit", `a value to be encrypted is larger than ${LARGEST_ENTRY}`);
    const rounded = BigInt64Array.from(vector, (entry) => BigInt(Math.round(entry * 2 ** VECTOR_BITS)));
    const peers = runtime.parties.filter((party, seat) => party !== runtime.me && counts[seat] > 0);
    runtime.open(disclosure, peers);
    for (const peer of peers)
      await sendBytes(runtime, peer, TAG, RING.pack(await this.#share(peer, rounded)));
    return mine.map((column) => dot(column, vector));
  }

  async #share(owner: string, vector: BigInt64Array | undefined): Promise<bigint[]> {
    const { rows, counts, mine } = this.#columns;
    const right = counts[this.#runtime.parties.indexOf(owner)];
    let sums = new Array<bigint>(right).fill(0n);
    for (let start = 0; start < rows; start += BLOCK_ROWS) {
      const end = Math.min(rows, start + BLOCK_ROWS);
      if (vector === undefined && !this.#blocks.has(start))
        this.#blocks.set(start, roundBlock(mine, 0, start, end));
      const operand = vector?.slice(start, end) ?? this.#blocks.get(start)!;
      const operands = RING.primes.map(() => operand);
      const sides = vector
        ? { left: { operands, peers: [owner] } }
        : { right: { operands, peers: [this.#holder] } };
      sums = RING.add(
        sums,
        RING.fromResidues(await this.#products.share({ left: 1, right, inner: end - start }, sides)),
      );
    }
    return sums;
  }
}
