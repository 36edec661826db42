import { randomUUID } from "node:crypto";
import { type JobStatus, missingPermission, reachOf } from "@fedprep/api";
import {
  FedprepError,
  type Job,
  LIMITS,
  errorFrom,
  listed,
  parseJob,
  partyNames,
  printable,
  stepNames,
} from "@fedprep/core";
import { RateLimit } from "@fedprep/web";
import type { Caller } from "../access/logins.ts";

import type { JobList, Listed } from "../records/job-list.ts";
import type { Coordinator } from "../relay/coordinator.ts";
import { type JobRecord, newRecord } from "../relay/run.ts";
import type { RouteHandlers } from "./app.ts";

const MOST_DEPTH = 16;
/** Half of a party's limit on open jobs, so that no single user can fill a party's queue. */
const OPEN_JOBS_PER_USER = LIMITS.openJobs / 2;

/** This is well below the number of jobs that a party accepts from all users together. */
const JOBS_PER_USER_HOUR = 250;

function isDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeper(inner, levels - 1));
}

/**
 * Checks a job's general structure. The coordinator knows no ops, so each party checks the steps' options.
 */
function readJob(written: object): { job: Job; text: string } {
  if (isDeeper(written, MOST_DEPTH))
    throw new FedprepError("bad-job", `the job is nested over ${MOST_DEPTH} levels deep`);
  const [job, text] = [parseJob(written), JSON.stringify(written)];
  // The console lists the steps by name, so the names must be valid.
  stepNames(job);
  if (Buffer.byteLength(text) > LIMITS.jobBytes)
    throw new FedprepError("over-limit", "the job is over 1 MiB");
  const unbound = partyNames(job).filter((party) => job.parties[party].dataset === undefined);
  if (unbound.length === 0) return { job, text };
  throw new FedprepError("bad-job", `the job names no dataset at ${listed(unbound)}`, {
    hint: "Set dataset: on every party, to a name from that party's own configuration.",
  });
}

function maySee({ user, role, permissions }: Caller, { record, reach }: Listed): boolean {
  return role === "admin" || record.submitter === user || missingPermission(permissions, reach) === undefined;
}

export function jobRoutes(
  list: JobList,
  coordinator: Coordinator,
): Pick<RouteHandlers, "submit" | "listJobs" | "showJob" | "jobFile" | "cancelJob"> {
  const status = ({ id, name, submitter, state, seats, failure, ...times }: JobRecord): JobStatus => {
    const { online } = coordinator;
    const iso = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());
    return {
      id,
      name,
      submitter,
      state,
      submitted_at: iso(times.submittedAt)!,
      started_at: iso(times.startedAt),
      ended_at: iso(times.endedAt),
      parties: seats.map((seat) => ({ ...seat, online: online.includes(seat.name) })),
      failure: failure && { ...failure, message: errorFrom(failure).message },
    };
  };
  // A job that the caller may not see gets the same error as one that does not exist.
  const find = async (id: string, caller: Caller): Promise<JobRecord> => {
    const found = await list.find(id.toLowerCase());
    if (found && maySee(caller, found)) return found.record;
    throw new FedprepError("not-found", `there is no job ${id} that you may see`, {
      hint: "Run: fedprep jobs list",
    });
  };
  const submissions = new RateLimit(JOBS_PER_USER_HOUR, 3_600, "jobs from this user");
  /** The submitted jobs that are still being saved. They already count towards the limits on open jobs. */
  const arriving = new Set<JobRecord>();
  const requireRoom = ({ submitter, seats }: JobRecord): void => {
    const open = [...coordinator.openJobs, ...arriving];
    const at = (party: string): number =>
      open.filter((job) => job.seats.some(({ name }) => name === party)).length;
    const mine = open.filter((job) => job.submitter === submitter).length;
    const full =
      mine >= OPEN_JOBS_PER_USER ? submitter : seats.find(({ name }) => at(name) >= LIMITS.openJobs)?.name;
    if (full === undefined) return;
    throw new FedprepError("too-many", `${full} has too many open jobs`, {
      hint: "Wait for some to end, or cancel them.",
    });
  };

  return {
    async submit({ job: written }, { user, permissions }) {
      const { job, text } = readJob(written);
      const reach = reachOf(job);
      const missing = missingPermission(permissions, reach);
      if (missing !== undefined) {
        throw new FedprepError("denied", `${user} lacks the permission ${printable(missing)}`, {
          hint: "The coordinator's operator gives it with: fedprep coordinator grant",
        });
      }
      const unknownParties = partyNames(job).filter((party) => !coordinator.members.includes(party));
      if (unknownParties.length > 0) {
        throw new FedprepError("bad-job", `this coordinator has no party ${listed(unknownParties)}`, {
          hint: "Check the spelling. A party joins with an invitation from the coordinator's operator.",
        });
      }
      const record = newRecord(randomUUID(), printable(job.name), user, partyNames(job));
      await submissions.count(user);
      requireRoom(record);
      arriving.add(record);
      await list.add({ record, reach }, text).finally(() => arriving.delete(record));
      coordinator.take(record, text);
      return status(record);
    },
    async listJobs({ limit, before }, caller) {
      const jobs: JobStatus[] = [];
      for await (const found of list.newest(before === undefined ? undefined : await find(before, caller))) {
        if (!maySee(caller, found)) continue;
        if (jobs.length === limit) return { jobs, next: jobs[limit - 1].id };
        jobs.push(status(found.record));
      }
      return { jobs, next: null };
    },
    showJob: async ({ id }, caller) => status(await find(id, caller)),
    jobFile: async ({ id }, caller) =>
      JSON.parse(await list.textOf((await find(id, caller)).id)) as Record<string, unknown>,
    async cancelJob({ id }, caller) {
      const record = await find(id, caller);
      if (caller.role !== "admin" && record.submitter !== caller.user)
        throw new FedprepError("denied", `only ${record.submitter} or an admin may cancel this job`);
      coordinator.end(record.id, { code: "cancelled", party: null, step: null });
      await list.save();
      return status(record);
    },
  };
}
