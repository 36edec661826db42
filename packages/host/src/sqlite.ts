import { existsSync } from "node:fs";
import { FedprepError } from "@fedprep/core";
import Database from "libsql";
import { cannotWrite, writePrivate } from "./files.ts";

/** Bind parameters as one array. Text is read back only up to a NUL, so store users' text as JSON. */
export type Sqlite = Database.Database;

const BUSY_MS = 5_000;
const RESTORE = "Restore it from a backup.";

export const sqliteCode = (error: unknown): string =>
  error instanceof Error && "code" in error ? String(error.code) : "";

export function damaged(path: string): FedprepError {
  return new FedprepError("bad-config", `${path} is damaged`, { hint: RESTORE });
}

/** Turns SQLite's disk and file errors into readable ones. Any other error is returned unchanged. */
export function storageError(error: unknown, path: string): unknown {
  const code = sqliteCode(error);
  if (code === "SQLITE_FULL") return cannotWrite(path, "the disk is full");
  if (code.startsWith("SQLITE_IOERR")) return cannotWrite(path, "the disk is full or failing");
  if (code.startsWith("SQLITE_BUSY")) return cannotWrite(path, "another process has it locked");
  if (/^SQLITE_(READONLY|CANTOPEN|PERM)/.test(code) || String(error).includes("ConnectionFailed"))
    return cannotWrite(path, "permission is denied, or the disk is full");
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path);
  return error;
}

export const isWriteFault = (error: unknown): boolean =>
  error instanceof FedprepError && error.code === "cannot-write";

export function laterRelease(path: string): FedprepError {
  return new FedprepError("bad-config", `${path} was written by a later release of fedprep`, {
    hint: "Upgrade fedprep.",
  });
}

/**
 * Opens a database. A missing one is created only with `create`, because limits and audits depend on its
 * records.
 */
export function openSqlite(path: string, { create }: { create: boolean }): Sqlite {
  if (!existsSync(path)) {
    if (!create) throw new FedprepError("bad-config", `${path} is missing`, { hint: RESTORE });
    // SQLite gives its journal the mode of this file.
    writePrivate(path, "");
  }
  try {
    const database = new Database(path, { timeout: BUSY_MS });
    database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    return database;
  } catch (error) {
    throw storageError(error, path);
  }
}
