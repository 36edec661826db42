import { type FedprepError, counted } from "@fedprep/core";
import { type Content, type Page, badge, errorNotice, html, table, time } from "@fedprep/web";
import { verifyChain } from "../home/audit.ts";
import type { PartyHome } from "../home/home.ts";
import type { JobState } from "../home/records.ts";
import { stateOf } from "./job-page.ts";

const [ENDED_SHOWN, ENTRIES_SHOWN] = [50, 100];

export function jobsPage({ records }: PartyHome, trouble: string | undefined, skipped: number): Page {
  const list = (ids: string[], whenEmpty: string): Content => {
    const rows = ids
      .map((id) => records.job(id)!)
      .map((job) => [
        html`<a id="job-${job.id}" href="/jobs/${job.id}">${job.name ?? job.id}</a>`,
        [
          stateOf(job),
          job.state === "done" && html` <a id="report-${job.id}" href="/jobs/${job.id}/report">report</a>`,
        ],
        job.submitter,
        time(job.offeredAt),
      ]);
    return rows.length === 0
      ? html`<p class="faint">${whenEmpty}</p>`
      : table(["job", "state", "submitter", "offered"], rows);
  };
  const inState = (...states: JobState[]): string[] => records.idsIn(...states);
  const ended = inState("done", "failed").slice(skipped);
  const notice =
    trouble === "not-connected"
      ? "The node is not connected to the coordinator."
      : `The node refuses new jobs [${trouble}].`;
  const body = html`<div id="live">
    ${trouble && html`<div class="notice bad" role="alert"><p>${notice} Run <code>fedprep doctor</code>.</p></div>`}
    <h2>To decide</h2>${list(inState("pending"), "No job waits for a decision.")}
    <h2>Under way</h2>${list(inState("running", "approved"), "No job is under way.")}
    <h2>Ended</h2>${list(ended.slice(0, ENDED_SHOWN), "No job has ended here.")}
    ${ended.length > ENDED_SHOWN && html`<p><a id="older" href="/?skip=${skipped + ENDED_SHOWN}">Older jobs</a></p>`}
  </div>`;
  return { title: "Jobs", body };
}

export function budgetsPage({ config, records }: PartyHome): Page {
  const used = (spent: number, cap: number): Content =>
    html`<meter value="${spent}" max="${cap}" high="${0.8 * cap}" optimum="0"></meter> ${Number(spent.toPrecision(3))} of ${cap}`;
  const datasets = [...config.read().datasets];
  const labels = datasets.flatMap(([name, { label, limits }]) => {
    const { figures, perRow, perRareRow } = records.labelsSpent(name);
    return label === undefined
      ? []
      : [
          [
            name,
            figures,
            used(perRow, limits.label_figures_per_row),
            used(perRareRow, limits.label_figures_per_rare_row),
          ],
        ];
  });
  const privacy = datasets.map(([name, { limits }]) => {
    const [spent, { epsilon, delta }] = [records.privacySpent(name), limits.privacy_budget];
    return [
      name,
      used(spent.epsilon, epsilon),
      used(spent.delta, delta),
      limits.require_dp ? badge("required", "good") : badge("optional", "plain"),
    ];
  });
  const body = html`<p>A step that would pass a budget is refused, whoever approves it. They are set in <code>party.yaml</code>, and count all jobs on a dataset.</p>
    <h2>Figures about the labels</h2>
    <p class="faint">Each WOE or weight that leaves is an equation in the labels, and enough of them can be solved.</p>
    ${labels.length === 0 ? html`<p>No dataset here has a label.</p>` : table(["dataset", "figures so far", "per row", "per row of the rarer class"], labels)}
    <h2>Differential privacy</h2>
    <p class="faint">Where it is optional, steps without it are outside this budget.</p>
    ${privacy.length === 0 ? html`<p>This party offers no dataset.</p>` : table(["dataset", "ε", "δ", "use"], privacy)}`;
  return { title: "Budgets", body };
}

interface Entry {
  seq: number;
  time: string;
  event: string;
  job?: string;
  previous?: string;
}

function entryRow(line: string): Content[] {
  try {
    const { seq, time: when, event, job, ...details } = JSON.parse(line) as Entry;
    const told = Object.entries(details)
      .flatMap(([key, value]: [string, unknown]) =>
        key === "previous" ? [] : `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`,
      )
      .join("; ");
    return [
      seq,
      time(when),
      html`<span class="whole">${event}</span>`,
      job && html`<a href="/jobs/${encodeURIComponent(job)}"><code>${job.slice(0, 8)}</code></a>`,
      html`<span class="anywhere">${told}</span>`,
    ];
  } catch {
    return ["", "", badge("damaged", "bad"), "", line];
  }
}

export async function auditPage({ records }: PartyHome, before: number, verify: boolean): Promise<Page> {
  const [entries, head] = [records.auditLength(), records.auditHead()];
  const last = Math.min(entries, before || Infinity);
  const lines: string[] = [];
  for (const line of records.auditLines(Math.max(0, last - ENTRIES_SHOWN)))
    if (lines.push(line) >= Math.min(last, ENTRIES_SHOWN)) break;
  // Yields to the event loop regularly, so that verifying a long log does not delay the jobs' heartbeats.
  async function* linesWithPauses(): AsyncGenerator<string> {
    let read = 0;
    for (const line of records.auditLines()) {
      if (++read % 1_000 === 0) await new Promise(setImmediate);
      yield line;
    }
  }
  const verdict =
    verify &&
    (await verifyChain(linesWithPauses(), { entries, heads: [head] }).then(
      (found) =>
        html`<div class="notice good" role="status"><p>The chain of ${counted(found.entries, "entry", "entries")} is whole.</p></div>`,
      (error: FedprepError) => errorNotice(error),
    ));
  const body = html`${verdict}
    <p>Its head is <code class="anywhere">${head}</code>. Keep that elsewhere, and it shows a log that has been rewritten.</p>
    <p><a href="/audit?verify">Verify the chain</a></p>
    ${table(["#", "time", "event", "job", "details"], lines.reverse().map(entryRow))}
    ${last > ENTRIES_SHOWN && html`<p><a href="/audit?before=${last - ENTRIES_SHOWN}">Older entries</a></p>`}`;
  return { title: "Audit log", body };
}
