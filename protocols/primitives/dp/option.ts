/** The `dp` option of a step, and what it asks of the job. docs/privacy.md has the guarantees. */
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
import type { Objection, Place } from "../../engine/op.ts";

export const dpOption = strictObject({
  epsilon: z.number().min(1e-3).max(1e3),
  delta: z.number().min(1e-30).max(0.1),
  colluding: z.int().min(1).max(LIMITS.parties).optional(),
})
  .optional()
  .describe("`{epsilon, delta}`, and optionally `colluding`: see Differential privacy.");

export type Dp = NonNullable<z.output<typeof dpOption>>;

export const dpOf = (options: unknown): Dp | undefined => (options as { dp?: Dp }).dp;

/** How many parties' noise a coalition cannot take off. By default it is all against one. */
export const honestParties = (job: Job, { colluding = Infinity }: Dp): number =>
  Math.max(1, partyNames(job).length - colluding);

/** For a step whose rows are split between the parties. */
export function dpObjection(
  job: Job,
  dp: Dp | undefined,
  { columns, earlier }: Place,
): Objection | undefined {
  if (dp === undefined) return undefined;
  if (job.partition !== "horizontal")
    return {
      fault: `cannot honour dp in a ${job.partition} job`,
      hint: "Remove it. Only woe can there, in a vertical job.",
    };
  const parties = partyNames(job);
  if ((dp.colluding ?? 0) >= parties.length)
    return { fault: "has every party colluding", hint: "Lower dp.colluding, or leave it out." };
  const hint =
    "Give each a range or its categories, from what is publicly known: bounds: {age: [18, 100], plan: [prepaid, contract]}";
  const unbounded = columns?.filter((name) => boundsFor(job, name) === undefined) ?? [];
  if (job.bounds === undefined || unbounded.length > 0)
    return { fault: `needs bounds for ${listed(unbounded.map(quoted)) || "its columns"}`, hint };
  const keys = Object.keys(job.bounds);
  const twins = keys.map((name) => namesLike(name, keys)).find(({ length }) => length > 1);
  if (twins)
    return {
      fault: `has bounds for ${listed(twins.map(quoted))}, which may be one column`,
      hint: "Keep one of them.",
    };
  const reshaping = earlier.find(({ reshapes }) => reshapes);
  if (reshaping)
    return {
      fault: `cannot honour dp after ${reshaping.name}, which the bounds do not carry through`,
      hint: "Do that in the data, or after this step.",
    };
  // Without ids, taking one row out would move the later ones to other sides of a split.
  const split = earlier.find(({ makesSample }) => makesSample !== undefined);
  if (split && parties.some((party) => job.parties[party].id === undefined))
    return { fault: `cannot honour dp after ${split.name} without ids`, hint: "Set id: on every party." };
  return undefined;
}

/** The one disclosure of a horizontal step with `dp`. */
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
