import type { JobStatus } from "@fedprep/api";
import { laterRelease, openSqlite, storageError } from "@fedprep/host";
import {
  Kysely,
  Migrator,
  SqliteAdapter,
  SqliteDialect,
  SqliteDriver,
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
} from "kysely";
import { MIGRATIONS } from "./migrations.ts";

/** `grant`, `seats`, `failure` and `reach` hold JSON. */
export interface Tables {
  /** A party is a member while one of its keys is not retired. A retired key never comes back. */
  party_keys: { fingerprint: string; party: string; added_at: number; retired_at: number | null };
  users: { name: string; password_hash: string; grant: string };
  invitations: {
    secret_hash: string;
    kind: "party" | "user";
    name: string;
    grant: string | null;
    expires_at: number;
  };
  /** A row for each login. Of a login's refresh tokens, only the one with `refresh_id` is still unused. */
  logins: { id: string; user: string; refresh_id: string; expires_at: number };
  jobs: {
    id: string;
    name: string;
    submitter: string;
    state: JobStatus["state"];
    submitted_at: number;
    started_at: number | null;
    ended_at: number | null;
    seats: string;
    failure: string;
    reach: string;
  };
  job_files: { id: string; text: string };
}

export type Database = Kysely<Tables>;

function sqliteDialect(path: string, create: boolean): SqliteDialect {
  const database = openSqlite(path, { create });
  const config = {
    database: database as unknown as ConstructorParameters<typeof SqliteDialect>[0]["database"],
  };
  class Driver extends SqliteDriver {
    // The operator's commands write while the server runs. A deferred transaction would fail instead of
    // waiting.
    override async beginTransaction(connection: DatabaseConnection): Promise<void> {
      await connection.executeQuery(CompiledQuery.raw("begin immediate"));
    }
    // On a full disk SQLite has already rolled back, and the error of a second rollback would hide the first.
    override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
      if (database.inTransaction) await super.rollbackTransaction(connection);
    }
  }
  // Transactional DDL makes each migration atomic.
  class Adapter extends SqliteAdapter {
    override get supportsTransactionalDdl(): boolean {
      return true;
    }
  }
  return Object.assign(new SqliteDialect(config), {
    createDriver: () => new Driver(config),
    createAdapter: () => new Adapter(),
  });
}

/** Tests whether the database is writable, with a write that changes no record. */
export async function tryWriting(database: Database): Promise<void> {
  const isSqlite = database.getExecutor().adapter instanceof SqliteAdapter;
  await database.executeQuery(
    CompiledQuery.raw(isSqlite ? "PRAGMA user_version = 0" : "select txid_current()"),
  );
}

/** Opens the database and migrates it to this release's schema. `path` is its name in error messages. */
export async function migrated(dialect: Dialect, path: string): Promise<Database> {
  const database = new Kysely<Tables>({ dialect });
  try {
    const migrator = new Migrator({
      db: database,
      provider: { getMigrations: () => Promise.resolve(MIGRATIONS) },
    });
    const { error } = await migrator.migrateToLatest();
    if (error === undefined) return database;
    throw /previously executed migration .* is missing/.test((error as Error).message)
      ? laterRelease(path)
      : (error as Error);
  } catch (error) {
    await database.destroy();
    throw storageError(error, path);
  }
}

export async function openDatabase(path: string, { create }: { create: boolean }): Promise<Database> {
  return migrated(sqliteDialect(path, create), path);
}
