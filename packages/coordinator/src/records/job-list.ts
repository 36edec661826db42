import type { Reach, Seat } from "@fedprep/api";
import type { Failure } from "@fedprep/core";
import type { JobRecord } from "../relay/run.ts";
import type { Database, Tables } from "./database.ts";

const PAGE_ROWS = 200;

export interface Listed {
  record: JobRecord;
  reach: Reach;
}

/**
 * Throws if this replica has lost the right to write jobs. Transactions run one at a time, so the next leader
 * reads every write that passed the fence.
 */
export type Fence = (within: Database) => Promise<void>;

function changeable(
  record: JobRecord,
): Pick<Tables["jobs"], "state" | "started_at" | "ended_at" | "seats" | "failure"> {
  return {
    state: record.state,
    started_at: record.startedAt,
    ended_at: record.endedAt,
    seats: JSON.stringify(record.seats),
    failure: JSON.stringify(record.failure),
  };
}

/** Stores every job ever submitted. A change that cannot be written stays in memory, and is retried later. */
export class JobList {
  /** Why the last write failed, until one succeeds. */
  fault: unknown;

  readonly #database: Database;
  /** The jobs that are open, or whose ending is not yet on disk. */
  readonly #live = new Map<string, JobRecord>();
  readonly #unsaved = new Set<JobRecord>();
  #saving: Promise<void> | undefined;
  #abandoned = false;
  readonly #fence: Fence | undefined;
  #whenSaved: (() => void)[] = [];

  constructor(database: Database, fence?: Fence) {
    this.#database = database;
    this.#fence = fence;
  }

  /** The jobs that were open when the coordinator last stopped. */
  async reopen(): Promise<{ record: JobRecord; text: string }[]> {
    const rows = await this.#fenced((within) =>
      within
        .selectFrom("jobs")
        .innerJoin("job_files", "job_files.id", "jobs.id")
        .selectAll("jobs")
        .select("text")
        .where("state", "in", ["waiting", "running"])
        .orderBy("submitted_at")
        .execute(),
    );
    return rows.map((row) => {
      const { record } = this.#listed(row);
      this.#live.set(record.id, record);
      return { record, text: row.text };
    });
  }

  async add({ record, reach }: Listed, text: string): Promise<void> {
    const { id, name, submitter, submittedAt } = record;
    await this.#database.transaction().execute(async (within) => {
      await this.#fence?.(within);
      await within
        .insertInto("jobs")
        .values({
          id,
          name,
          submitter,
          submitted_at: submittedAt,
          reach: JSON.stringify(reach),
          ...changeable(record),
        })
        .execute();
      await within.insertInto("job_files").values({ id, text }).execute();
    });
    this.#live.set(id, record);
  }

  /** Stops saving changes, because another dispatcher has taken over the jobs. */
  abandon(): void {
    this.#abandoned = true;
    this.#unsaved.clear();
  }

  /** Writes `changed`, and any changes that earlier attempts failed to write. It never rejects. */
  save(changed?: JobRecord): Promise<void> {
    if (changed) this.#unsaved.add(changed);
    return (this.#saving ??= this.#write().then(() => {
      this.#saving = undefined;
      if (this.#unsaved.size > 0 && this.fault === undefined) return this.save();
      return undefined;
    }));
  }

  /**
   * Resolves once all changes so far are written. After a failed write, that needs a later call of `save`.
   */
  whenSaved(): Promise<void> {
    return new Promise((settle) => {
      this.#whenSaved.push(settle);
      void this.save();
    });
  }

  async find(id: string): Promise<Listed | undefined> {
    const row = await this.#database.selectFrom("jobs").selectAll().where("id", "=", id).executeTakeFirst();
    return row && this.#listed(row);
  }

  async textOf(id: string): Promise<string> {
    return (
      await this.#database
        .selectFrom("job_files")
        .select("text")
        .where("id", "=", id)
        .executeTakeFirstOrThrow()
    ).text;
  }

  /** Yields the jobs that are older than `before`, newest first. */
  async *newest(before: JobRecord | undefined): AsyncGenerator<Listed> {
    let query = this.#database
      .selectFrom("jobs")
      .selectAll()
      .orderBy("submitted_at", "desc")
      .orderBy("id", "desc")
      .limit(PAGE_ROWS);
    if (before)
      query = query.where((is) =>
        is(is.refTuple("submitted_at", "id"), "<", is.tuple(before.submittedAt, before.id)),
      );
    const page = (await query.execute()).map((row) => this.#listed(row));
    yield* page;
    if (page.length < PAGE_ROWS) return;
    // SQLite's queries are synchronous, so yield to the event loop to let frames through.
    await new Promise(setImmediate);
    yield* this.newest(page[PAGE_ROWS - 1].record);
  }

  async #write(): Promise<void> {
    for (const record of [...this.#unsaved]) {
      this.#unsaved.delete(record);
      if (this.#abandoned) continue;
      const change = changeable(record);
      try {
        await this.#fenced((within) =>
          within.updateTable("jobs").set(change).where("id", "=", record.id).execute(),
        );
      } catch (error) {
        this.#unsaved.add(record);
        this.fault = error;
        return;
      }
      if (change.ended_at !== null) this.#live.delete(record.id);
    }
    this.fault = undefined;
    if (this.#unsaved.size === 0) for (const settle of this.#whenSaved.splice(0)) settle();
  }

  #fenced<Result>(work: (within: Database) => Promise<Result>): Promise<Result> {
    const fence = this.#fence;
    return fence
      ? this.#database.transaction().execute((within) => fence(within).then(() => work(within)))
      : work(this.#database);
  }

  #listed(row: Tables["jobs"]): Listed {
    const record = this.#live.get(row.id) ?? {
      id: row.id,
      name: row.name,
      submitter: row.submitter,
      state: row.state,
      submittedAt: row.submitted_at,
      startedAt: row.started_at,
      endedAt: row.ended_at,
      seats: JSON.parse(row.seats) as Seat[],
      failure: JSON.parse(row.failure) as Failure | null,
    };
    return { record, reach: JSON.parse(row.reach) as Reach };
  }
}
