import {
  type Disclosure,
  FedprepError,
  type Job,
  LIMITS,
  STEP_KEYS,
  betweenParties,
  namesLike,
  parseJob,
  partsOf,
  quoted,
  stepNames,
  suggest,
  validate,
  within,
} from "@fedprep/core";
import type { PredictOptions } from "../ops/predict/index.ts";
import { OPS } from "../ops/registry.ts";
import { dpOf } from "../primitives/dp/option.ts";
import { boundsFor } from "./job-bounds.ts";
import type { Op } from "./op.ts";
import type { Step } from "./planned-step.ts";
import { planRepetition, repeatedDisclosures } from "./repeats.ts";
import { heldDisclosure } from "./setup/held.ts";

export type { Step };

/** A job that has passed every check that needs no data. */
export interface Plan {
  job: Job;
  steps: Step[];
  /** The job with every default filled in. It plans to itself, and is what the parties confirm. */
  text: string;
}

function refuse(message: string, hint: string): never {
  throw new FedprepError("bad-job", message, { hint });
}

/** Whatever is told of a column that holds each row's label is about the labels too. */
function withLabelCaveat(job: Job, disclosure: Disclosure, earlier: readonly Step[]): Disclosure {
  const step = earlier.find(({ usesLabel }) => usesLabel === "by-row");
  if (!step || !disclosure.from.some((party) => job.parties[party].label !== undefined)) return disclosure;
  return {
    ...disclosure,
    what: `${disclosure.what}; the columns from step ${step.name} hold each row's label, so this can tell of single labels`,
  };
}

function planStep(job: Job, written: Job["steps"][number], name: string, earlier: readonly Step[]): Step {
  const where = `step ${earlier.length + 1} (${name})`;
  const op: Op = OPS[written.op as keyof typeof OPS];
  if (!op.partitions.includes(job.partition)) {
    refuse(
      `${where} does not work in a ${job.partition} job`,
      `It works where partition is ${op.partitions.join(" or ")}.`,
    );
  }
  if (op.columnTypes.length === 0 && (written.columns !== undefined || written.apply === false)) {
    refuse(`${where} fits no rule, so columns and apply mean nothing there`, "Remove them.");
  }
  if (!op.fitsRules && written.apply === false)
    refuse(`${where} fits no rule, so apply means nothing there`, "Remove it.");
  if (!op.honoursDp && written.dp !== undefined)
    refuse(`${where} cannot honour dp`, "Remove dp, or the step. bin, woe, describe, psi and regress can.");
  const given = Object.fromEntries(Object.entries(written).filter(([key]) => !STEP_KEYS.includes(key)));
  const options = validate(op.options, given, "bad-job", where);
  const { columns = op.columnsFrom?.(options), apply = true } = written;
  if (columns?.length === 0) refuse(`${where} names no column`, "Name at least one.");
  const named = [...new Set([...(columns ?? []), ...(op.alsoReads?.(options) ?? [])])];
  const late = named.length > 0 && (op.selects !== undefined || earlier.some(({ reshapes }) => reshapes));
  const place = { partition: job.partition, columns, earlier };
  const parts = job.partition === "mixed" && op.inMixed ? partsOf(job, op.inMixed) : [job];
  const objection = parts.map((part) => op.objection?.(part, options, place)).find(Boolean);
  if (objection) refuse(`${where} ${objection.fault}`, objection.hint);
  const declared = parts.flatMap((part) => op.disclosures(part, options, place));
  const repetition =
    op.repeats &&
    planRepetition(where, op.repeats(options, place), earlier, (judge) =>
      planStep(job, judge, `${name}:${judge.op}`, earlier),
    );
  const rowOrder = typeof op.rowOrder === "function" ? op.rowOrder(options) : op.rowOrder;
  const disclosures = betweenParties([
    ...(late ? [heldDisclosure(job)] : []),
    ...declared.map((each) => withLabelCaveat(job, each, earlier)),
    ...(repetition ? repeatedDisclosures(repetition) : []),
  ]);
  const makesSample = op.makesSample?.(options);
  if (
    makesSample !== undefined &&
    earlier.some((step) => step.makesSample?.toLowerCase() === makesSample.toLowerCase())
  )
    refuse(`${where} makes a second sample ${makesSample}`, "Give it another name with sample:.");
  return {
    name,
    opName: written.op,
    op,
    ...place,
    apply,
    rowOrder,
    repetition,
    // From the options in full, which are what the parties confirm.
    vary: (changes) => planStep(job, { ...written, ...(options as object), ...changes }, name, earlier),
    bounded: dpOf(options) !== undefined && job.partition !== "vertical",
    columnTypes: op.takes?.(options) ?? op.columnTypes,
    named,
    late,
    reshapes: apply && op.reshapes?.(options) === true,
    usesLabel: apply ? op.usesLabel?.(options) : undefined,
    makesSample,
    changesTable: rowOrder === "makes" || makesSample !== undefined || (apply && op.fitsRules === true),
    options,
    disclosures,
  };
}

export function planJob(input: unknown): Plan {
  const job = parseJob(input);
  for (const [position, { op }] of job.steps.entries()) {
    if (!Object.hasOwn(OPS, op))
      within(["steps", position, "op"], () =>
        refuse(`step ${position + 1}: unknown op ${quoted(op)}`, suggest(op, Object.keys(OPS))),
      );
  }
  const names = stepNames(job);
  const steps: Step[] = [];
  for (const [position, step] of job.steps.entries())
    steps.push(within(["steps", position], () => planStep(job, step, names[position], [...steps])));

  if (job.bounds && !steps.some(({ bounded }) => bounded))
    refuse(
      "the job has bounds, and no step uses them",
      "They are for steps with dp, outside a vertical job.",
    );
  const aligning = steps.findIndex(({ rowOrder }) => rowOrder === "makes");
  const early = steps.slice(0, Math.max(aligning, 0)).find(({ rowOrder }) => rowOrder === "needs");
  if (early)
    within(["steps", aligning], () =>
      refuse(`step ${early.name} comes before the rows are aligned`, "Move align to the top."),
    );

  const filledIn = steps.map(({ opName, name, columns, apply, options }) => ({
    op: opName,
    name,
    columns,
    apply,
    ...(options as object),
  }));
  const text = JSON.stringify({ ...job, steps: filledIn });
  if (Buffer.byteLength(text) > LIMITS.jobBytes)
    refuse("the job is over 1 MiB", "Name fewer columns: a step uses all by default.");
  return { job, steps, text };
}

/**
 * Whether any step may use this feature. The others are never read. Until `modelled` is known, a stored
 * model may use any.
 */
export function usesFeature({ job, steps }: Plan, name: string, modelled?: readonly string[]): boolean {
  for (const { op, columns, named, bounded, apply } of steps) {
    const isNamed = namesLike(name, named).length > 0;
    if (op.selects) {
      if (apply && isNamed === (op.selects === "drop")) return false;
    } else if (op.readsModel) {
      if (modelled === undefined || namesLike(name, modelled).length > 0) return true;
    } else if (
      isNamed ||
      (op.columnTypes.length > 0 && !columns && (!bounded || boundsFor(job, name) !== undefined))
    )
      return true;
  }
  return false;
}

/** The steps, and every form in which one may run again. */
export const everyStep = ({ steps }: Plan): Step[] =>
  steps.flatMap((step) => [step, ...(step.repetition?.variants ?? [])]);

/** The step that reads a stored model, with the id of the job that fitted it if it gives one. */
export function modelWanted({ steps }: Plan): { step: string; job: string | undefined } | undefined {
  const step = steps.find(({ op }) => op.readsModel);
  return step && { step: step.name, job: (step.options as PredictOptions).model };
}

/** The samples whose id and label a step reads. */
export function keyedSamples({ steps }: Plan): string[] {
  return steps.flatMap(({ op, options, rowOrder }) => (rowOrder === "needs" && op.samples?.(options)) || []);
}
