/**
 * What a party must remember: its jobs and their approvals, what its datasets have spent, and the audit
 * log.
 */
import type { ErrorCode, Guarantee } from "@fedprep/core";
import { type Sqlite, damaged, isWriteFault, laterRelease, openSqlite, storageError } from "@fedprep/host";
import { type AuditEvent, FIRST_PREVIOUS, lineHash } from "./audit.ts";

/** A released migration never changes: add another. SQLite's user_version counts those applied. */
const MIGRATIONS = [
  `CREATE TABLE jobs (id TEXT PRIMARY KEY, state TEXT NOT NULL, offered_at INTEGER NOT NULL, details TEXT NOT NULL);
   CREATE INDEX jobs_by_state ON jobs (state);
   CREATE TABLE label_charges (dataset TEXT NOT NULL, job TEXT NOT NULL, figures INTEGER NOT NULL,
     per_row REAL NOT NULL, per_rare_row REAL NOT NULL);
   CREATE TABLE audit (seq INTEGER PRIMARY KEY AUTOINCREMENT, line TEXT NOT NULL, hash TEXT NOT NULL);`,
  "CREATE TABLE privacy_charges (dataset TEXT NOT NULL, job TEXT NOT NULL, epsilon REAL NOT NULL, delta REAL NOT NULL);",
];

const AUDIT_PAGE_LINES = 1_000;

export type JobState = "pending" | "approved" | "running" | "done" | "failed";

/** What an approval covers besides the job's text. */
export interface Terms {
  /** The file behind each dataset that the job names. */
  files: Record<string, string>;
  /** The columns that the job can see. */
  features: string[];
}

export interface StoredJob {
  id: string;
  state: JobState;
  offeredAt: number;
  /** The SHA-256 of the job's text as the coordinator sent it. */
  offerHash: string;
  name: string | null;
  /** This party's name in the job. */
  party: string;
  /** Who the coordinator says submitted it. */
  submitter: string;
  /**
   * The job's text with every default filled in. It is not kept if the job was refused, or withdrawn before a
   * decision.
   */
  text?: string;
  terms?: Terms;
  /** The system account or console user that approved the job. Absent if a standing rule approved it. */
  approvedBy?: string;
  folder?: string;
  warnings?: string[];
  error?: { code: ErrorCode; message: string; hint?: string; party?: string; step?: string };
}

export interface LabelSpending {
  figures: number;
  perRow: number;
  perRareRow: number;
}

/**
 * The party's database. Writes are synchronous, so an entry is on disk before the message that it records is
 * sent.
 */
export class Records {
  readonly #path: string;
  readonly #database: Sqlite;
  readonly #statements = new Map<string, ReturnType<Sqlite["prepare"]>>();
  #writeFailed = false;

  constructor(path: string, options: { create: boolean }) {
    this.#path = path;
    this.#database = openSqlite(path, options);
    const applied = (): number =>
      this.#query<{ user_version: number }>("PRAGMA user_version")[0].user_version;
    if (applied() > MIGRATIONS.length) throw laterRelease(path);
    if (applied() === 0 && !options.create) throw damaged(path);
    if (applied() === MIGRATIONS.length) return;
    this.atomically(() => {
      for (const migration of MIGRATIONS.slice(applied())) this.#database.exec(migration);
      this.#database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
    });
  }

  close(): void {
    this.#database.close();
  }

  /** Runs `work` in one transaction, during which no other process can write. */
  atomically<Result>(work: () => Result): Result {
    const database = this.#database;
    if (database.inTransaction) return work();
    try {
      database.exec("BEGIN IMMEDIATE");
      const result = work();
      database.exec("COMMIT");
      return result;
    } catch (error) {
      if (database.inTransaction) database.exec("ROLLBACK");
      const explained = storageError(error, this.#path);
      this.#writeFailed ||= isWriteFault(explained);
      throw explained;
    }
  }

  /** If an earlier write failed, tries a test write and throws if that fails too. */
  checkWritable(): void {
    if (this.#writeFailed)
      this.atomically(() => this.#database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`));
    this.#writeFailed = false;
  }

  /**
   * Reads only a job's state and offer time. It is cheaper than `job`, for callers that poll several times a
   * second.
   */
  stateOf(id: string): { state: JobState; offered_at: number } | undefined {
    return this.#query<{ state: JobState; offered_at: number }>(
      "SELECT state, offered_at FROM jobs WHERE id = ?",
      id,
    )[0];
  }

  job(id: string): StoredJob | undefined {
    const [row] = this.#query<{ details: string } | undefined>("SELECT details FROM jobs WHERE id = ?", id);
    return row && (JSON.parse(row.details) as StoredJob);
  }

  idsIn(...states: JobState[]): string[] {
    const sql =
      "SELECT id FROM jobs WHERE state IN (SELECT value FROM json_each(?)) ORDER BY offered_at DESC, rowid DESC";
    return this.#query<{ id: string }>(sql, JSON.stringify(states)).map(({ id }) => id);
  }

  /** Saves the job and appends an audit entry, in one transaction. */
  saveJob(job: StoredJob, event: AuditEvent, details: object = {}): void {
    this.atomically(() => {
      const sql =
        "INSERT INTO jobs VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET state = excluded.state, details = excluded.details";
      this.#query(sql, job.id, job.state, job.offeredAt, JSON.stringify(job));
      this.log(event, { job: job.id, ...details });
    });
  }

  labelsSpent(dataset: string): LabelSpending {
    const sums = "total(figures) AS figures, total(per_row) AS perRow, total(per_rare_row) AS perRareRow";
    return this.#query<LabelSpending>(`SELECT ${sums} FROM label_charges WHERE dataset = ?`, dataset)[0];
  }

  chargeLabels(dataset: string, job: string, { figures, perRow, perRareRow }: LabelSpending): void {
    this.atomically(() => {
      this.#query(
        "INSERT INTO label_charges VALUES (?, ?, ?, ?, ?)",
        dataset,
        job,
        figures,
        perRow,
        perRareRow,
      );
      this.log("labels-charged", { job, dataset, figures });
    });
  }

  privacySpent(dataset: string): Guarantee {
    return this.#query<Guarantee>(
      "SELECT total(epsilon) AS epsilon, total(delta) AS delta FROM privacy_charges WHERE dataset = ?",
      dataset,
    )[0];
  }

  chargePrivacy(dataset: string, job: string, { epsilon, delta }: Guarantee): void {
    this.atomically(() => {
      this.#query("INSERT INTO privacy_charges VALUES (?, ?, ?, ?)", dataset, job, epsilon, delta);
      this.log("privacy-charged", { job, dataset, epsilon, delta });
    });
  }

  log(event: AuditEvent, details: object): void {
    this.atomically(() => {
      // The number counts every entry ever written, so deleting entries from the end leaves a gap.
      const [seq, time] = [this.auditLength() + 1, new Date().toISOString()];
      const line = JSON.stringify({ seq, time, event, ...details, previous: this.auditHead() });
      this.#query("INSERT INTO audit VALUES (?, ?, ?)", seq, line, lineHash(line));
    });
  }

  auditLength(): number {
    return this.#query<{ seq: number }>("SELECT seq FROM sqlite_sequence WHERE name = 'audit'")[0]?.seq ?? 0;
  }

  auditHead(): string {
    return (
      this.#query<{ hash: string }>("SELECT hash FROM audit ORDER BY seq DESC LIMIT 1")[0]?.hash ??
      FIRST_PREVIOUS
    );
  }

  *auditLines(skipped = 0): Generator<string> {
    for (let after = skipped; ;) {
      const sql = "SELECT seq, line FROM audit WHERE seq > ? ORDER BY seq LIMIT ?";
      const page = this.#query<{ seq: number; line: string }>(sql, after, AUDIT_PAGE_LINES);
      if (page.length === 0) return;
      yield* page.map(({ line }) => line);
      after = page[page.length - 1].seq;
    }
  }

  #query<Row>(sql: string, ...values: (string | number)[]): Row[] {
    try {
      if (!this.#statements.has(sql)) this.#statements.set(sql, this.#database.prepare(sql));
      return this.#statements.get(sql)!.all(values) as Row[];
    } catch (error) {
      this.#statements.delete(sql);
      throw storageError(error, this.#path);
    }
  }
}
