import { existsSync, readFileSync, statSync } from "node:fs";
import { FedprepError, printable, systemReason, validate } from "@fedprep/core";
import { type Document, isMap } from "yaml";
import type { z } from "zod";
import { writePrivate } from "./files.ts";
import { withLock } from "./lock.ts";
import { placeInYaml } from "./yaml-place.ts";
import { parseYaml } from "./yaml-text.ts";

const MOST_BYTES = 4 << 20;
const ENCODING_BY_MARK: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

/** Sets `section.key`. The section may be missing, blank or `{}`. */
export function setEntry(document: Document, section: string, key: string, value: unknown): void {
  if (!isMap(document.get(section))) document.set(section, document.createNode({}));
  document.setIn([section, key], document.createNode(value));
  Object.assign(document.get(section)!, { flow: false });
}

/** A YAML file that both people and commands edit. Comments survive, and errors give the line. */
export class ConfigFile<Config> {
  readonly path: string;
  readonly #schema: z.ZodType<Config>;
  readonly #whenMissing: string;
  #cached: { stamp: string; config: Config } | undefined;

  constructor(path: string, schema: z.ZodType<Config>, whenMissing: string) {
    this.path = path;
    this.#schema = schema;
    this.#whenMissing = whenMissing;
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  /** Returns the file's current contents. It returns the same object for as long as the file is unchanged. */
  read(): Config {
    const stamp = this.#stamp();
    if (this.#cached?.stamp !== stamp) this.#cached = { stamp, config: this.#parse(this.#text()).config };
    return this.#cached.config;
  }

  create(text: string): void {
    this.#parse(text);
    writePrivate(this.path, text);
  }

  /** Edits the file under a lock. If `change` throws, the file stays as it is. */
  async edit(change: (document: Document, config: Config) => void): Promise<void> {
    this.#stamp();
    await withLock(this.path, () => {
      const { document, config } = this.#parse(this.#text());
      change(document, config);
      this.create(document.toString({ lineWidth: 0, flowCollectionPadding: false }));
    });
  }

  #unreadable(reason: string, hint = "Check the file, and that this is the user who owns it."): FedprepError {
    return new FedprepError("bad-config", `cannot read ${this.path}: ${reason}`, { hint });
  }

  #stamp(): string {
    let stats;
    try {
      stats = statSync(this.path, { bigint: true });
    } catch (error) {
      const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
      throw this.#unreadable(systemReason(error), missing ? this.#whenMissing : undefined);
    }
    if (!stats.isFile() || stats.size > MOST_BYTES)
      throw this.#unreadable(`it is not an ordinary file of up to ${MOST_BYTES >> 20} MiB`);
    if (process.platform !== "win32" && (stats.mode & 0o002n) !== 0n)
      throw this.#unreadable("any user could have changed it", "Check it, then give it mode 600 with chmod.");
    return `${stats.ino} ${stats.size} ${stats.ctimeNs}`;
  }

  #text(): string {
    try {
      const bytes = readFileSync(this.path);
      return new TextDecoder(ENCODING_BY_MARK[bytes.toString("hex", 0, 2)] ?? "utf-8", {
        fatal: true,
      })
        .decode(bytes)
        .replace(/\r(?!\n)/g, "\n");
    } catch (error) {
      throw error instanceof TypeError
        ? this.#unreadable("this is not UTF-8 text", "Save it as UTF-8.")
        : this.#unreadable(systemReason(error));
    }
  }

  #parse(text: string): { document: Document; config: Config } {
    let document: Document;
    let written: unknown;
    try {
      ({ document, written } = parseYaml(text));
    } catch (error) {
      const fault = printable((error as Error).message.split("\n")[0]);
      throw new FedprepError("bad-config", `${this.path}: ${fault}`, { hint: "Correct the YAML." });
    }
    const place = (path: readonly PropertyKey[]): string => placeInYaml(this.path, text, path);
    return { document, config: validate(this.#schema, written, "bad-config", place) };
  }
}
