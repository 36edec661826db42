/** Drops weak, unstable and redundant features. README.md lists the tests in order. */
import type { Found } from "../../engine/findings.ts";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { LABEL_BINS, STABILITY } from "../../primitives/selection/findings.ts";
import { examples } from "./examples.ts";
import { horizontalDisclosures, runHorizontal } from "./horizontal.ts";
import { describeOutdated } from "./lineage.ts";
import { isBinMeasure, measuresIn, options, rankedBy } from "./options.ts";
import type { SelectResult } from "./result.ts";
import { runVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

/** Refuses the step unless an earlier step has found these figures and they are still current. `op` is the op to suggest. */
function requireFigures(found: Found<void> | undefined, op: string): void {
  if (found === undefined) refuseStep(`needs the figures of a ${op} step`, "Put one before it.");
  if (found.outdatedBy !== undefined) refuseStep(...describeOutdated(found));
}

export const select: Op<typeof options, SelectResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples,

  plan(job, chosen, step) {
    const measures = measuresIn(chosen, step);
    if (measures.some(isBinMeasure)) requireFigures(LABEL_BINS.lastIn(step.earlier), "woe");
    if (chosen.max_psi !== undefined) requireFigures(STABILITY.lastIn(step.earlier), "psi");
    if (chosen.best !== undefined && rankedBy(chosen, step) === undefined)
      refuseStep("cannot tell which columns are best", "Put a woe step before it, or set by.");
    const readsLabel = !measures.every(isBinMeasure);
    if (readsLabel) requireLabel(job);
    return {
      reads: {
        features: { types: ["numeric", "string"], oneAtATime: true },
        label: readsLabel ? "two-classes" : undefined,
        alignedRows: true,
        earlierBins: chosen.max_association !== undefined,
      },
      writes: { columns: "reshaped" },
      privacy: {
        disclosures: (job.partition === "vertical" ? verticalDisclosures : horizontalDisclosures)(
          job,
          chosen,
          step,
        ),
      },
    };
  },

  run(context, chosen) {
    // A party that is alone in a vertical job holds every column, so it takes the horizontal path and sums locally.
    const spansParties = context.job.partition === "vertical" && context.parties.peers.length > 0;
    return (spansParties ? runVertical : runHorizontal)(context, chosen);
  },
};
