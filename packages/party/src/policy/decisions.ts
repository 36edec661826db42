/** Approval and rejection of jobs by a person. The running node reads the decision from the records. */
import { FedprepError, quoted } from "@fedprep/core";
import { lineHash } from "../home/audit.ts";
import { account } from "../home/enrolment.ts";
import type { PartyHome } from "../home/home.ts";
import type { JobState, StoredJob } from "../home/records.ts";
import { storedError } from "./endings.ts";

export function findJob({ records }: PartyHome, id: string, ...states: JobState[]): StoredJob {
  const job = records.job(id.toLowerCase());
  if (job === undefined)
    throw new FedprepError("not-found", `this party has not been offered a job ${quoted(id)}`, {
      hint: "Give the whole id. To list them, run: fedprep party jobs",
    });
  if (states.length === 0 || states.includes(job.state)) return job;
  throw new FedprepError("bad-call", `the job is ${job.state}, not ${states.join(" or ")}`, {
    hint: job.error
      ? `It ended with: ${job.error.message}`
      : "Its submitter can follow it with jobs show --wait.",
  });
}

/**
 * Approves a pending job. The terms shown to the approver replace those stored with the offer. The text needs
 * no such update, since it never changes for a job id.
 */
export function approveJob(home: PartyHome, { id, terms }: StoredJob, by = account()): void {
  home.records.atomically(() => {
    const job = findJob(home, id, "pending");
    home.records.saveJob({ ...job, terms, state: "approved", approvedBy: by }, "approved", {
      by,
      sha256: lineHash(job.text!),
    });
  });
}

/** Rejects a job. This also withdraws an earlier approval, and stops the job if it is running. */
export function rejectJob(home: PartyHome, id: string, by = account()): void {
  home.records.atomically(() => {
    const job = findJob(home, id, "pending", "approved", "running");
    const error = storedError(new FedprepError("rejected", `${by} rejected the job`, { party: job.party }));
    home.records.saveJob({ ...job, state: "failed", error }, "rejected", { by });
  });
}
