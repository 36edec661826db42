/** For a step that reads a sample's rows together with their labels, and so needs them in one order at all parties. */
import { type Disclosure, FedprepError, type Job, type Table, takeRows } from "@fedprep/core";
import type { Context } from "./context.ts";
import { type Step, aligningStep } from "./planned-step.ts";
import { checkRowOrder, rowOrderDisclosures } from "./setup/row-order.ts";
import { type StepInfo, isMadeBy } from "./step-plan.ts";

/** What it discloses to put the sample in order. A sample that an earlier step made is in order already. */
export function sampleOrderDisclosures(
  job: Job,
  sample: string | undefined,
  { earlier }: StepInfo,
): Disclosure[] {
  if (job.partition !== "vertical" || sample === undefined || isMadeBy(earlier, sample)) return [];
  // In a mixed job the aligning step has disclosures for every group, and `job` is one group.
  const ofThisPart = ({ from }: Disclosure): boolean =>
    from.every((party) => Object.hasOwn(job.parties, party));
  return aligningStep(earlier)?.privacy.disclosures.filter(ofThisPart) ?? rowOrderDisclosures(job);
}

/** The same step with the sample as its table, in one order at all parties. */
export async function onSample(context: Context, sample: string): Promise<Context> {
  const { job, step, data, node, safeguards } = context;
  const withTable = (table: Table): Context => ({ ...context, data: { ...data, table } });
  const asGiven = withTable(data.samples.get(sample)!);
  if (isMadeBy(step.earlier, sample)) return asGiven;

  // A sample from the party's own files is another dataset, with limits of its own.
  const ofDataset = { safeguards: safeguards?.ofSample(sample) };
  if (job.partition === "horizontal") return { ...asGiven, ...ofDataset };
  const warn = (warning: string): void => node.warn(`sample ${sample}: ${warning}`);
  const table = await context.history.alignSample({ ...asGiven, ...ofDataset, node: { ...node, warn } });
  if (table.sourceRows.length > 0) return { ...withTable(table), ...ofDataset };
  throw new FedprepError("no-rows", `sample ${sample} has no rows that all parties hold`, {
    hint: "Check that all write their ids alike, or set ignore on the align step.",
  });
}

/** Orders samples in the way that the job ordered its table. It compares each sample's ids only once. */
export class SampleAligner {
  readonly #aligning: Step | undefined;
  /** Rules leave a sample's `sourceRows` array in place, and a step that changes its rows replaces it. */
  readonly #orders = new WeakMap<Uint32Array, Uint32Array | undefined>();

  constructor(aligning: Step | undefined) {
    this.#aligning = aligning;
  }

  /** `context` has the sample as its table. */
  async align(context: Context): Promise<Table> {
    const { table } = context.data;
    if (!this.#orders.has(table.sourceRows))
      this.#orders.set(table.sourceRows, await this.#findOrder(context));
    const rows = this.#orders.get(table.sourceRows);
    return rows ? takeRows(table, rows) : table;
  }

  /** Without an aligning step, it only checks that the rows are in order already. */
  async #findOrder(context: Context): Promise<Uint32Array | undefined> {
    if (this.#aligning) return (await this.#aligning.op.run(context, this.#aligning.options)).rows;
    await checkRowOrder(context);
    return undefined;
  }
}
