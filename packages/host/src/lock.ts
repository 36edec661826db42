/**
 * Locks between processes. They use SQLite's file locks, which the system releases however the holder dies.
 */
import { existsSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { FedprepError, systemReason } from "@fedprep/core";
import Database from "libsql";
import { cannotWrite } from "./files.ts";
import { sqliteCode, storageError } from "./sqlite.ts";

const [RETRY_MS, WAIT_MS] = [50, 20_000];

/** Takes the lock and returns the function that releases it, or `undefined` if the lock is already held. */
function holdLock(path: string): (() => void) | undefined {
  try {
    // Closing any descriptor of a file drops this process's locks on it.
    if (!existsSync(path)) writeFileSync(path, "", { flag: "a", mode: 0o600 });
  } catch (error) {
    throw cannotWrite(path, systemReason(error));
  }
  let database: Database.Database | undefined;
  try {
    const held = (database = new Database(path, { timeout: 0 }));
    held.exec("PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE");
    return () => {
      held.exec("ROLLBACK");
      held.close();
    };
  } catch (error) {
    database?.close();
    if (sqliteCode(error) === "SQLITE_BUSY") return undefined;
    throw storageError(error, path);
  }
}

/**
 * Takes the lock or throws, and returns the function that releases it. Keep a reference to that function:
 * garbage collection would release the lock.
 */
export function runAlone(path: string, what: string): () => void {
  const release = holdLock(path);
  if (release) return release;
  throw new FedprepError("bad-call", `${what} is running in ${dirname(path)}`, { hint: "Stop it first." });
}

/** Runs `work` while no other command is changing the file at `path`. */
export async function withLock<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  for (let waited = 0; waited < WAIT_MS; waited += RETRY_MS) {
    const release = holdLock(`${path}.lock`);
    if (release) {
      try {
        return await work();
      } finally {
        release();
      }
    }
    await setTimeout(RETRY_MS);
  }
  throw cannotWrite(path, "another command has it locked");
}
