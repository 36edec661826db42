/**
 * What a mixed job adds to a vertical fit. Each group runs vertical.ts under `he` on its own rows, and
 * counterparts (the parties that have the same columns in different groups) sum their gradients.
 *
 * Who learns what: within a group, the same as in a vertical job. Counterparts also learn their columns' pooled
 * covariances and the sum of their groups' steps. If a party has extreme values, the label holders learn the sums
 * of Newton's method, as in a horizontal job.
 *
 * Weaknesses: those of a vertical job, and with two groups each sum shows a party its counterpart's own figures.
 */
import { type Disclosure, type Job, labelHolders, partsOf, partyNames } from "@fedprep/core";
import { refuseStep } from "../../engine/step-plan.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { rotationDisclosure } from "../../primitives/models/span.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { NEWTON_SUMS, preparationDisclosures } from "./horizontal.ts";
import type { Options } from "./options.ts";
import { EXTREME_COUNTS, verticalDisclosures } from "./vertical.ts";

/** Every group needs a label holder, and the label holders must be each other's counterparts. */
export function requireLabelInEachGroup(job: Job): void {
  const groups = partsOf(job, "vertical");
  groups.forEach(requireLabel);
  const seats = groups.map((group) => partyNames(group).indexOf(labelHolders(group)[0]));
  if (new Set(seats).size > 1)
    refuseStep("needs the label at the same place in every group", "Reorder the groups' parties.");
}

function amongCounterparts(counterparts: Job, options: Options): Disclosure[] {
  return [
    ...preparationDisclosures(counterparts, options),
    pooledDisclosure(
      counterparts,
      "weights",
      "how each group would move these columns' weights, in every round; and how nearly collinear the groups' columns are",
    ),
    pooledDisclosure(counterparts, "extremes", `how many parties of the groups ${EXTREME_COUNTS}`),
    labelHolders(counterparts).length > 0
      ? pooledDisclosure(
          counterparts,
          "gradients",
          `if a party has extreme values, the unevenly weighted means and covariances, with the extreme rows shrunk, of the label holder's columns and of the combinations of the others' columns that it received; ${NEWTON_SUMS}`,
        )
      : rotationDisclosure(counterparts),
  ];
}

export function mixedDisclosures(job: Job, options: Options): Disclosure[] {
  return [
    ...partsOf(job, "horizontal").flatMap((counterparts) => amongCounterparts(counterparts, options)),
    ...partsOf(job, "vertical").flatMap((group) => verticalDisclosures(group, options)),
  ];
}
