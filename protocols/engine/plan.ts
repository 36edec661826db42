/** Makes every check of a job that needs no data, and plans its steps. */
import { FedprepError, type Job, LIMITS, parseJob, quoted, stepNames, suggest, within } from "@fedprep/core";
import type { Catalogue } from "./catalogue.ts";
import { planStep } from "./plan-step.ts";
import { type Plan, type Step, aligningStep } from "./planned-step.ts";

function refuse(message: string, hint: string): never {
  throw new FedprepError("bad-job", message, { hint });
}

/**
 * A job that never aligns its rows must have them in order from the start, so that is assumed at first. If a step
 * turns out to align them, it and the steps before it are planned again without that assumption.
 */
function planSteps(catalogue: Catalogue, job: Job): Step[] {
  const names = stepNames(job);
  const steps: Step[] = [];
  const planNext = (rowsAreAligned: boolean): void => {
    const at = steps.length;
    const position = { catalogue, name: names[at], wholeJob: job, earlier: [...steps], rowsAreAligned };
    steps.push(within(["steps", at], () => planStep(job.steps[at], position)));
  };
  while (steps.length < job.steps.length && !aligningStep(steps)) planNext(true);
  if (aligningStep(steps)) {
    const unaligned = steps.splice(0);
    const early = unaligned.find(({ reads }) => reads.alignedRows);
    if (early)
      within(["steps", unaligned.length - 1], () =>
        refuse(`step ${early.name} comes before the rows are aligned`, "Move align to the top."),
      );
    while (steps.length < unaligned.length) planNext(false);
  }
  while (steps.length < job.steps.length) planNext(true);
  return steps;
}

export function planWith(catalogue: Catalogue, input: unknown): Plan {
  const job = parseJob(input);
  for (const [position, { op }] of job.steps.entries()) {
    if (!Object.hasOwn(catalogue.ops, op))
      within(["steps", position, "op"], () =>
        refuse(`step ${position + 1}: unknown op ${quoted(op)}`, suggest(op, Object.keys(catalogue.ops))),
      );
  }
  const steps = planSteps(catalogue, job);
  if (job.bounds && !steps.some(({ bounded }) => bounded))
    refuse(
      "the job has bounds, and no step uses them",
      "They are for steps with dp, outside a vertical job.",
    );

  const filledIn = steps.map(({ opName, name, columns, apply, options }) => ({
    op: opName,
    name,
    columns,
    apply,
    ...options,
  }));
  const text = JSON.stringify({ ...job, steps: filledIn });
  if (Buffer.byteLength(text) > LIMITS.jobBytes)
    refuse("the job is over 1 MiB", "Name fewer columns: a step uses all by default.");
  return { job, steps, text };
}
