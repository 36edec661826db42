/** What a person must see before deciding on a job. This party works it all out itself, and takes nothing from the coordinator. */
import { entryFor, listed, quoted } from "@fedprep/core";
import { type Plan, planJob, usesFeature } from "@fedprep/protocols";
import { lineHash } from "../home/audit.ts";
import type { Dataset } from "../home/config.ts";
import type { PartyHome } from "../home/home.ts";
import type { StoredJob } from "../home/records.ts";
import { findJob } from "./decisions.ts";
import { readFeatures } from "./inspection.ts";

export const planOf = ({ text }: StoredJob): Plan | undefined =>
  text === undefined ? undefined : planJob(JSON.parse(text));

/** How much of its cap on label figures a dataset has used. */
export function describeSpending({ records }: PartyHome, name: string, { limits }: Dataset): string {
  const { figures, perRow, perRareRow } = records.labelsSpent(name);
  const [row, rare] = [perRow, perRareRow].map((share) => Number(share.toPrecision(3)));
  return `${figures} so far: ${row} of ${limits.label_figures_per_row} per row, ${rare} of ${limits.label_figures_per_rare_row} per rare row`;
}

/** A pending job, with the features that its file has now. A pending job can wait while its file is corrected, and an approved one cannot. */
export async function readyToApprove(home: PartyHome, id: string): Promise<StoredJob> {
  const [job, config] = [findJob(home, id, "pending"), home.config.read()];
  const { dataset = "" } = planOf(job)!.job.parties[job.party];
  if (!config.datasets.has(dataset)) return job;
  const { features: present } = await readFeatures(home, config, dataset);
  return {
    ...job,
    terms: { ...job.terms!, features: job.terms!.features.filter((name) => present.includes(name)) },
  };
}

/** Ties a form to the terms on its page. */
export const hashOfTerms = ({ terms }: StoredJob): string => lineHash(JSON.stringify(terms));

export function termsOf(
  home: PartyHome,
  job: StoredJob,
  plan: Plan,
): { rows: [string, string][]; features: string; asText: string | undefined } {
  const { files, features } = job.terms!;
  const { dataset, id = [], label, types } = plan.job.parties[job.party];
  const named = (names: readonly string[]): string => listed(names.map(quoted), Infinity) || "none";
  const used = features.filter((name) => usesFeature(plan, name));
  const asText = used.filter((name) => entryFor(types, name) === "string");
  const configured =
    job.state === "pending" && label !== undefined ? home.config.read().datasets.get(dataset!) : undefined;
  const rows: [string, string][] = Object.entries(files).map(([name, path]) => [
    "dataset",
    `${name}, which is ${path}`,
  ]);
  rows.push(["id", named(id)], ["label", named(label === undefined ? [] : [label])]);
  if (configured) rows.push(["label figures", describeSpending(home, dataset!, configured)]);
  rows.push(["coordinator", plan.job.coordinator]);
  for (const { name, opName, options, columns } of plan.steps)
    rows.push([
      `step ${name}`,
      `${opName} ${JSON.stringify(options)}${columns ? ` on ${named(columns)}` : ""}`,
    ]);
  return { rows, features: named(used), asText: asText.length > 0 ? named(asText) : undefined };
}
