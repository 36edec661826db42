import { type Disclosure, listed, printable, showGuarantee, showOptions } from "@fedprep/core";
import type { Explanation } from "@fedprep/protocols";
import { wrap } from "./layout.ts";

function whoLearns({ from, to }: Disclosure, parties: readonly string[]): string {
  const owners = to.length === 1 ? from.filter((party) => party !== to[0]) : from;
  if (parties.every((party) => to.includes(party) && from.includes(party)))
    return "every party learns of every other";
  return `${listed(to, Infinity)} ${to.length === 1 ? "learns" : "each learn"} of ${listed(owners, Infinity)}`;
}

export function formatExplanation({
  job,
  version,
  partition,
  parties,
  steps,
  privacy_cost,
  coordinator,
  on_failure,
}: Explanation): string {
  const lines = [
    `${printable(job)}: a ${partition} job of ${listed(parties, Infinity)}, with the defaults of version ${version}`,
  ];
  for (const { step, options, disclosures } of steps) {
    lines.push("", step);
    const inForce = showOptions(options);
    if (inForce !== "") lines.push(wrap(`options: ${inForce}`, "  "));
    if (disclosures.length === 0) lines.push("  nothing leaves any party");
    for (const disclosure of disclosures) {
      lines.push(
        `  ${whoLearns(disclosure, parties)} [${disclosure.id}]${disclosure.dp ? `, at ${showGuarantee(disclosure.dp)}` : ""}`,
        wrap(disclosure.what, "      "),
      );
    }
  }
  if (privacy_cost.length > 0) {
    lines.push(
      "",
      "privacy cost",
      ...privacy_cost.map(
        (cost) => `  ${cost.party}${cost.sample ? `, sample ${cost.sample}` : ""}: ${showGuarantee(cost)}`,
      ),
    );
    const outside = steps
      .slice(1)
      .filter(({ disclosures }) => disclosures.some(({ dp }) => dp === undefined));
    if (outside.length > 0)
      lines.push(
        wrap(
          `That does not cover what is shown without a guarantee in ${listed(outside.map(({ step }) => step))}.`,
          "  ",
        ),
      );
  }
  lines.push(
    "",
    wrap(`The coordinator learns ${coordinator}.`, ""),
    wrap(`If the job fails, the other parties and the coordinator learn ${on_failure}.`, ""),
  );
  return lines.join("\n");
}
