/** An earlier step can make a disclosure tell more than its op knows. The engine adds that to its text. */
import { type Disclosure, type Job, listed } from "@fedprep/core";
import { type EarlierStep, labelsInTable } from "./step-plan.ts";

function caveatsFor({ parties }: Job, { from }: Disclosure, earlier: readonly EarlierStep[]): string[] {
  const labelled = earlier.find((step) => labelsInTable(step) === "by-row");
  const filters = earlier.filter(({ writes }) => writes.rows === "filtered").map(({ name }) => name);
  const caveats: string[] = [];
  if (labelled && from.some((party) => parties[party].label !== undefined))
    caveats.push(
      `the columns from step ${labelled.name} hold each row's label, so this can tell of single labels`,
    );
  if (filters.length > 0)
    caveats.push(
      `this covers only the rows kept by step ${listed(filters)}, so comparing it with the same for other rows shows which were left out, or their figures, however few they are`,
    );
  return caveats;
}

export function withCaveats(job: Job, disclosure: Disclosure, earlier: readonly EarlierStep[]): Disclosure {
  return { ...disclosure, what: [disclosure.what, ...caveatsFor(job, disclosure, earlier)].join("; ") };
}
