/** The limits that can be judged from the job alone. No approval lifts them. */
import {
  type ErrorCode,
  FedprepError,
  type PartySpec,
  datasetsOf,
  findName,
  listed,
  namesLike,
  partyNames,
  quoted,
  suggest,
} from "@fedprep/core";
import { ID_MATCHING_OP, type Plan, everyStep, keyedSamples } from "@fedprep/protocols";
import type { Dataset, Limits, PartyConfig } from "../home/config.ts";

export const raise = (limit: string): string =>
  `Change the job, or change ${limit} under limits in party.yaml.`;

function refuse(code: ErrorCode, message: string, hint: string): never {
  throw new FedprepError(code, message, { hint });
}

export function peersIn({ job }: Plan, me: string): string[] {
  return partyNames(job).filter((party) => party !== me);
}

/**
 * Whoever writes a job must not choose what a column is for. As an id, a column's values could be
 * guessed through `align`; as a feature, the label would escape its guard and its cap. The
 * spelling must be exact too, or a file's y² could stand in for its y2.
 */
function checkRoles({ id, label }: PartySpec, name: string, dataset: Dataset): void {
  const roles = [
    { role: "id", asked: id, offered: dataset.id },
    { role: "label", asked: label && [label], offered: dataset.label && [dataset.label] },
  ];
  for (const { role, asked, offered } of roles) {
    if (!asked || JSON.stringify(asked) === JSON.stringify(offered)) continue;
    refuse(
      "policy-column",
      `the job takes ${listed(asked.map(quoted))} as the ${role}, and dataset ${name} has ${offered ? listed(offered.map(quoted)) : "none"}`,
      `Change the job, or set ${role} on the dataset in party.yaml.`,
    );
  }
}

/**
 * Even a step that sends nothing can fail or succeed because of one row, and the job's author can choose
 * that row. So `require_dp` lets through only what is known to be covered.
 */
function checkPrivacy(plan: Plan, me: string, name: string, limits: Limits): void {
  const { job, steps } = plan;
  const allButOne = job.partition === "mixed" ? job.groups!.length - 1 : peersIn(plan, me).length;
  const least = Math.min(allButOne, limits.min_colluding ?? Infinity);
  const trusting = steps.find(({ privacy }) => (privacy.dp?.colluding ?? Infinity) < least);
  if (trusting)
    refuse(
      "policy-dp",
      `step ${trusting.name} sizes its noise for fewer than ${least} colluding parties`,
      raise("min_colluding"),
    );
  if (!limits.require_dp) return;

  if (job.partition !== "horizontal" && !limits.ops?.includes(ID_MATCHING_OP))
    refuse(
      "policy-dp",
      `a ${job.partition} job shows which ids dataset ${name} has`,
      `To accept that, list ${ID_MATCHING_OP} under the dataset's ops in party.yaml.`,
    );
  const exact = steps.find(({ writes, privacy, disclosures }) => {
    if (writes.rows === "aligned" || privacy.usesNoData) return false;
    const mine = disclosures.filter(({ from }) => from.includes(me));
    return mine.length === 0 || mine.some(({ dp }) => !dp);
  });
  if (exact)
    refuse(
      "policy-dp",
      `step ${exact.name} would use dataset ${name} without differential privacy`,
      "Give the step dp, if that can protect this party, or remove it.",
    );
}

function checkDataset(plan: Plan, me: string, name: string, { limits }: Dataset): void {
  const { job, steps } = plan;
  const peers = peersIn(plan, me);
  const peer = peers.find((party) => limits.peers?.includes(party) === false);
  if (peer) refuse("policy-peer", `dataset ${name} may not be used with ${peer}`, raise("peers"));
  const step = steps.find(({ opName }) => limits.ops?.includes(opName) === false);
  if (step) refuse("policy-op", `the op ${step.opName} is not allowed on dataset ${name}`, raise("ops"));
  checkPrivacy(plan, me, name, limits);
  if (peers.length === 0) return;

  if (!limits.trust_modes.includes(job.coordinator))
    refuse(
      "policy-trust",
      `coordinator: ${job.coordinator} is not allowed for dataset ${name}`,
      raise("trust_modes"),
    );
  const summing = steps.find(({ disclosures }) =>
    disclosures.some((each) => each.two_party_sum && each.from.includes(me)),
  );
  if (summing && !limits.two_party_sums) {
    const fault = `step ${summing.name} sums over two parties, which gives the other this party's own figures`;
    refuse("policy-sums", fault, raise("two_party_sums"));
  }
  for (const { name: guarded, privacy } of job.parties[me].label === undefined ? [] : everyStep(plan)) {
    const { minClassRows = Infinity } = privacy;
    if (minClassRows < limits.min_class_rows) {
      const fault = `step ${guarded} has min_class_rows: ${minClassRows}, and dataset ${name} needs ${limits.min_class_rows}`;
      refuse("policy-guard", fault, raise("min_class_rows"));
    }
  }
}

/** Gives the datasets that the job reads here, its table first. */
export function checkLimits(plan: Plan, config: PartyConfig): Map<string, Dataset> {
  const me = config.name;
  const stranger = peersIn(plan, me).find((peer) => !config.peers.has(peer));
  if (stranger) {
    const hint = `Get its fingerprint by a route that avoids the coordinator, then run: fedprep party trust ${stranger} FINGERPRINT`;
    refuse("untrusted-peer", `no key is pinned for ${stranger}`, hint);
  }
  const spec = plan.job.parties[me];
  if (spec.dataset === undefined)
    refuse("no-dataset", "the job names no dataset here", "Set dataset: on every party.");
  const datasets = new Map<string, Dataset>();
  for (const name of datasetsOf(spec)) {
    const dataset = config.datasets.get(name);
    if (dataset === undefined) {
      const hint =
        config.datasets.size > 0
          ? suggest(name, [...config.datasets.keys()])
          : "Run: fedprep party dataset add";
      refuse("no-dataset", `there is no dataset ${quoted(name)}`, hint);
    }
    if (name === spec.dataset || keyedSamples(plan).some((sample) => spec.samples?.[sample] === name))
      checkRoles(spec, name, dataset);
    checkDataset(plan, me, name, dataset);
    datasets.set(name, dataset);
  }
  return datasets;
}

/** The names that a job may take as features. To the job, the other columns do not exist. */
export function offeredFeatures(
  names: readonly string[],
  datasets: Iterable<Pick<Dataset, "id" | "label" | "columns">>,
): string[] {
  return [...datasets].reduce(
    (left, { id = [], label, columns }) => {
      const keys = label === undefined ? id : [...id, label];
      const allowed = columns && new Set(columns.map((name) => findName(name, names)));
      return left.filter((name) => namesLike(name, keys).length === 0 && (allowed?.has(name) ?? true));
    },
    [...names],
  );
}
