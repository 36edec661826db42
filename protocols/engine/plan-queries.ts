/** What a party's node and its policy ask about a planned job. */
import { namesLike } from "@fedprep/core";
import type { SampleOrder } from "./context.ts";
import { boundsFor } from "./job-bounds.ts";
import { type Plan, type Step, aligningStep } from "./planned-step.ts";

/**
 * Whether any step may use this feature. The others are never read. Until `modelled` lists a stored model's
 * features, that model may use any.
 */
export function usesFeature({ job, steps }: Plan, name: string, modelled?: readonly string[]): boolean {
  for (const { reads, writes, columns, named, bounded, apply } of steps) {
    const isNamed = namesLike(name, named).length > 0;
    if (writes.drops) {
      if (apply && isNamed === (writes.drops === "named")) return false;
    } else if (reads.storedModel) {
      if (modelled === undefined || namesLike(name, modelled).length > 0) return true;
    } else if (isNamed || (reads.features && !columns && (!bounded || boundsFor(job, name) !== undefined)))
      return true;
  }
  return false;
}

/** The steps, and every form in which one may run again. */
export const everyStep = ({ steps }: Plan): Step[] =>
  steps.flatMap((step) => [step, ...(step.repetition?.variants ?? [])]);

/** The step that reads a stored model, with the id of the job that fitted the model if the step gives one. */
export function modelWanted({ steps }: Plan): { step: string; job: string | undefined } | undefined {
  const step = steps.find(({ reads }) => reads.storedModel);
  return step && { step: step.name, job: step.reads.storedModel!.job };
}

/** The samples whose id and label a step reads. */
export function keyedSamples({ steps }: Plan): string[] {
  return steps.flatMap(({ reads }) => (reads.alignedRows && reads.samples) || []);
}

/** The names of the samples that the job's steps make. */
export const madeSamples = ({ steps }: Pick<Plan, "steps">): string[] =>
  steps.flatMap(({ writes }) => writes.sample ?? []);

/** Whether a step takes rows out of the parties' own samples as well as out of the table. */
export const filtersSamples = ({ steps }: Plan): boolean =>
  steps.some(({ writes }) => writes.rows === "filtered");

export function sampleOrder(plan: Plan, sample: string): SampleOrder {
  if (madeSamples(plan).includes(sample)) return "shared";
  if (!keyedSamples(plan).includes(sample)) return "own";
  if (aligningStep(plan.steps) === undefined) return "shared";
  const readers = plan.steps.filter(({ reads }) => reads.samples?.includes(sample));
  return readers.every(({ reads }) => reads.alignedRows) ? "aligned-when-read" : "own";
}
