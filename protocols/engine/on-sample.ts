/** For a step that reads a sample's rows together with their labels. */
import { type Disclosure, FedprepError, type Job, takeRows } from "@fedprep/core";
import { align } from "../ops/align/index.ts";
import type { Context, Earlier, Place } from "./op.ts";
import { checkRowOrder, rowOrderDisclosures } from "./setup/row-order.ts";

type AlignOptions = Parameters<typeof align.run>[1];

/** Whether the sample comes from the parties' own files, and so has yet to be put in one order. */
const isForeign = (sample: string | undefined, { earlier }: Place): boolean =>
  sample !== undefined && !earlier.some(({ makesSample }) => makesSample === sample);
const aligner = ({ earlier }: Place): Earlier | undefined => earlier.find(({ opName }) => opName === "align");

export function sampleOrderDisclosures(job: Job, sample: string | undefined, place: Place): Disclosure[] {
  if (job.partition !== "vertical" || !isForeign(sample, place)) return [];
  const step = aligner(place);
  return step ? align.disclosures(job, step.options as AlignOptions, place) : rowOrderDisclosures(job);
}

/** The context with the sample as its table, in one order at all parties. */
export async function onSample(context: Context, sample: string): Promise<Context> {
  const { job, place } = context;
  const foreign = isForeign(sample, place);
  const safeguards = foreign ? context.safeguards?.ofSample(sample) : context.safeguards;
  const within = { ...context, table: context.samples.get(sample)!, safeguards };
  if (job.partition === "horizontal" || !foreign) return within;
  const step = aligner(place);
  const warn = (warning: string): void => context.warn(`sample ${sample}: ${warning}`);
  const rows = await context.rememberOfSample(sample, async () =>
    step
      ? (await align.run({ ...within, warn }, step.options as AlignOptions)).rows
      : void (await checkRowOrder(within)),
  );
  if (rows) within.table = takeRows(within.table, rows);
  if (within.table.sourceRows.length > 0) return within;
  throw new FedprepError("no-rows", `sample ${sample} has no rows that all parties hold`, {
    hint: "Check that all write their ids alike, or set ignore on the align step.",
  });
}
