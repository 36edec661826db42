/** Stores the records in PostgreSQL, set up so that the queries behave as they do on SQLite. */
import { FedprepError } from "@fedprep/core";
import { type Server, cannotReach, passwordFor } from "@fedprep/host";
import {
  CompiledQuery,
  type DatabaseConnection,
  PostgresDialect,
  PostgresDriver,
  type PostgresPoolClient,
} from "kysely";
import pg from "pg";
import type { Fence } from "./job-list.ts";

/** The keys of the advisory locks, which all users of a database share. `LOCK_CLASS` is "fedp" in ASCII. */
const [LOCK_CLASS, WRITING, LEADING] = [0x66656470, 1, 2];
const ANSWER_MS = 5_000;
/**
 * PostgreSQL drops a leader's session after `SESSION_MS` of silence. The leader steps down sooner, when a
 * renewal gets no answer within `RENEWAL_MS`.
 */
const [SESSION_MS, RENEWAL_MS] = [6_000, 3_000];

const settingsFor = (server: Server): pg.ClientConfig => ({
  connectionString: server.url,
  fallback_application_name: "fedprep",
  connectionTimeoutMillis: ANSWER_MS,
  query_timeout: 6 * ANSWER_MS,
  // A replica that dies within a transaction must not keep the others waiting.
  idle_in_transaction_session_timeout: ANSWER_MS,
  // A bigint column holds a time in milliseconds, which a double represents exactly.
  types: {
    getTypeParser: (type: number) =>
      type === Number(pg.types.builtins.INT8)
        ? Number
        : (pg.types.getTypeParser(type) as (text: string) => unknown),
  },
});

/**
 * A client class that sets the password itself. In `pg`, the URL's empty password would override the option.
 */
function clientClass(server: Server): new (settings?: pg.ClientConfig) => pg.Client {
  const password = passwordFor(server);
  return class extends pg.Client {
    constructor(settings?: pg.ClientConfig) {
      super(settings);
      if (password !== undefined) this.password = password;
      // A connection error is reported by the running query, or by the next one.
      this.on("error", () => undefined);
    }
  };
}

/**
 * Whether an error means that the connection is lost. The SQLSTATEs stand for a failed connection, a server
 * that stops or ends the session, and an idle transaction's timeout.
 */
const endsConnection = (error: unknown): boolean =>
  error instanceof pg.DatabaseError
    ? /^(08|57P|25P03)/.test(error.code ?? "")
    : !(error instanceof TypeError);

/**
 * Takes a connection from the pool. If it fails, it throws `connection-lost`, which callers retry, and the
 * pool discards it.
 */
async function checkOut(pool: pg.Pool, server: Server): Promise<PostgresPoolClient> {
  const client = await pool.connect().catch((error: unknown) => {
    throw error instanceof FedprepError ? error : cannotReach(server, error);
  });
  let lost: FedprepError | undefined;
  const query = async (text: string, values: unknown[]): Promise<unknown> => {
    if (lost) throw lost;
    return client.query(text, values).catch((error: unknown) => {
      throw endsConnection(error) ? (lost = cannotReach(server, error)) : error;
    });
  };
  // The type also covers cursors, which no query here uses.
  return { query: query as PostgresPoolClient["query"], release: () => client.release(lost) };
}

export function postgresDialect(server: Server): PostgresDialect {
  const pool = new pg.Pool({ ...settingsFor(server), Client: clientClass(server) }).on(
    "error",
    () => undefined,
  );
  const config = { pool: { connect: () => checkOut(pool, server), end: () => pool.end() } };
  class Driver extends PostgresDriver {
    // Transactions run one at a time, as in SQLite. Otherwise two callers could redeem the same invitation.
    override async beginTransaction(connection: DatabaseConnection): Promise<void> {
      await connection.executeQuery(
        CompiledQuery.raw(`begin; select pg_advisory_xact_lock(${LOCK_CLASS}, ${WRITING})`),
      );
    }
  }
  return Object.assign(new PostgresDialect(config), { createDriver: () => new Driver(config) });
}

/** The leader's lease: the right to run jobs. One replica holds it at a time, until its connection ends. */
export class Lease {
  readonly #server: Server;
  #client: pg.Client | undefined;
  #held = false;
  /** The id of the PostgreSQL backend process that serves the lease's connection. */
  #pid = 0;

  constructor(server: Server) {
    this.#server = server;
  }

  /**
   * Takes the lease if it is free, or renews it, and returns whether it is held. Call this at least once a
   * second. It never rejects.
   */
  async hold(): Promise<boolean> {
    try {
      if (this.#client === undefined) {
        this.#client = new (clientClass(this.#server))({
          ...settingsFor(this.#server),
          query_timeout: RENEWAL_MS,
        });
        await this.#client.connect();
        await this.#client.query(`set idle_session_timeout = ${SESSION_MS}`);
      }
      const asked = this.#held ? "true" : `pg_try_advisory_lock(${LOCK_CLASS}, ${LEADING})`;
      const { rows } = await this.#client.query<{ held: boolean; pid: number }>(
        `select ${asked} as held, pg_backend_pid() as pid`,
      );
      this.#pid = rows[0].pid;
      return (this.#held = rows[0].held);
    } catch {
      this.release();
      return false;
    }
  }

  /**
   * Returns a check that the current lease is still held. A replica that was paused may have lost it
   * unawares.
   */
  fence(): Fence {
    const query = CompiledQuery.raw(
      `select 1 from pg_locks where locktype = 'advisory' and classid = ${LOCK_CLASS} and objid = ${LEADING} and pid = $1 and granted`,
      [this.#pid],
    );
    return async (within) => {
      if ((await within.executeQuery(query)).rows.length === 0)
        throw new FedprepError("connection-lost", "this replica no longer leads", { hint: "Try again." });
    };
  }

  release(): void {
    this.#client?.connection.stream.destroy();
    [this.#client, this.#held] = [undefined, false];
  }
}

/** Holds the lease for a coordinator that has no replicas. Returns the function that releases it. */
export async function runAloneOn(server: Server): Promise<() => void> {
  const lease = new Lease(server);
  if (!(await lease.hold())) {
    lease.release();
    throw new FedprepError(
      "bad-call",
      `another coordinator is running on ${server.url}, or it is older than PostgreSQL 14`,
      {
        hint: "Stop that one, or give both the setting redis, which makes them replicas.",
      },
    );
  }
  let renewing: Promise<unknown> | undefined;
  const timer = setInterval(
    () => void (renewing ??= lease.hold().finally(() => (renewing = undefined))),
    RENEWAL_MS / 3,
  );
  return () => {
    clearInterval(timer);
    lease.release();
  };
}
