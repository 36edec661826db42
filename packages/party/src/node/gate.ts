import { MOST_SLOTS, type Offer } from "@fedprep/channel";
import { type Failure, FedprepError, failureOf, partyNames } from "@fedprep/core";
import { type JobEvent, type JobOutcome, type Plan, type Safeguards, planJob } from "@fedprep/protocols";
import type { Binding } from "./job-run.ts";

export type Ending =
  { type: "finished"; results: JobOutcome["results"] } | { type: "failed"; error: FedprepError };

/** A job's state at this party. For a job that has ended it holds the failure, which is `null` on success. */
export type Standing = "pending" | "approved" | "running" | { failure: Failure | null };

/** Permission to run one job once, with everything that the run needs. */
export interface Admission {
  plan: Plan;
  binding: Binding;
  /** Each peer's fingerprint, from this party's own configuration. */
  pins: ReadonlyMap<string, string>;
  safeguards?: Safeguards;
  /** Receives the job's events. It is told of a disclosure beforehand, and can throw to prevent it. */
  onEvent: (event: JobEvent) => void;
  /** Called several times a second. Throws if the permission has been withdrawn. */
  confirm?: () => void;
}

/** Decides which jobs a node runs, without trusting anything that the coordinator says. */
export interface Gate {
  /** How many jobs may run at once. */
  readonly slots: number;
  /**
   * Examines an offered job, and throws to refuse it. Otherwise `standing` reports the job's state from now
   * on.
   */
  consider(offer: Offer): Promise<void>;
  standing(runId: string): Standing | undefined;
  /** The jobs that are pending or approved. */
  waiting(): string[];
  /** Marks an approved job as running, so that it cannot start again. Throws if the job is not approved. */
  admit(runId: string): Admission;
  /** Records how a job ended. Later calls for the same job are ignored. It never throws. */
  conclude(runId: string, ending: Ending): void;
}

export function planOffer({ job }: Offer, me: string): Plan {
  let written: unknown;
  try {
    written = JSON.parse(job);
  } catch {
    throw new FedprepError("bad-job", "the job is not JSON");
  }
  const plan = planJob(written);
  if (partyNames(plan.job).includes(me)) return plan;
  throw new FedprepError("bad-job", "this party is not in the job");
}

export function notApproved(what: string): FedprepError {
  return new FedprepError("not-approved", `the coordinator ${what}`, {
    hint: "Nothing was run. If the coordinator was not restored from a backup, it is faulty or hostile.",
  });
}

export interface OpenGateOptions {
  name: string;
  pins: ReadonlyMap<string, string>;
  binding: Binding;
  onEvent: (event: JobEvent | Ending) => void;
}

/** For `simulate`: allows whatever a job asks, and keeps no record. */
export class OpenGate implements Gate {
  readonly slots = MOST_SLOTS;
  readonly #options: OpenGateOptions;
  readonly #jobs = new Map<string, { plan: Plan; standing: Standing }>();

  constructor(options: OpenGateOptions) {
    this.#options = options;
  }

  consider(offer: Offer): Promise<void> {
    if (!this.#jobs.has(offer.runId))
      this.#jobs.set(offer.runId, { plan: planOffer(offer, this.#options.name), standing: "approved" });
    return Promise.resolve();
  }

  standing(runId: string): Standing | undefined {
    return this.#jobs.get(runId)?.standing;
  }

  waiting(): string[] {
    return [...this.#jobs.keys()].filter((runId) => this.standing(runId) === "approved");
  }

  admit(runId: string): Admission {
    const job = this.#jobs.get(runId);
    if (job?.standing !== "approved") throw notApproved("started a job that it had not offered");
    job.standing = "running";
    const { binding, pins, onEvent } = this.#options;
    return { plan: job.plan, binding, pins, onEvent };
  }

  conclude(runId: string, ending: Ending): void {
    const job = this.#jobs.get(runId);
    if (typeof job?.standing === "object") return;
    if (job) job.standing = { failure: ending.type === "failed" ? failureOf(ending.error) : null };
    this.#options.onEvent(ending);
  }
}
