import { setTimeout as sleep } from "node:timers/promises";
import { type JobStatus, ROUTES, describeParty, errorOf, isOpen } from "@fedprep/api";
import { FedprepError, printable, validate } from "@fedprep/core";
import { describeError, showTime, tabulate } from "../terminal/layout.ts";
import { printJson } from "../terminal/output.ts";
import { loadPlan } from "../user-files.ts";
import type { Invocation } from "./invocation.ts";
import { callAs } from "./login.ts";

const POLL_MS = 400;
const POLL_TIMEOUT_MS = 5_000;
/** How long to keep retrying an unreachable coordinator. The parties wait equally long. */
const RETRY_FOR_MS = 20_000;
/** How long `submit` gives the parties to answer, so that it can pass on a refusal. */
const FIRST_ANSWERS_MS = 5_000;

export interface JobFlags {
  wait?: boolean;
  json?: boolean;
}

const readId = (id: string): { id: string } => validate(ROUTES.showJob.input, { id }, "bad-call", "the job");

/**
 * Polls a job until it ends or `enough` is true, printing changes on stderr. It survives a short coordinator
 * outage.
 */
async function follow(
  here: Invocation,
  first: JobStatus,
  enough: (job: JobStatus) => boolean,
): Promise<JobStatus> {
  const said = new Map<string, string>();
  let [job, heardAt, retrying] = [first, performance.now(), false];
  for (let polls = 0; isOpen(job); polls++) {
    const settled = enough(job);
    for (const party of job.parties) {
      const doing = describeParty(job, party);
      // When stderr is not a terminal, print why a job waits, but not routine progress.
      const isProgress = party.online && job.state === "running" && !process.stderr.isTTY;
      const transient = isProgress || (party.state === "offered" && party.online && polls === 0);
      if (!transient && said.get(party.name) !== doing) console.error(`${party.name} ${doing}`);
      said.set(party.name, transient ? "" : doing);
    }
    if (settled) break;
    try {
      await sleep(POLL_MS, undefined, { signal: here.signal });
      job = await callAs(here, "showJob", { id: job.id }, POLL_TIMEOUT_MS);
      [heardAt, retrying] = [performance.now(), false];
    } catch (error) {
      const hint = `To stop the job: ${here.command("jobs", "cancel", job.id)}`;
      if (here.signal.aborted)
        throw new FedprepError("cancelled", "stopped waiting; the job goes on", { hint });
      const transient = error instanceof FedprepError && ["connection-lost", "too-many"].includes(error.code);
      if (!transient || performance.now() - heardAt > RETRY_FOR_MS) throw error;
      if (!retrying) console.error("The coordinator does not answer; trying again.");
      retrying = true;
    }
  }
  return job;
}

function conclude(job: JobStatus, here: Invocation): void {
  const failure = errorOf(job);
  if (failure) throw failure;
  if (isOpen(job)) console.error(`Next: ${here.command("jobs", "show", job.id, "--wait")}`);
  else console.error(`Done. The results are at each party: fedprep party results ${job.id}`);
}

export async function submit(here: Invocation, path: string, { wait, json }: JobFlags): Promise<void> {
  const plan = await loadPlan(path);
  // Renew the token first: a refusal can be lost while a large request body is still being sent.
  await callAs(here, "me", {});
  const submitted = await callAs(here, "submit", { job: JSON.parse(plan.text) as Record<string, unknown> });
  if (!json) console.log(submitted.id);
  const until = performance.now() + FIRST_ANSWERS_MS;
  const answered = ({ parties }: JobStatus): boolean =>
    parties.every(({ state }) => state !== "offered") || performance.now() > until;
  let job = submitted;
  try {
    job = await follow(here, job, wait ? () => false : answered);
  } finally {
    if (json) printJson(job);
  }
  conclude(job, here);
}

export async function show(here: Invocation, id: string, { wait, json }: JobFlags): Promise<void> {
  const first = await callAs(here, "showJob", readId(id));
  const job = wait ? await follow(here, first, () => false) : first;
  const failure = wait ? undefined : errorOf(job);
  const times = [
    ["started", job.started_at],
    ["ended", job.ended_at],
  ].flatMap(([what, time]) => (time ? `, ${what} at ${showTime(time)}` : []));
  const lines = [
    `job ${job.id} (${printable(job.name)}): ${job.state}`,
    `  submitted by ${job.submitter} at ${showTime(job.submitted_at)}${times.join("")}`,
    ...(isOpen(job) ? job.parties.map((party) => `  ${party.name} ${describeParty(job, party)}`) : []),
    ...(failure ? [`  ${describeError(failure)}`, ...(failure.hint ? [`  ${failure.hint}`] : [])] : []),
  ];
  if (json) printJson(job);
  else console.log(lines.join("\n"));
  if (wait) conclude(job, here);
}

export async function list(
  here: Invocation,
  { all, json }: { all?: boolean; json?: boolean },
): Promise<void> {
  let page = await callAs(here, "listJobs", { limit: all ? 200 : 50 });
  const jobs = page.jobs;
  while (all && page.next !== null) {
    page = await callAs(here, "listJobs", { limit: 200, before: page.next });
    jobs.push(...page.jobs);
  }
  const rows = jobs.map(({ id, state, submitted_at, submitter, name }) => [
    id,
    state,
    showTime(submitted_at),
    submitter,
    name,
  ]);
  if (json) printJson(jobs);
  else if (rows.length === 0) console.error("There are no jobs that you may see.");
  else console.log(tabulate([["id", "state", "submitted", "submitter", "name"], ...rows], []).join("\n"));
  if (page.next !== null) console.error("There are older jobs too. Add --all to list them.");
}

export async function cancel(here: Invocation, id: string): Promise<void> {
  const { state } = await callAs(here, "cancelJob", readId(id));
  if (state !== "cancelled") throw new FedprepError("bad-call", `the job had already ended, and is ${state}`);
  console.error("Cancelled.");
}
