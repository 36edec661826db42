import type { FedprepError } from "@fedprep/core";
import type { Logger } from "pino";
import type { Records, StoredJob } from "../home/records.ts";
import type { Ending } from "../node/gate.ts";

const MOST_WARNINGS = 100;
/** Limits the length of a stored error, since it may quote a job that an untrusted submitter wrote. */
const MOST_TEXT = 2_000;

export function storedError({ code, message, hint, party, step }: FedprepError): StoredJob["error"] {
  return { code, message: message.slice(0, MOST_TEXT), hint: hint?.slice(0, MOST_TEXT), party, step };
}

/** Records how jobs end. If the write fails, the ending is kept in memory and written later. */
export class Endings {
  /** How many jobs have ended since the node started. */
  readonly counts = { done: 0, failed: 0 };

  readonly #records: Records;
  readonly #logger: Logger;
  readonly #unsaved = new Map<string, Ending>();
  readonly #warnings = new Map<string, string[]>();

  constructor(records: Records, logger: Logger) {
    this.#records = records;
    this.#logger = logger;
  }

  unsaved(runId: string): Ending | undefined {
    return this.#unsaved.get(runId);
  }

  warn(runId: string, warning: string): void {
    this.#warnings.set(runId, [...(this.#warnings.get(runId) ?? []), warning].slice(0, MOST_WARNINGS));
  }

  record(runId: string, ending: Ending): void {
    if (this.#unsaved.has(runId)) return;
    this.counts[ending.type === "failed" ? "failed" : "done"]++;
    this.#unsaved.set(runId, ending);
    try {
      this.flush();
    } catch {
      // The node's upkeep tries again, and reports the fault.
    }
  }

  /** Writes the unsaved endings. Throws if the records still cannot be written. */
  flush(): void {
    const records = this.#records;
    for (const [runId, ending] of this.#unsaved) {
      const open = (): boolean =>
        ["pending", "approved", "running"].includes(records.stateOf(runId)?.state ?? "");
      // A rejection that came too late to stop the job must not hide that it finished.
      const due = (): boolean => ending.type === "finished" || open();
      if (due()) records.atomically(() => due() && this.#save(records.job(runId)!, ending));
      this.#unsaved.delete(runId);
      this.#warnings.delete(runId);
    }
  }

  #save(job: StoredJob, ending: Ending): void {
    const warnings = this.#warnings.get(job.id);
    if (ending.type === "finished")
      this.#records.saveJob({ ...job, state: "done", warnings, error: undefined }, "finished");
    else {
      const { code, party, step } = ending.error;
      const undecided = job.state === "pending" && { text: undefined, terms: undefined };
      const failed: StoredJob = {
        ...job,
        ...undecided,
        state: "failed",
        warnings,
        error: storedError(ending.error),
      };
      this.#records.saveJob(failed, "failed", { code, party, step });
    }
    // Logging the head hash lets the audit log be verified against logs that are shipped elsewhere.
    this.#logger.info({ jobId: job.id, auditHead: this.#records.auditHead() }, "job recorded");
  }
}
