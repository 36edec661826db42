/** Runs one step's op, and carries what it gives into the job's state. */
import { FedprepError, type NumericColumn, type PipelineStep, type Table, takeRows } from "@fedprep/core";
import { dpOf } from "../primitives/dp/option.ts";
import { chargeRowLabels, chargeShape } from "../primitives/leakage/own-woes.ts";
import { binsAfter } from "./earlier-bins.ts";
import type { Context } from "./op.ts";
import { ownPart } from "./parts.ts";
import type { Step } from "./plan.ts";
import { chargesOf } from "./privacy-cost.ts";
import { checkLateColumns } from "./setup/late-columns.ts";
import { changesOf, checkNewColumns, withRules } from "./working-table.ts";

/** What the steps so far have made. */
export interface State {
  table: Table;
  samples: Map<string, Table>;
  /** See `Context`. */
  unread: string[];
  /** Whether any step changed the table's rows or columns. */
  changed: boolean;
  results: { name: string; op: string; result: object }[];
  fitted: PipelineStep[];
  scores?: { sourceRows: Uint32Array; columns: NumericColumn[] };
}

/** Tables and results are never changed in place, so they are shared. */
export const copyOf = ({ table, samples, unread, changed, results, fitted, scores }: State): State => ({
  table,
  samples: new Map(samples),
  unread,
  changed,
  results: [...results],
  fitted: [...fitted],
  scores,
});

/** `keepsBins` says that some step of the job reads the bins that this one may make. */
export async function runStep(whole: Context, step: Step, outcome: State, keepsBins: boolean): Promise<void> {
  const { op, name, opName, apply } = step;
  if (
    whole.job.partition !== "horizontal" &&
    step.rowOrder !== "makes" &&
    whole.table.sourceRows.length === 0
  ) {
    throw new FedprepError("no-rows", "there are no rows to work on", {
      hint: "If align found no common id, check that all parties write their ids alike.",
    });
  }
  const { safeguards } = whole;
  // Repeated steps pay as they run.
  for (const { sample, epsilon, delta } of step.repetition ? [] : chargesOf(step, whole.me))
    (sample === undefined ? safeguards : safeguards?.ofSample(sample))?.chargePrivacy({ epsilon, delta });
  const context = whole.job.partition === "mixed" && op.inMixed ? ownPart(whole, op.inMixed) : whole;
  if (step.late) await checkLateColumns(whole, step);
  chargeRowLabels(whole, step);
  const given = await op.run(context, step.options);
  const { rules = [], keep, rows, heldOut, scores, lenient, working } = given;
  checkNewColumns(context, rules);
  if (step.apply && op.shapesByValues?.(step.options)) chargeShape(context, rules);
  const result = op.reshapes?.(step.options)
    ? { ...given.result, ...changesOf(outcome.fitted, name, rules) }
    : given.result;
  const dp = dpOf(step.options);
  outcome.results.push({
    name,
    op: opName,
    result: dp ? { ...result, dp: { epsilon: dp.epsilon, delta: dp.delta } } : result,
  });
  if (scores) outcome.scores = { sourceRows: outcome.table.sourceRows, columns: scores };
  if (heldOut) outcome.samples.set(step.makesSample!, takeRows(outcome.table, heldOut));
  if (given.ids) outcome.table = { ...outcome.table, ids: given.ids };
  if (rows) Object.assign(outcome, { table: takeRows(outcome.table, rows), changed: true });
  if (given.rules ?? keep) outcome.fitted.push({ name, op: opName, apply, rules, ...keep });
  if (keepsBins && rules.length > 0) {
    const withBins = (table: Table): Table => ({ ...table, bins: binsAfter(table, given, step) });
    outcome.table = withBins(outcome.table);
    for (const [sample, each] of outcome.samples) outcome.samples.set(sample, withBins(each));
  }
  if (rules.length === 0 || !apply) return;
  const table = await withRules(context, outcome.table, rules, !lenient);
  const columns = table.columns.map((column) => working?.find(({ name }) => name === column.name) ?? column);
  Object.assign(outcome, { table: { ...table, columns }, changed: true });
  for (const [sample, each] of outcome.samples)
    outcome.samples.set(sample, await withRules(context, each, rules, false));
  outcome.unread = outcome.unread.filter((name) => !rules.some(({ column }) => column === name));
}
