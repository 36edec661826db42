import { type JobStatus, type RouteOutput, describeParty, errorOf, isOpen } from "@fedprep/api";
import { type Job, SETUP_STEP, listed, stepNames } from "@fedprep/core";
import {
  type Content,
  type Html,
  type Page,
  badge,
  errorNotice,
  facts,
  html,
  table,
  time,
} from "@fedprep/web";

export const BASE = "/console";

const TONES = { waiting: "doubt", running: "busy", done: "good", failed: "bad", cancelled: "plain" } as const;
const stateOf = ({ state }: JobStatus): Html => badge(state, TONES[state]);

function stateDetail(job: JobStatus): string {
  const names = (test: (party: JobStatus["parties"][number]) => boolean): string =>
    listed(job.parties.filter(test).map(({ name }) => name));
  if (job.state === "failed") return `${job.failure!.party ?? "the coordinator"}: ${job.failure!.message}`;
  if (job.state === "running")
    return `in step ${listed([...new Set(job.parties.flatMap(({ step }) => step ?? []))]) || SETUP_STEP}`;
  if (job.state !== "waiting") return "";
  const [deciding, away] = [
    names(({ state }) => state === "pending"),
    names(({ state, online }) => state === "offered" || !online),
  ];
  return deciding ? `for approval at ${deciding}` : `for ${away || "other jobs to end"}`;
}

export function overviewPage(
  { jobs, next }: RouteOutput<"listJobs">,
  parties: readonly string[],
  online: readonly string[],
): Page {
  const rows = jobs.map((job) => [
    html`<a id="job-${job.id}" href="${BASE}/jobs/${job.id}">${job.name}</a>`,
    [stateOf(job), " ", stateDetail(job)],
    listed(
      job.parties.map(({ name }) => name),
      4,
    ),
    job.submitter,
    time(job.submitted_at),
  ]);
  const body = html`<div id="live">
    <h2>Parties</h2>
    ${
      parties.length === 0
        ? html`<p>No party that your permissions name has joined.</p>`
        : html`<ul class="inline">${parties.map((party) => html`<li>${party} ${online.includes(party) ? badge("online", "good") : badge("offline", "bad")}</li>`)}</ul>`
    }
    <h2>Jobs</h2>
    ${rows.length === 0 ? html`<p>There are no jobs that you may see.</p>` : table(["job", "state", "parties", "submitter", "submitted"], rows)}
    ${next && html`<p><a id="older" href="${BASE}/?before=${next}">Older jobs</a></p>`}
  </div>`;
  return { title: "Parties and jobs", body };
}

/** The progress table, with a row for each step and a column for each party. */
function progress(status: JobStatus, job: Job): Html {
  const steps = [SETUP_STEP, ...stepNames(job)];
  const mark = ({ name, state, step }: JobStatus["parties"][number], at: number): Content => {
    const reached =
      state === "done" ? steps.length : state === "running" ? steps.indexOf(step ?? SETUP_STEP) : -1;
    if (status.state === "failed" && status.failure!.party === name && status.failure!.step === steps[at])
      return badge("failed", "bad");
    if (at === reached) return isOpen(status) ? badge("running", "busy") : badge("stopped", "plain");
    return at < reached ? badge("done", "good") : html`<span class="faint">–</span>`;
  };
  return table(
    ["step", ...status.parties.map(({ name }) => name)],
    steps.map((step, at) => [step, ...status.parties.map((party) => mark(party, at))]),
  );
}

export function jobPage(status: JobStatus, job: Job, file: object, cancel: Content): Page {
  const error = status.state === "failed" ? errorOf(status) : undefined;
  const place = [error?.party && `at ${error.party}`, error?.step && `in step ${error.step}`]
    .filter(Boolean)
    .join(", ");
  const now = [
    facts([
      ["state", stateOf(status)],
      ["id", html`<code>${status.id}</code>`],
      ["submitted", [time(status.submitted_at), ` by ${status.submitter}`]],
      ["started", status.started_at && time(status.started_at)],
      ["ended", status.ended_at && time(status.ended_at)],
    ]),
    error &&
      errorNotice({
        code: error.code,
        hint: error.hint,
        message: place ? `${place}: ${error.message}` : error.message,
      }),
    status.state === "waiting" &&
      html`<div class="notice doubt" role="status">${status.parties.map((party) => html`<p><strong>${party.name}</strong> ${describeParty(status, party)}</p>`)}</div>`,
    status.state === "done" &&
      html`<div class="notice good" role="status"><p>The results are at each party, in its own console. None passes through here.</p></div>`,
    isOpen(status) && cancel,
    html`<h2>Progress</h2>`,
    progress(status, job),
  ];
  const text = html`<h2>The job</h2><details><summary>As it was submitted</summary><pre>${JSON.stringify(file, null, 2)}</pre></details>`;
  return { title: status.name, body: [isOpen(status) ? html`<div id="live">${now}</div>` : now, text] };
}
