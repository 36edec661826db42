import { type Feature, FedprepError, type Table, suggest } from "@fedprep/core";
import type { Context } from "../context.ts";
import { filtersSamples } from "../plan-queries.ts";
import type { Plan, Step } from "../planned-step.ts";
import type { Safeguards } from "../safeguards.ts";
import { isMadeBy } from "../step-plan.ts";

/** Reads a sample's columns with the same types as the working table's. With `keyed`, it also reads the id and label. */
export type SampleReader = (like: readonly Feature[], keyed: boolean) => Promise<Table>;

/** Holds each sample to its dataset's least number of rows, if one of these steps can tell a peer about it. */
export function checkSampleSizes(
  safeguards: Safeguards | undefined,
  steps: readonly Step[],
  samples: ReadonlyMap<string, Table>,
): void {
  const exposed = steps.flatMap(({ reads, wholeJob }) =>
    reads.alignedRows || wholeJob.partition !== "vertical" ? (reads.samples ?? []) : [],
  );
  for (const [name, { sourceRows }] of samples)
    if (exposed.includes(name)) safeguards?.ofSample(name).checkRows(sourceRows.length);
}

/**
 * Reads the samples that the steps use and do not make. A party needs none for a step that looks only at other
 * parties' columns.
 */
export async function readSamples(
  context: Context,
  plan: Plan,
  columns: readonly Feature[],
  readers: ReadonlyMap<string, SampleReader>,
): Promise<Map<string, Table>> {
  const { steps } = plan;
  const clash = steps.find(({ writes }) => writes.sample !== undefined && readers.has(writes.sample));
  if (clash) {
    throw new FedprepError(
      "bad-job",
      `step ${clash.name} makes a sample ${clash.writes.sample}, and this party has one`,
      { hint: "Give one of them another name." },
    );
  }
  const keyed = new Map<string, boolean>();
  for (const { name: step, reads, earlier, columns: named, late } of steps) {
    const byRow = reads.alignedRows === true;
    if (!byRow && !late && !columns.some(({ name }) => named?.includes(name) ?? true)) continue;
    for (const name of reads.samples ?? []) {
      if (isMadeBy(earlier, name)) continue;
      if (!readers.has(name)) {
        const supply = `Give it in the party's samples, or to simulate as --data ${context.parties.me}:${name}=FILE.`;
        const hint = readers.size > 0 ? `${suggest(name, [...readers.keys()])} ${supply}` : supply;
        throw new FedprepError("no-dataset", `step ${step} needs a sample ${name}, and this party has none`, {
          hint,
        });
      }
      keyed.set(name, byRow || keyed.get(name) === true);
    }
  }
  const samples = new Map<string, Table>();
  for (const [name, byRow] of keyed) samples.set(name, await readers.get(name)!(columns, byRow));
  checkSampleSizes(context.safeguards, steps, samples);
  // The other samples are only written out again, but they must lose the same rows.
  for (const [name, read] of filtersSamples(plan) ? readers : [])
    if (!samples.has(name)) samples.set(name, await read(columns, false));
  return samples;
}
