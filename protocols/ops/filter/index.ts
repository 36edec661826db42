/** Keeps the rows that meet some conditions. README.md has who learns what. */
import { FedprepError, type Job, partyNames } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import { type StepInfo, isMadeBy } from "../../engine/step-plan.ts";
import { testedFeatures, warnOfMisspellings } from "./conditions.ts";
import { type Kept, filterOwnRows } from "./horizontal.ts";
import { type Where, hasDateBounds, options } from "./options.ts";
import { filterAlignedRows, verticalDisclosures } from "./vertical.ts";
import { type FilterResult, present } from "./view.ts";

/** Whether the parties hold the same rows in one order, and so must agree on which of them stay. */
const mustAgree = (job: Job, { rowsAreAligned }: StepInfo): boolean =>
  job.partition === "vertical" && partyNames(job).length > 1 && rowsAreAligned;

/** One of several parties with different rows may be left with none. Otherwise the job has nothing to work on. */
function checkRowsLeft({ job, step, node }: Context, { rows, sampleRows }: Kept): void {
  const empty = [...sampleRows].find(([name, { length }]) => length === 0 && isMadeBy(step.earlier, name));
  if (rows.length > 0 && empty === undefined) return;
  const fault = `no row of ${rows.length === 0 ? "the table" : `sample ${empty![0]}`} meets the conditions`;
  if (isPooled(job)) return node.warn(`${fault} at this party`);
  throw new FedprepError("no-rows", fault, {
    hint: "Check the values under where, or loosen the conditions.",
  });
}

/** Other parties' conditions reach a sample only if its rows are matched with theirs. */
function warnOfUnmatchedSamples({ job, data, node }: Context, where: Where): void {
  if (job.partition !== "vertical" || testedFeatures(data.table, where).length === Object.keys(where).length)
    return;
  for (const name of data.samples.keys())
    if (data.orderOf(name) === "own")
      node.warn(
        `the conditions on other parties' columns do not apply to sample ${name}, unless a step aligns it by id; psi does not, so it would compare the segment with rows outside it. To avoid that, filter the sample's file first`,
      );
}

export const filter: Op<typeof options, FilterResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "vertical",
  options,
  present,
  examples: [
    { where: { share: { at_least: 0.2, below: 0.9 }, flag: { in: [true] } } },
    { where: { opened: { above: "2024-03-01" }, change: { not_in: [0] } }, after: [{ op: "split" }] },
  ],

  plan(job, { where }, step) {
    const columns = Object.keys(where);
    const dates = columns.filter((name) => hasDateBounds(where[name]));
    return {
      reads: { otherColumns: columns, dates: dates.length > 0 ? { named: dates } : undefined },
      writes: { rows: "filtered" },
      privacy: { disclosures: mustAgree(job, step) ? verticalDisclosures(job, step) : [] },
    };
  },

  async run(context, { where }) {
    warnOfMisspellings(context, where);
    warnOfUnmatchedSamples(context, where);
    const own = await filterOwnRows(context, where);
    const kept = mustAgree(context.job, context.step) ? await filterAlignedRows(context, where, own) : own;
    context.safeguards?.checkRows(kept.rows.length);
    checkRowsLeft(context, kept);
    const result = {
      rows: kept.rows.length,
      rows_before: context.data.table.sourceRows.length,
      sample_rows: Object.fromEntries([...kept.sampleRows].map(([name, { length }]) => [name, length])),
    };
    return { result, ...kept };
  },
};
