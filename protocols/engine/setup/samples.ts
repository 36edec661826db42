import { type Feature, FedprepError, type Table, suggest } from "@fedprep/core";
import type { Context } from "../op.ts";
import type { Plan } from "../plan.ts";

/** Reads a sample's columns as the types that the working table's have, and with `keyed` its id and label. */
export type SampleReader = (like: readonly Feature[], keyed: boolean) => Promise<Table>;

/**
 * The samples that the steps use and do not make. A party needs none for a step that looks only at others'
 * columns.
 */
export async function readSamples(
  context: Context,
  { job, steps }: Plan,
  columns: readonly Feature[],
  readers: ReadonlyMap<string, SampleReader>,
): Promise<Map<string, Table>> {
  const clash = steps.find(({ makesSample }) => makesSample !== undefined && readers.has(makesSample));
  if (clash) {
    throw new FedprepError(
      "bad-job",
      `step ${clash.name} makes a sample ${clash.makesSample}, and this party has one`,
      {
        hint: "Give one of them another name.",
      },
    );
  }
  const keyed = new Map<string, boolean>();
  for (const { name: step, op, options, earlier, columns: named, late, rowOrder } of steps) {
    const byRow = rowOrder === "needs";
    if (!byRow && !late && !columns.some(({ name }) => named?.includes(name) ?? true)) continue;
    for (const name of op.samples?.(options) ?? []) {
      if (earlier.some(({ makesSample }) => makesSample === name)) continue;
      if (!readers.has(name)) {
        const supply = `Give it in the party's samples, or to simulate as --data ${context.me}:${name}=FILE.`;
        const hint = readers.size > 0 ? `${suggest(name, [...readers.keys()])} ${supply}` : supply;
        throw new FedprepError("no-dataset", `step ${step} needs a sample ${name}, and this party has none`, {
          hint,
        });
      }
      keyed.set(name, byRow || keyed.get(name) === true);
    }
  }
  const samples = new Map<string, Table>();
  for (const [name, byRow] of keyed) {
    samples.set(name, await readers.get(name)!(columns, byRow));
    if (byRow || job.partition !== "vertical")
      context.safeguards?.ofSample(name).checkRows(samples.get(name)!.sourceRows.length);
  }
  return samples;
}
