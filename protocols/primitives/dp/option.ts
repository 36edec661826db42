/** The `dp` option of a step, and what it requires of the job. docs/privacy.md has the guarantees. */
import {
  type Disclosure,
  type Job,
  LIMITS,
  listed,
  namesLike,
  partyNames,
  quoted,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import { boundsFor } from "../../engine/job-bounds.ts";
import { type StepInfo, refuseStep, reshapesTable } from "../../engine/step-plan.ts";

export const dpOption = strictObject({
  epsilon: z.number().min(1e-3).max(1e3),
  delta: z.number().min(1e-30).max(0.1),
  colluding: z.int().min(1).max(LIMITS.parties).optional(),
})
  .optional()
  .describe("`{epsilon, delta}`, and optionally `colluding`: see Differential privacy.");

export type Dp = NonNullable<z.output<typeof dpOption>>;

/**
 * The number of parties outside the coalition, whose noise it cannot subtract. By default all parties but one may
 * collude.
 */
export const honestParties = (job: Job, { colluding = Infinity }: Dp): number =>
  Math.max(1, partyNames(job).length - colluding);

/** Refuses a step that has `dp`, unless its noise can be added to sums over parties with different rows. */
export function checkDp(job: Job, dp: Dp | undefined, { columns, earlier }: StepInfo): void {
  if (dp === undefined) return;
  if (job.partition !== "horizontal")
    refuseStep(
      `cannot honour dp in a ${job.partition} job`,
      "Remove it. Outside horizontal jobs only woe supports dp, and only in a vertical job.",
    );
  const parties = partyNames(job);
  if ((dp.colluding ?? 0) >= parties.length)
    refuseStep("has every party colluding", "Lower dp.colluding, or leave it out.");
  const hint =
    "Give each a range or its categories, from what is publicly known: bounds: {age: [18, 100], plan: [prepaid, contract]}";
  const unbounded = columns?.filter((name) => boundsFor(job, name) === undefined) ?? [];
  if (job.bounds === undefined || unbounded.length > 0)
    refuseStep(`needs bounds for ${listed(unbounded.map(quoted)) || "its columns"}`, hint);
  const keys = Object.keys(job.bounds);
  const alike = keys.map((name) => namesLike(name, keys)).find(({ length }) => length > 1);
  if (alike)
    refuseStep(`has bounds for ${listed(alike.map(quoted))}, which may be one column`, "Keep one of them.");
  const reshaping = earlier.find(reshapesTable);
  if (reshaping)
    refuseStep(
      `cannot honour dp after ${reshaping.name}, which the bounds do not carry through`,
      "Do that in the data, or after this step.",
    );
  // Without ids a split goes by position, so removing one row would move later rows to the other side.
  const split = earlier.find(({ writes }) => writes.sample !== undefined);
  if (split && parties.some((party) => job.parties[party].id === undefined))
    refuseStep(`cannot honour dp after ${split.name} without ids`, "Set id: on every party.");
}

/** The only disclosure of a horizontal step with `dp`. */
export function noisyDisclosure(job: Job, dp: Dp, what: string): Disclosure {
  const everyone = partyNames(job);
  const colluding = everyone.length - honestParties(job, dp);
  return {
    id: "noisy-sums",
    from: everyone,
    to: everyone,
    what: `with noise, and summed over all parties, ${what}; this hides whether any one row is there, even from ${colluding} of the parties together`,
    dp: { epsilon: dp.epsilon, delta: dp.delta },
  };
}
