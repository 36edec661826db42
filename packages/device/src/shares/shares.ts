/**
 * Fixed-point matrices that no party knows. Every party must make the same calls in the same order.
 * A caller that passes a result's `bound` must have a proof of it, as for `within`.
 */
import { badMessage } from "@fedprep/channel";
import { FedprepError, listed, total } from "@fedprep/core";
import { PRODUCT_PRIMES } from "../he/product-parameters.ts";
import { type Progress, type Runtime, peersOf } from "../runtime.ts";
import { Arithmetic } from "./arithmetic.ts";
import { isNegative } from "./compare.ts";
import { DealtTriples } from "./dealt-triples.ts";
import { EncryptedTriples } from "./encrypted-triples.ts";
import { type Columns, GRAM_FRACTION_BITS, shareGram } from "./gram.ts";
import { HeldColumns } from "./held.ts";
import { Ring } from "./ring.ts";
import { type Form, HIDING_BITS, Secret, maskBits } from "./secret.ts";

export interface Precision {
  fractionBits: number;
  /** The largest magnitude of any product. A smaller value allows a smaller ring, which is faster. */
  largest: number;
}

function ringFor({ fractionBits, largest }: Precision): Ring {
  const needed = 2 * fractionBits + Math.log2(largest) + HIDING_BITS;
  const ring = PRODUCT_PRIMES.map((_, index) => new Ring(index + 1)).find((each) => maskBits(each) >= needed);
  if (ring) return ring;
  throw new FedprepError(
    "over-limit",
    `no ring holds products of ${largest} with ${fractionBits} fraction bits`,
  );
}

export class Shares {
  readonly #arithmetic: Arithmetic;
  readonly #fractionBits: number;

  constructor(runtime: Runtime, precision: Precision) {
    const ring = ringFor(precision);
    const source = runtime.helper
      ? new DealtTriples(runtime, runtime.helper, ring)
      : new EncryptedTriples(runtime, ring);
    this.#arithmetic = new Arithmetic(runtime, ring, source);
    this.#fractionBits = precision.fractionBits;
  }

  get parties(): number {
    return this.#arithmetic.runtime.parties.length;
  }

  /**
   * Shares the sum of the matrices that the parties pass, in row-major order; a party that passes none adds
   * zero. Nothing is sent: a party's matrix is its share, and shares are only ever sent masked.
   */
  input(form: Omit<Form, "fractionBits">, mine: ArrayLike<number> | undefined): Secret {
    const { ring, runtime } = this.#arithmetic;
    const values = Array.from(mine ?? new Float64Array(form.rows * form.columns));
    if (!values.every((value) => Math.abs(value) <= form.bound))
      throw new FedprepError("over-limit", `a value to be shared is missing, or larger than ${form.bound}`);
    const whole = {
      ...form,
      fractionBits: this.#fractionBits,
      bound: form.bound * runtime.parties.length + this.#slack,
    };
    Secret.check(ring, whole);
    return new Secret(
      ring,
      whole,
      values.map((value) => ring.reduce(BigInt(Math.round(value * 2 ** this.#fractionBits)))),
    );
  }

  /** A matrix that all parties know. */
  constant(rows: number, columns: number, entry: (row: number, column: number) => number): Secret {
    const values = Array.from({ length: rows * columns }, (_, index) =>
      entry(Math.floor(index / columns), index % columns),
    );
    const bound = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return this.input({ rows, columns, bound }, this.#arithmetic.leads ? values : undefined).within(
      bound + this.#slack,
    );
  }

  /**
   * The inner products of all parties' columns, in job order. Each column's norm must be at most
   * `GRAM_LENGTH`.
   */
  async gram(columns: Columns, progress?: Progress): Promise<Secret> {
    const size = total(columns.counts);
    const form = { rows: size, columns: size, fractionBits: GRAM_FRACTION_BITS, bound: 1 };
    return this.#rescale(form, () => shareGram(this.#arithmetic, columns, progress));
  }

  /**
   * The inner products of all parties' columns, normalised to norm 1. Each column's norm must be
   * `GRAM_LENGTH` or zero. Reveal this and not `gram`, since the exact norm of a rounded column is a checksum
   * of its values.
   */
  async cosines(columns: Columns, progress?: Progress): Promise<Secret> {
    const size = total(columns.counts);
    const exact = await shareGram(this.#arithmetic, columns, progress);
    const gram = await this.#rescale(
      { rows: size, columns: size, fractionBits: GRAM_FRACTION_BITS, bound: 1 },
      () => exact,
    );
    // The products of a party's own columns are all in its share.
    const squares = Array.from(
      { length: size },
      (_, column) => Number(exact[column * (size + 1)]) / 2 ** GRAM_FRACTION_BITS,
    );
    const factors = this.input(
      { rows: size, columns: 1, bound: 2 },
      squares.map((square) => (square === 0 ? 0 : 1 / Math.sqrt(square))),
    ).within(2);
    const byRow = factors.pick(size, size, (row) => row);
    return this.multiply(await this.multiply(gram, byRow), byRow.transposed());
  }

  /** Multiplies two matrices entry by entry. */
  async multiply(left: Secret, right: Secret, bound = left.bound * right.bound): Promise<Secret> {
    if (left.rows !== right.rows || left.columns !== right.columns) throw new TypeError("the shapes differ");
    const form = {
      ...(left as Form),
      fractionBits: left.fractionBits + right.fractionBits,
      bound,
    };
    return this.#rescale(form, () => this.#arithmetic.multiply(Secret.shareOf(left), Secret.shareOf(right)));
  }

  /** The matrix product. */
  async product(
    left: Secret,
    right: Secret,
    bound = left.bound * right.bound * left.columns,
  ): Promise<Secret> {
    return this.truncate(await this.exactProduct(left, right, bound), this.#fractionBits);
  }

  /**
   * The matrix product without truncation. It keeps both operands' fraction bits, so use it only for a result
   * to be revealed.
   */
  async exactProduct(left: Secret, right: Secret, bound: number): Promise<Secret> {
    if (left.columns !== right.rows) throw new TypeError("the shapes differ");
    const form = {
      rows: left.rows,
      columns: right.columns,
      fractionBits: left.fractionBits + right.fractionBits,
      bound,
    };
    const { ring } = this.#arithmetic;
    Secret.check(ring, form);
    return new Secret(
      ring,
      form,
      await this.#arithmetic.innerProducts(
        Secret.shareOf(left),
        Secret.shareOf(right.transposed()),
        left.columns,
      ),
    );
  }

  /** Multiplies by a public number, which is first rounded to the fixed-point precision. */
  scale(secret: Secret, factor: number): Promise<Secret> {
    return this.weightedSum([secret], [factor]);
  }

  /** Sums secrets of the same shape and precision, with public weights. */
  async weightedSum(secrets: readonly Secret[], weights: readonly number[], bound?: number): Promise<Secret> {
    const [first] = secrets;
    if (
      secrets.some(
        ({ rows, columns, fractionBits }) =>
          rows !== first.rows || columns !== first.columns || fractionBits !== first.fractionBits,
      )
    )
      throw new TypeError("the forms differ");
    const wholes = weights.map((weight) => BigInt(Math.round(weight * 2 ** this.#fractionBits)));
    bound ??= total(secrets.map((secret, index) => secret.bound * (Math.abs(weights[index]) + this.#slack)));
    const terms = secrets.map((secret) => Secret.shareOf(secret));
    return this.#rescale(
      { ...(first as Form), fractionBits: first.fractionBits + this.#fractionBits, bound },
      () =>
        terms[0].map((_, at) =>
          this.#arithmetic.ring.reduce(
            terms.reduce((sum, share, index) => sum + share[at] * wholes[index], 0n),
          ),
        ),
    );
  }

  /** Adds a public number to every entry. */
  shift(secret: Secret, amount: number): Secret {
    return secret.plus(this.constant(1, 1, () => amount).pick(secret.rows, secret.columns, () => 0));
  }

  /**
   * Prepares the parties' columns for `combine` and `project`. Each column's norm must be at most
   * `GRAM_LENGTH`.
   */
  hold(columns: Columns): HeldColumns {
    return new HeldColumns(this.#arithmetic, columns, this.#fractionBits);
  }

  /** The held columns times a column of weights. */
  combine(held: HeldColumns, weights: Secret, bound: number): Promise<Secret> {
    const form = {
      rows: held.rows,
      columns: 1,
      fractionBits: this.#fractionBits + weights.fractionBits,
      bound,
    };
    return this.#rescale(form, () => held.combine(Secret.shareOf(weights)));
  }

  /** Each held column's inner product with a shared one. */
  project(held: HeldColumns, column: Secret, bound: number): Promise<Secret> {
    const form = {
      rows: held.size,
      columns: 1,
      fractionBits: this.#fractionBits + column.fractionBits,
      bound,
    };
    return this.#rescale(form, () => held.project(Secret.shareOf(column)));
  }

  /** Reduces the fraction bits. The error is below one unit in the last place per party. */
  async truncate(secret: Secret, fractionBits: number): Promise<Secret> {
    if (secret.fractionBits <= fractionBits) return secret;
    const { ring, runtime } = this.#arithmetic;
    const share = await this.#arithmetic.truncate(Secret.shareOf(secret), secret.fractionBits - fractionBits);
    const bound = secret.bound + runtime.parties.length / 2 ** fractionBits;
    return new Secret(ring, { ...(secret as Form), fractionBits, bound }, share);
  }

  /** Exactly 1 where an entry is below zero, and 0 elsewhere. Its cost grows with the bits of the entries. */
  async isNegative(secret: Secret): Promise<Secret> {
    const bits = Math.max(1, Math.floor(Math.log2(secret.bound)) + secret.fractionBits + 1);
    const share = await isNegative(this.#arithmetic, Secret.shareOf(secret), bits);
    return new Secret(this.#arithmetic.ring, { ...(secret as Form), fractionBits: 0, bound: 1 }, share);
  }

  /**
   * The only way to open a secret. The learners get its values in row-major order, and other parties get
   * `undefined`.
   */
  async reveal(
    disclosure: string,
    secret: Secret,
    learners: readonly string[],
  ): Promise<number[] | undefined> {
    const { ring, runtime } = this.#arithmetic;
    runtime.open(disclosure, learners);
    const opened = await this.#arithmetic.open("shares/reveal", Secret.shareOf(secret), learners);
    const values = opened?.map((element) => Number(ring.signed(element)) / 2 ** secret.fractionBits);
    if (values?.some((value) => Math.abs(value) > secret.bound * (1 + 1e-9)))
      throw badMessage(`one of ${listed(peersOf(runtime))}`, "shares that add up to a value out of range");
    return values;
  }

  /** What rounding can add to a value. */
  get #slack(): number {
    return this.#arithmetic.runtime.parties.length / 2 ** this.#fractionBits;
  }

  /**
   * Runs `compute` and truncates its result to the usual precision. It checks first that the result fits the
   * ring.
   */
  async #rescale(form: Form, compute: () => bigint[] | Promise<bigint[]>): Promise<Secret> {
    const { ring } = this.#arithmetic;
    Secret.check(ring, form);
    return this.truncate(new Secret(ring, form, await compute()), this.#fractionBits);
  }
}
