/** A workbook is a zip archive of XML parts. Each is read as a stream, so that none is ever held whole. */
import { posix } from "node:path";
import { FedprepError } from "@fedprep/core";
import { SaxesParser } from "saxes";
import type { Entry } from "yauzl";
import { badFile } from "../faults.ts";
import { ZipArchive, unpacksTooFar } from "../zip-archive.ts";

/** Receives XML events. Tag names come without their namespace prefixes. */
export interface Visitor {
  open?(tag: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

export interface Relation {
  id: string;
  /** The last word of its type, such as `worksheet`. */
  kind: string;
  part: string;
}

export const MOST_SHEET_BYTES = 4e9;
const MOST_PART_BYTES = 1e9;

export const damaged = (file: string): FedprepError =>
  badFile(file, "this workbook is damaged or cut short", "Save it again from the spreadsheet.");

const unprefixed = (name: string): string => name.slice(name.indexOf(":") + 1);

export class XmlArchive {
  readonly file: string;
  readonly #zip: ZipArchive;
  readonly #signal: AbortSignal | undefined;
  readonly #entries = new Map<string, Entry>();

  private constructor(file: string, zip: ZipArchive, signal: AbortSignal | undefined) {
    this.file = file;
    this.#zip = zip;
    this.#signal = signal;
    for (const entry of zip.entries) this.#entries.set(entry.fileName.toLowerCase(), entry);
  }

  static async open(file: string, signal?: AbortSignal): Promise<XmlArchive> {
    return new XmlArchive(file, await ZipArchive.open(file), signal);
  }

  /** Parses a part, and yields the visitor after each chunk. */
  async *walk<Kind extends Visitor>(
    part: string,
    visitor: Kind,
    mostBytes = MOST_PART_BYTES,
  ): AsyncGenerator<Kind> {
    const entry = this.#entries.get(part.toLowerCase());
    if (entry === undefined) throw damaged(this.file);
    if (entry.uncompressedSize > mostBytes || unpacksTooFar(entry))
      throw new FedprepError("over-limit", `${this.file} is too large a workbook once unpacked`, {
        hint: "Save the sheet as CSV.",
      });
    const parser = new SaxesParser({ position: false, xmlns: false });
    parser.on("opentag", ({ name, attributes }) => visitor.open?.(unprefixed(name), attributes));
    parser.on("text", (text) => visitor.text?.(text));
    parser.on("cdata", (text) => visitor.text?.(text));
    parser.on("closetag", ({ name }) => visitor.close?.(unprefixed(name)));
    const decoder = new TextDecoder("utf-8", { fatal: true });
    try {
      for await (const piece of this.#zip.read(entry)) {
        this.#signal?.throwIfAborted();
        parser.write(decoder.decode(piece, { stream: true }));
        yield visitor;
      }
      parser.close();
    } catch (error) {
      this.#signal?.throwIfAborted();
      throw error instanceof FedprepError ? error : damaged(this.file);
    }
    yield visitor;
  }

  async visit(part: string, visitor: Visitor): Promise<void> {
    const chunks = this.walk(part, visitor);
    while (!(await chunks.next()).done);
  }

  /** Lists the parts that `part` refers to. Pass "" for the archive itself. */
  async relations(part: string): Promise<Relation[]> {
    const folder = posix.dirname(part);
    const list = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
    const found: Relation[] = [];
    if (!this.#entries.has(list.toLowerCase())) return found;
    await this.visit(list, {
      open(tag, { Id = "", Type = "", Target = "" }) {
        if (tag === "Relationship")
          found.push({
            id: Id,
            kind: posix.basename(Type),
            part: posix.resolve("/", folder, Target).slice(1),
          });
      },
    });
    return found;
  }

  close(): void {
    this.#zip.close();
  }
}
