/** The checks that every job makes before its first step. README.md has who learns what. */
import {
  type Disclosure,
  FedprepError,
  type Job,
  type Table,
  betweenParties,
  binaryLabel,
  findName,
  holdsOnlyNumbers,
  labelClasses,
  listed,
  partsOf,
  quoted,
  suggest,
} from "@fedprep/core";
import type { Context } from "../context.ts";
import { boundsFor } from "../job-bounds.ts";
import { ownPart } from "../parts.ts";
import { type Plan, aligningStep } from "../planned-step.ts";
import { agreeOnColumns, columnDisclosures } from "./agree-columns.ts";
import { checkColumnTypes, findNamedColumns } from "./columns.ts";
import { checkRowOrder, rowOrderDisclosures } from "./row-order.ts";
import { type SampleReader, readSamples } from "./samples.ts";

export function setupDisclosures(plan: Plan): Disclosure[] {
  const { job } = plan;
  const parts =
    job.partition === "mixed" ? [...partsOf(job, "horizontal"), ...partsOf(job, "vertical")] : [job];
  const ofPart = (part: Job): Disclosure[] => [
    ...columnDisclosures(part, plan),
    ...(part.partition === "vertical" && !aligningStep(plan.steps) ? rowOrderDisclosures(part) : []),
  ];
  return betweenParties(parts.flatMap(ofPart));
}

/** Refuses a misspelt name under `bounds`, which would silently leave a column out. */
function checkBounds(context: Context, { job, steps }: Plan, featureNames: readonly string[]): void {
  const labels = Object.values(job.parties).map(({ label }) => label);
  const unknown = Object.keys(job.bounds!).find(
    (name) => findName(name, featureNames) === undefined && !labels.includes(name),
  );
  if (unknown !== undefined)
    throw new FedprepError(
      "bad-column",
      `the job has bounds for ${quoted(unknown)}, which is no feature here`,
      { hint: suggest(unknown, featureNames) },
    );
  const without = featureNames.filter((name) => boundsFor(job, name) === undefined);
  if (without.length > 0 && steps.some(({ bounded, columns }) => bounded && columns === undefined))
    context.node.warn(
      `steps with dp leave out the features that have no bounds: ${listed(without.map(quoted))}`,
    );
}

/** Gives the table with the column order and types that the parties agreed on, and the samples to match. */
export async function setUp(
  context: Context,
  plan: Plan,
  featureNames: readonly string[],
  readers: ReadonlyMap<string, SampleReader>,
): Promise<{ table: Table; samples: Map<string, Table> }> {
  const { partition } = plan.job;
  let { columns } = context.data.table;
  if (partition !== "vertical")
    columns = await agreeOnColumns(ownPart(context, "horizontal"), plan, featureNames);
  if (partition !== "horizontal")
    columns = await findNamedColumns(ownPart(context, "vertical"), plan, featureNames, columns);
  checkColumnTypes(plan, columns);
  if (partition === "horizontal" && plan.job.bounds) checkBounds(context, plan, featureNames);
  const samples = await readSamples(context, plan, columns, readers);
  // A misspelt class is found before any id is compared.
  const { label } = context.data.table;
  const mayBeQuantity = label && context.parties.spec.positive === 1 && holdsOnlyNumbers(label);
  const reading = plan.steps.filter(
    ({ reads }) => reads.label === "two-classes" || (reads.label && !mayBeQuantity),
  );
  if (label && reading.length > 0) labelClasses(label, context.parties.spec.positive);
  // Under dp every row's label is checked now, since otherwise a peer could choose rows to find a faulty one.
  if (label && reading.some(({ privacy }) => privacy.dp))
    binaryLabel(label, context.parties.spec.positive, context.data.table.sourceRows);
  if (partition !== "horizontal" && !aligningStep(plan.steps))
    await checkRowOrder(ownPart(context, "vertical"));
  // No party starts a step while another may yet refuse its file or its columns.
  await context.channel.barrier("setup/done");
  return { table: { ...context.data.table, columns }, samples };
}
