/** A party's folder: its configuration, key and records. */
import { type Origin } from "@fedprep/core";
import { randomBytes } from "node:crypto";
import { join, resolve } from "node:path";
import { Identity, KEY_BYTES } from "@fedprep/channel";
import { ConfigFile, readSecret, writePrivate } from "@fedprep/host";
import { z } from "zod";
import { type Dataset, type PartyConfig, configSchema } from "./config.ts";
import { Records } from "./records.ts";

const keyFile = z.object({ version: z.literal(1), ed25519: z.string().regex(/^[\da-f]{64}$/) });

export function readIdentity(path: string): Identity {
  const { ed25519 } = readSecret(
    path,
    keyFile,
    "Restore it from a backup, or make a new one with: fedprep party rotate",
  );
  return new Identity(Buffer.from(ed25519, "hex"));
}

export function generateIdentity(path: string): void {
  writePrivate(path, { version: 1, ed25519: randomBytes(KEY_BYTES).toString("hex") });
}

export class PartyHome {
  readonly folder: string;
  readonly config: ConfigFile<PartyConfig>;
  readonly keyPath: string;
  readonly recordsPath: string;
  readonly lockPath: string;
  #records: Records | undefined;

  constructor(home: string) {
    this.folder = resolve(home, "party");
    this.config = new ConfigFile(
      join(this.folder, "party.yaml"),
      configSchema,
      "Check --home, or start with: fedprep party init NAME",
    );
    this.keyPath = join(this.folder, "identity.key");
    this.recordsPath = join(this.folder, "party.db");
    this.lockPath = join(this.folder, "running.lock");
  }

  /**
   * The party's records. They open even if the configuration is invalid, so that a job can still be rejected.
   */
  get records(): Records {
    if (this.#records === undefined && !this.config.exists) this.config.read();
    return (this.#records ??= new Records(this.recordsPath, { create: false }));
  }

  close(): void {
    this.#records?.close();
    this.#records = undefined;
  }

  /** Resolves a path from the configuration relative to the party's folder. */
  resolve(...path: string[]): string {
    return resolve(this.folder, ...path);
  }

  originOf(name: string, { path, postgres, read }: Dataset): Origin {
    return path === undefined
      ? { name: `dataset ${name}`, postgres, read }
      : { name: this.resolve(path), read };
  }
}
