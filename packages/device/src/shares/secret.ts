import { FedprepError } from "@fedprep/core";
import type { Ring } from "./ring.ts";

/** A value that is opened under a bounded mask is at least this many bits smaller than the mask. */
export const HIDING_BITS = 64;
/** Room for the masks of the most parties that a job can have, and a sign. */
const SUM_BITS = 6;

export const maskBits = (ring: Ring): number => ring.bits - SUM_BITS;

/** The public description of a secret: its shape, precision and bound. */
export interface Form {
  rows: number;
  columns: number;
  /** A value v is held as the integer v·2^fractionBits. */
  fractionBits: number;
  /** An upper bound on the magnitude of every value. */
  bound: number;
}

/** A matrix that no party knows: the sum of all parties' shares. These operations need no message. */
export class Secret implements Form {
  readonly rows: number;
  readonly columns: number;
  readonly fractionBits: number;
  readonly bound: number;
  readonly #ring: Ring;
  readonly #share: bigint[];

  /** Refuses a form that could overflow. The form is public, so every party refuses at the same point. */
  constructor(ring: Ring, form: Form, share: bigint[]) {
    ({ rows: this.rows, columns: this.columns, fractionBits: this.fractionBits, bound: this.bound } = form);
    if (share.length !== this.rows * this.columns) throw new TypeError("a share does not fit its shape");
    Secret.check(ring, form);
    this.#ring = ring;
    this.#share = share;
  }

  static check(ring: Ring, { bound, fractionBits }: Form): void {
    const most = 2 ** (maskBits(ring) - HIDING_BITS - fractionBits);
    if (!(bound <= most))
      throw new FedprepError("over-limit", `a shared value could reach ${bound}, and only ${most} fits`, {
        hint: "Rescale the columns.",
      });
  }

  /** This party's share, in row-major order. Only the device's own code may call this. */
  static shareOf(secret: Secret): bigint[] {
    return secret.#share;
  }

  plus(other: Secret): Secret {
    return this.#combine(other, (left, right) => this.#ring.add(left, right));
  }

  minus(other: Secret): Secret {
    return this.#combine(other, (left, right) => this.#ring.subtract(left, right));
  }

  /** Multiplies every entry by a public integer. */
  times(factor: number): Secret {
    const whole = BigInt(factor);
    const share = this.#share.map((element) => this.#ring.reduce(element * whole));
    return this.#with({ bound: this.bound * Math.abs(factor) }, share);
  }

  /**
   * Declares a tighter bound than the one computed so far. The caller must have a proof: a value beyond the
   * bound is neither correct nor hidden.
   */
  within(bound: number): Secret {
    return this.#with({ bound }, this.#share);
  }

  /** Builds a matrix from this one's entries. `entry` gives the row-major index of the entry to take. */
  pick(rows: number, columns: number, entry: (row: number, column: number) => number): Secret {
    const share = Array.from(
      { length: rows * columns },
      (_, index) => this.#share[entry(Math.floor(index / columns), index % columns)],
    );
    return this.#with({ rows, columns }, share);
  }

  slice(start: number, end: number): Secret {
    return this.#with({ rows: end - start }, this.#share.slice(start * this.columns, end * this.columns));
  }

  transposed(): Secret {
    return this.pick(this.columns, this.rows, (row, column) => column * this.columns + row);
  }

  /** Stacks this matrix on top of the others. */
  above(...others: Secret[]): Secret {
    const parts = [this, ...others];
    if (others.some(({ columns }) => columns !== this.columns)) throw new TypeError("the shapes differ");
    const fractionBits = Math.max(...parts.map((part) => part.fractionBits));
    const share = ([] as bigint[]).concat(...parts.map((part) => part.#scaledTo(fractionBits)));
    const rows = parts.reduce((sum, part) => sum + part.rows, 0);
    return this.#with({ rows, fractionBits, bound: Math.max(...parts.map(({ bound }) => bound)) }, share);
  }

  rowSums(): Secret {
    const share = Array.from({ length: this.rows }, (_, row) =>
      this.#ring.reduce(
        this.#share
          .slice(row * this.columns, (row + 1) * this.columns)
          .reduce((sum, element) => sum + element, 0n),
      ),
    );
    return this.#with({ columns: 1, bound: this.bound * this.columns }, share);
  }

  #scaledTo(fractionBits: number): bigint[] {
    const shift = BigInt(fractionBits - this.fractionBits);
    return shift === 0n ? this.#share : this.#share.map((element) => this.#ring.reduce(element << shift));
  }

  #combine(other: Secret, operation: (left: bigint[], right: bigint[]) => bigint[]): Secret {
    if (other.rows !== this.rows || other.columns !== this.columns) throw new TypeError("the shapes differ");
    const fractionBits = Math.max(this.fractionBits, other.fractionBits);
    const share = operation(this.#scaledTo(fractionBits), other.#scaledTo(fractionBits));
    return this.#with({ fractionBits, bound: this.bound + other.bound }, share);
  }

  #with(changes: Partial<Form>, share: bigint[]): Secret {
    return new Secret(this.#ring, { ...(this as Form), ...changes }, share);
  }
}
