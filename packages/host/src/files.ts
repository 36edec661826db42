import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { FedprepError, systemReason } from "@fedprep/core";
import type { z } from "zod";

export function cannotWrite(path: string, reason: string): FedprepError {
  return new FedprepError("cannot-write", `cannot write ${path}: ${reason}`, {
    hint: "Free some disk space, and check that this is the user who owns the folder.",
  });
}

/** Writes a file that only its owner can read. The write is atomic, even if the power fails. */
export function writePrivate(path: string, contents: string | object): void {
  const text = typeof contents === "string" ? contents : `${JSON.stringify(contents, null, 2)}\n`;
  const partial = `${path}.partial-${randomUUID()}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(partial, text, { mode: 0o600, flush: true });
      renameSync(partial, path);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (error) {
    throw cannotWrite(path, systemReason(error));
  }
}

/** Reads a JSON file that holds a key or a token. No error quotes its contents. */
export function readSecret<Value>(path: string, schema: z.ZodType<Value>, hint: string): Value {
  let mode: number;
  let text: string;
  try {
    [mode, text] = [statSync(path).mode, readFileSync(path, "utf8")];
  } catch (error) {
    throw new FedprepError("bad-config", `cannot read ${path}: ${systemReason(error)}`, { hint });
  }
  if (process.platform !== "win32" && (mode & 0o077) !== 0) {
    throw new FedprepError("bad-config", `${path} is open to other users`, {
      hint: "Run chmod 600 on it. If anyone else may have read it, replace the secret too.",
    });
  }
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new FedprepError("bad-config", `${path} is damaged, or is from a later release`, { hint });
  }
}
