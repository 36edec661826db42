/** Checks party.yaml against the data files that it names. */
import { FedprepError, findName, quoted, suggest } from "@fedprep/core";
import { readColumnNames, suggestColumn } from "@fedprep/table";
import type { Dataset, PartyConfig } from "../home/config.ts";
import type { PartyHome } from "../home/home.ts";
import { offeredFeatures } from "./limits.ts";

/**
 * Lists the id and label columns of every dataset on the same file or database. None of them may be offered
 * as a feature.
 */
export function keysOfSameSource(
  home: PartyHome,
  config: PartyConfig,
  dataset: Dataset,
): Pick<Dataset, "id" | "label">[] {
  const placeOf = ({ path, postgres }: Dataset): string => postgres?.url ?? home.resolve(path!);
  return [...config.datasets.values()]
    .filter((other) => placeOf(other) === placeOf(dataset))
    .map(({ id, label }) => ({ id, label }));
}

/**
 * The features of a dataset's file as it is now, and which of them are a row index. It refuses a file that lacks the id or the label,
 * since under another name either would be a feature.
 */
export async function readFeatures(
  home: PartyHome,
  config: PartyConfig,
  name: string,
): Promise<{ features: string[]; rowIndex: string[] }> {
  const dataset = config.datasets.get(name)!;
  const origin = home.originOf(name, dataset);
  const { names, rowIndex } = await readColumnNames(origin).catch((error: unknown) => {
    if (!(error instanceof FedprepError)) throw error;
    const hint = `${error.hint ?? ""} See dataset ${name} in party.yaml.`.trim();
    throw new FedprepError(error.code, error.message, { hint });
  });
  const absent = [dataset.id ?? [], dataset.label ?? []].flat().find((column) => !findName(column, names));
  if (absent !== undefined) {
    throw new FedprepError("bad-config", `the file of dataset ${name} has no column ${quoted(absent)}`, {
      hint: `Correct its id or label in party.yaml. ${suggestColumn(absent, names)}`,
    });
  }
  const features = offeredFeatures(names, [dataset, ...keysOfSameSource(home, config, dataset)]);
  return { features, rowIndex: rowIndex.filter((column) => features.includes(column)) };
}

/** Describes the problems that would keep a job from running even though the configuration is valid. */
export async function findConfigProblems(home: PartyHome, config: PartyConfig): Promise<string[]> {
  const problems: string[] = [];
  const features = new Map<string, string[]>();
  const checkNames = (where: string, kind: string, names: readonly string[] = [], known: string[]): void => {
    for (const name of names.filter(
      (each) => !(kind.startsWith("feature") ? findName(each, known) : known.includes(each)),
    ))
      problems.push(`${where} names ${quoted(name)}, which is no ${kind}. ${suggest(name, known)}`);
  };
  const peers = [...config.peers.keys()];
  for (const [name, { columns, limits }] of config.datasets) {
    checkNames(`dataset ${name}`, "pinned peer", limits.peers, peers);
    try {
      features.set(name, (await readFeatures(home, config, name)).features);
      checkNames(`dataset ${name}`, "feature of its file", columns, features.get(name)!);
    } catch (error) {
      if (!(error instanceof FedprepError)) throw error;
      problems.push(`${error.message}. ${error.hint}`);
    }
  }
  for (const [index, rule] of config.allow.entries()) {
    const where = `standing rule ${index + 1}`;
    checkNames(where, "pinned peer", rule.peers, peers);
    checkNames(where, "dataset", rule.datasets, [...config.datasets.keys()]);
    if (rule.datasets.every((name) => features.has(name))) {
      const offered = rule.datasets.flatMap((name) => features.get(name)!);
      checkNames(where, "feature of its datasets", [...(rule.columns ?? []), ...rule.as_text], offered);
    }
  }
  return problems;
}
