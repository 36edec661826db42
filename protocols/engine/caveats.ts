/** An earlier step can make a disclosure tell more than its op knows. The engine adds that to its text. */
import { type Disclosure, type Job, listed } from "@fedprep/core";
import { type EarlierStep, labelsInTable } from "./step-plan.ts";

function caveatsFor({ parties }: Job, { from, dp }: Disclosure, earlier: readonly EarlierStep[]): string[] {
  const labelled = earlier.find((step) => labelsInTable(step) === "by-row");
  const filters = earlier.filter(({ writes }) => writes.rows === "filtered").map(({ name }) => name);
  const caveats: string[] = [];
  if (labelled && from.some((party) => parties[party].label !== undefined))
    caveats.push(
      `the columns from step ${labelled.name} hold each row's label, so this can tell of single labels`,
    );
  // A differentially private figure hides any one row, whichever rows it is compared with.
  if (filters.length > 0 && dp === undefined)
    caveats.push(
      `it covers only the rows that meet the conditions of step ${listed(filters)}, so it shows that any customer whom it identifies meets them; and compared with a step or run on other rows, it can show the values and labels of single rows that were left out`,
    );
  return caveats;
}

export function withCaveats(job: Job, disclosure: Disclosure, earlier: readonly EarlierStep[]): Disclosure {
  return { ...disclosure, what: [disclosure.what, ...caveatsFor(job, disclosure, earlier)].join("; ") };
}
