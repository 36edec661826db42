import { existsSync, renameSync } from "node:fs";
import { FedprepError } from "@fedprep/core";
import { runAlone } from "@fedprep/host";
import { CompiledQuery } from "kysely";
import type { CoordinatorHome } from "../home.ts";
import { type Database, type Tables, migrated, openDatabase } from "./database.ts";

/** The tables in the order to copy them: each comes before the tables that refer to it. */
const TABLES: (keyof Tables)[] = ["party_keys", "users", "invitations", "logins", "jobs", "job_files"];
const PAGE_ROWS = 50;

async function isEmpty(database: Database): Promise<boolean> {
  for (const table of TABLES)
    if (await database.selectFrom(table).selectAll().limit(1).executeTakeFirst()) return false;
  return true;
}

/** Copies the SQLite records into `database` in one transaction, then renames the SQLite file. */
async function moveInto(database: Database, { databasePath, lockPath }: CoordinatorHome): Promise<void> {
  const release = runAlone(lockPath, "a coordinator");
  const old = await openDatabase(databasePath, { create: false });
  try {
    await database.transaction().execute(async (within) => {
      if (await isEmpty(old)) return;
      if (!(await isEmpty(within)))
        throw new FedprepError(
          "bad-config",
          `both ${databasePath} and the PostgreSQL database hold records`,
          {
            hint: "If that file is a copy of records that have been moved, remove it. Otherwise name an empty database.",
          },
        );
      for (const table of TABLES) {
        for (let done = 0; ; done += PAGE_ROWS) {
          const rows = await old.selectFrom(table).selectAll().limit(PAGE_ROWS).offset(done).execute();
          if (rows.length === 0) break;
          await within.insertInto(table).values(rows).execute();
        }
      }
    });
    await old.executeQuery(CompiledQuery.raw("PRAGMA journal_mode = DELETE"));
  } finally {
    await old.destroy();
    release();
  }
  renameSync(databasePath, `${databasePath}.moved`);
}

/** Opens the configured database, which is SQLite or PostgreSQL. */
export async function openRecords(home: CoordinatorHome): Promise<Database> {
  const { postgres } = home.config.read();
  if (!postgres) return openDatabase(home.databasePath, { create: false });
  const database = await migrated((await import("./postgres.ts")).postgresDialect(postgres), postgres.url);
  try {
    if (existsSync(home.databasePath)) await moveInto(database, home);
    return database;
  } catch (error) {
    await database.destroy();
    throw error;
  }
}
