import { closeSync, mkdirSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { FedprepError, type Numbers, type Spill, type Stored, systemReason } from "@fedprep/core";

/**
 * A private folder for one job's data that does not fit in memory: one append-only file of columns, and
 * DuckDB's temporary files.
 */
export class SpillFolder implements Spill {
  readonly limit: number;
  readonly path: string;
  #file: number | undefined;
  #length = 0;

  constructor(path: string, limit: number) {
    this.limit = limit;
    this.path = path;
    this.#file = this.#attempt(() => {
      mkdirSync(path, { mode: 0o700 });
      return openSync(join(path, "columns"), "wx+", 0o600);
    });
    // The open file is unlinked, so that it disappears however the process ends.
    if (process.platform !== "win32") rmSync(join(path, "columns"));
  }

  keep<Values extends Numbers>(values: Values): Stored<Values> {
    const place = this.#length;
    this.#length += values.byteLength;
    this.#move(writeSync, values, place);
    const kind = (values instanceof Uint8Array ? Uint8Array : values.constructor) as new (
      length: number,
    ) => Values;
    return this.#reader(kind, values.length, place);
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
    rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
  }

  #reader<Values extends Numbers>(
    Kind: new (length: number) => Values,
    length: number,
    place: number,
  ): Stored<Values> {
    return {
      length,
      subarray: (start = 0, end = length) => {
        const values = new Kind(Math.max(0, Math.min(end, length) - start));
        this.#move(readSync, values, place + start * values.BYTES_PER_ELEMENT);
        return values;
      },
    };
  }

  #move(
    transfer: (file: number, bytes: Uint8Array, offset: number, length: number, place: number) => number,
    values: Numbers,
    place: number,
  ): void {
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    this.#attempt(() => {
      for (let done = 0, more; done < bytes.length; done += more)
        if (
          (more = transfer(
            this.#file!,
            bytes,
            done,
            Math.min(bytes.length - done, 1 << 30),
            place + done,
          )) === 0
        )
          throw new Error("it was cut short");
    });
  }

  #attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw new FedprepError("cannot-write", `cannot spill to ${this.path}: ${systemReason(error)}`, {
        hint: "Make room there, or raise the memory limit.",
      });
    }
  }
}
