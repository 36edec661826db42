import { datasetsOf, findName, isRange, namesLike } from "@fedprep/core";
import { type Plan, datesWanted, usesFeature } from "@fedprep/protocols";
import type { PartyConfig } from "../home/config.ts";
import { peersIn } from "./limits.ts";

/** The number of the first rule that covers all of the job. Rules do not add up, and have no wildcards. */
export function coveringRule(
  plan: Plan,
  features: readonly string[],
  { name: me, allow }: PartyConfig,
): number | undefined {
  const [spec, peers] = [plan.job.parties[me], peersIn(plan, me)];
  const used = features.filter((name) => usesFeature(plan, name));
  // Read as text, a column's every value is a category, and a horizontal job shares those.
  const exact = plan.steps.some(({ reads, privacy }) => reads.features && privacy.dp === undefined);
  const typedAsText = [
    ...Object.keys(spec.types).filter((name) => spec.types[name] === "string"),
    ...Object.entries(plan.job.bounds ?? {}).flatMap(([name, bounds]) =>
      exact && !isRange(bounds) ? name : [],
    ),
  ];
  // After a step that makes columns, a name could stand for any of them.
  const cast = plan.steps.flatMap(({ privacy, named, late }) =>
    privacy.makesText ? (late ? used : named) : [],
  );
  typedAsText.push(...cast);
  const asText = used.filter((name) => namesLike(name, typedAsText).length > 0);
  const asInFile = (names: readonly string[]): string[] =>
    names.flatMap((name) => findName(name, features) ?? []);
  const within = (asked: readonly string[], allowed: readonly string[]): boolean =>
    asked.every((name) => allowed.includes(name));
  const index = allow.findIndex(
    (rule) =>
      within(peers, rule.peers) &&
      (peers.length > 0 || rule.peers.length === 0) &&
      within(datasetsOf(spec), rule.datasets) &&
      within(
        plan.steps.map(({ opName }) => opName),
        rule.ops,
      ) &&
      within(used, rule.columns ? asInFile(rule.columns) : used) &&
      within(asText, asInFile(rule.as_text)) &&
      rule.trust_modes.includes(plan.job.coordinator),
  );
  return index < 0 ? undefined : index + 1;
}

/**
 * The features that the job names as dates, and that a rule which covers it does not list under `as_text`. Dates
 * count as categories, so these must not turn out to hold numbers. It goes by the rule that leaves the fewest.
 */
export function datesNotAllowedAsText(
  plan: Plan,
  features: readonly string[],
  config: PartyConfig,
): string[] {
  const named = features.filter((name) => datesWanted(plan, name) === "named");
  return config.allow
    .filter((rule) => coveringRule(plan, features, { ...config, allow: [rule] }))
    .map(({ as_text }) => named.filter((name) => !as_text.some((each) => findName(each, features) === name)))
    .reduce((fewest, left) => (left.length < fewest.length ? left : fewest), named);
}
