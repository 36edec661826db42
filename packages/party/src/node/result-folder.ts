import { mkdir, open, readFile, readdir, realpath, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { FedprepError, systemReason } from "@fedprep/core";
import { z } from "zod";

/** Written last. It lists the run's other files, so that a later run can tell them from the user's. */
export const MANIFEST = "disclosures.json";
const manifestSchema = z.object({ files: z.array(z.string()) });

/** A party's results for one run: written under a hidden name, and moved into place at the end. */
export class ResultFolder {
  /** The folder for the run's temporary files. `discard` removes it. */
  readonly spillPath: string;
  readonly #folder: string;
  readonly #staging: string;
  #replacing: string[] = [];

  constructor(folder: string, runId: string) {
    this.#folder = folder;
    this.#staging = join(dirname(resolve(folder)), `.${basename(resolve(folder))}.partial-${runId}`);
    this.spillPath = `${this.#staging}-spill`;
  }

  /**
   * Creates the staging folder before any data moves. Refuses if it cannot be written, if `files` would
   * overwrite anything but an earlier run's results, or if one of those results is among `inputs`.
   */
  async prepare(files: readonly string[], inputs: readonly string[]): Promise<void> {
    const present = await this.#attempt(async () => {
      await mkdir(dirname(this.#staging), { recursive: true });
      await mkdir(this.#staging, { mode: 0o700 });
      return readdir(this.#folder).catch((error: NodeJS.ErrnoException): string[] => {
        if (error.code === "ENOENT") return [];
        throw error;
      });
    });
    const earlier = await this.#earlierResults();
    this.#replacing = present.filter((name) => earlier.includes(name));
    const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
    const inputPaths = await Promise.all(inputs.map(real));
    for (const name of present) {
      const path = join(this.#folder, name);
      const refuse = (why: string): never => {
        throw new FedprepError("cannot-write", `the results would replace ${path}, ${why}`, {
          hint: "Choose another --out, or move that file.",
        });
      };
      if (earlier.includes(name) && inputPaths.includes(await real(path)))
        refuse("which is an input of this job");
      if (!earlier.includes(name) && files.includes(name)) refuse("which fedprep did not write");
    }
  }

  pathOf(name: string): string {
    return join(this.#staging, name);
  }

  writeText(name: string, text: string): Promise<void> {
    return this.#attempt(() => writeFile(this.pathOf(name), text, { mode: 0o600 }));
  }

  writeJson(name: string, value: object): Promise<void> {
    return this.writeText(name, `${JSON.stringify(value, null, 2)}\n`);
  }

  staged(): Promise<string[]> {
    return this.#attempt(() => readdir(this.#staging));
  }

  /** Syncs the staged files to disk. Some file systems report a full disk only at this point. */
  flush(): Promise<void> {
    return this.#attempt(async () => {
      for (const name of await readdir(this.#staging)) {
        const file = await open(this.pathOf(name), "r+");
        await file.sync().finally(() => file.close());
      }
    });
  }

  commit(): Promise<void> {
    return this.#attempt(async () => {
      try {
        return await rename(this.#staging, this.#folder);
      } catch {
        // The folder has files in it, so the results go in one by one.
      }
      for (const name of this.#replacing) await rm(join(this.#folder, name), { force: true });
      const names = (await readdir(this.#staging)).filter((name) => name !== MANIFEST);
      for (const name of [...names, MANIFEST]) await rename(this.pathOf(name), join(this.#folder, name));
    });
  }

  /** Removes whatever has not been committed. */
  async discard(): Promise<void> {
    for (const path of [this.#staging, this.spillPath])
      await rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  }

  async #earlierResults(): Promise<string[]> {
    try {
      return [
        MANIFEST,
        ...manifestSchema.parse(JSON.parse(await readFile(join(this.#folder, MANIFEST), "utf8"))).files,
      ];
    } catch {
      return [];
    }
  }

  async #attempt<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw new FedprepError(
        "cannot-write",
        `cannot write results to ${this.#folder}: ${systemReason(error)}`,
        {
          hint: "Make room, or choose another folder for them.",
        },
      );
    }
  }
}
