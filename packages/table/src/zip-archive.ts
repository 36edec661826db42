/** Reads the files in a zip archive as streams, and guards against archives that are damaged or unpack to a huge size. */
import { crc32 } from "node:zlib";
import type { FedprepError } from "@fedprep/core";
import { type Entry, type ZipFile, openPromise } from "yauzl";
import { badFile } from "./faults.ts";

const MOST_ENTRIES = 10_000;
/**
 * The highest compression ratio allowed, beyond an allowance of `SMALL_BYTES`. Real tables compress about
 * tenfold.
 */
const MOST_SHRINKAGE = 200;
const SMALL_BYTES = 5e7;

const damaged = (file: string): FedprepError =>
  badFile(file, "this workbook or zip archive is damaged or cut short", "Copy or save it again.");

/** Whether it unpacks to far more than any real table would, as a zip bomb does. */
export const unpacksTooFar = ({ uncompressedSize, compressedSize }: Entry): boolean =>
  uncompressedSize > SMALL_BYTES + MOST_SHRINKAGE * compressedSize;

export class ZipArchive {
  readonly entries: readonly Entry[];
  readonly #file: string;
  readonly #zip: ZipFile;

  private constructor(file: string, zip: ZipFile, entries: Entry[]) {
    this.entries = entries;
    this.#file = file;
    this.#zip = zip;
  }

  static async open(file: string): Promise<ZipArchive> {
    const zip = await openPromise(file, { autoClose: false }).catch(() => Promise.reject(damaged(file)));
    if (zip.entryCount > MOST_ENTRIES) {
      zip.close();
      throw badFile(file, "this zip archive holds too many files", "Unpack the one that is the table.");
    }
    try {
      const entries: Entry[] = [];
      for await (const entry of zip.eachEntry()) entries.push(entry);
      return new ZipArchive(file, zip, entries);
    } catch {
      zip.close();
      throw damaged(file);
    }
  }

  /**
   * Streams an entry's bytes. It fails if the entry is longer than the archive says, or at the end if the
   * checksum is wrong.
   */
  async *read(entry: Entry): AsyncGenerator<Buffer, void> {
    let checksum = 0;
    try {
      for await (const piece of (await this.#zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(piece, checksum);
        yield piece;
      }
    } catch {
      throw damaged(this.#file);
    }
    if (checksum !== entry.crc32) throw damaged(this.#file);
  }

  close(): void {
    this.#zip.close();
  }
}
