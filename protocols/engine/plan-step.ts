/** Plans one step: checks its options, asks its op for a plan, and adds what the engine does on its behalf. */
import { FedprepError, type Job, betweenParties, listed, partsOf, validate } from "@fedprep/core";
import { type Catalogue, withVersionDefaults } from "./catalogue.ts";
import { withCaveats } from "./caveats.ts";
import { toJsonSchema } from "./json-schema.ts";
import type { Op } from "./op.ts";
import type { Step } from "./planned-step.ts";
import { planRepetition, repeatedDisclosures } from "./repeats.ts";
import { heldDisclosure } from "./setup/held-disclosure.ts";
import { type StepInfo, type StepPlan, StepRefusal, refuseStep, reshapesTable } from "./step-plan.ts";

type Written = Job["steps"][number];

/** Where a step stands in the job that is being planned. */
export interface Position extends Pick<Step, "name" | "wholeJob" | "earlier" | "rowsAreAligned"> {
  catalogue: Catalogue;
}

function checkTakesDp({ ops }: Catalogue, op: Op): void {
  const takesDp = ({ options }: Op): boolean => "dp" in toJsonSchema(options).properties!;
  if (takesDp(op)) return;
  const others = Object.keys(ops).filter((name) => takesDp(ops[name]));
  refuseStep("cannot honour dp", `Remove dp, or the step. ${listed(others, Infinity)} can.`);
}

/** In a mixed job an op may be planned once for each part. The parts differ only in who discloses to whom. */
function planParts(op: Op, options: unknown, step: StepInfo): StepPlan {
  const job = step.wholeJob;
  const parts = job.partition === "mixed" && op.mixedAs ? partsOf(job, op.mixedAs) : [job];
  const plans = parts.map((part) => op.plan(part, options, step));
  const disclosures = plans.flatMap(({ privacy }) => privacy.disclosures);
  return { ...plans[0], privacy: { ...plans[0].privacy, disclosures } };
}

function checkCommonKeys({ reads, writes }: StepPlan, written: Written, earlier: readonly Step[]): void {
  if (!reads.features && (written.columns !== undefined || written.apply === false))
    refuseStep("fits no rule, so columns and apply mean nothing there", "Remove them.");
  if (!writes.columns && written.apply === false)
    refuseStep("fits no rule, so apply means nothing there", "Remove it.");
  const sample = writes.sample?.toLowerCase();
  if (sample !== undefined && earlier.some((step) => step.writes.sample?.toLowerCase() === sample))
    refuseStep(`makes a second sample ${writes.sample}`, "Give it another name with sample:.");
}

function planOrRefuse(written: Written, position: Position, where: string): Step {
  const { catalogue, name, wholeJob: job, earlier, rowsAreAligned } = position;
  const op = catalogue.ops[written.op];
  if (!op.partitions.includes(job.partition))
    refuseStep(
      `does not work in a ${job.partition} job`,
      `It works where partition is ${op.partitions.join(" or ")}.`,
    );
  if (written.dp !== undefined) checkTakesDp(catalogue, op);
  const options = validate(
    op.options,
    withVersionDefaults(catalogue, job, written),
    "bad-job",
    where,
  ) as object;
  const info = {
    wholeJob: job,
    columns: written.columns,
    apply: written.apply ?? true,
    earlier,
    rowsAreAligned,
  };
  const { repeats, ...plan } = planParts(op, options, info);
  checkCommonKeys(plan, written, earlier);

  const columns = written.columns ?? plan.reads.features?.implied;
  if (columns?.length === 0) refuseStep("names no column", "Name at least one.");
  const named = [...new Set([...(columns ?? []), ...(plan.reads.otherColumns ?? [])])];
  const late = named.length > 0 && (plan.writes.drops !== undefined || earlier.some(reshapesTable));
  const repetition =
    repeats &&
    planRepetition(repeats, earlier, (judge) =>
      planStep(judge, { ...position, name: `${name}:${judge.op}` }),
    );
  return {
    ...info,
    ...plan,
    name,
    opName: written.op,
    op,
    options,
    columns,
    named,
    late,
    bounded: plan.privacy.dp !== undefined && job.partition !== "vertical",
    repetition,
    disclosures: betweenParties([
      ...(late ? [heldDisclosure(job)] : []),
      ...plan.privacy.disclosures.map((each) => withCaveats(job, each, earlier)),
      ...(repetition ? repeatedDisclosures(repetition) : []),
    ]),
    // A variant starts from the options in force, since those are what the parties confirm.
    vary: (changes) => planStep({ ...written, ...options, ...changes }, position),
  };
}

export function planStep(written: Written, position: Position): Step {
  const where = `step ${position.earlier.length + 1} (${position.name})`;
  try {
    return planOrRefuse(written, position, where);
  } catch (error) {
    if (!(error instanceof StepRefusal)) throw error;
    throw new FedprepError("bad-job", `${where} ${error.message}`, { hint: error.hint });
  }
}
