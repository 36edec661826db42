/** Runs one step's op, and carries what it gives into the job's state. */
import { FedprepError, type NumericColumn, type PipelineStep, type Table, takeRows } from "@fedprep/core";
import type { Context } from "./context.ts";
import { binsAfter } from "./earlier-bins.ts";
import type { Outcome } from "./op.ts";
import { ownPart } from "./parts.ts";
import type { Step } from "./planned-step.ts";
import { chargesOf } from "./privacy-cost.ts";
import { checkLateColumns } from "./setup/late-columns.ts";
import { labelsInTable } from "./step-plan.ts";
import { changesOf, checkNewColumns, withRules } from "./working-table.ts";

/** What the steps so far have made. */
export interface State {
  table: Table;
  samples: Map<string, Table>;
  /** The names of the file's features that no step uses and none has dropped. */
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

function checkHasRows({ job, data }: Context, step: Step): void {
  if (job.partition === "horizontal" || step.writes.rows === "aligned" || data.table.sourceRows.length > 0)
    return;
  throw new FedprepError("no-rows", "there are no rows to work on", {
    hint: "If align found no common id, check that all parties write their ids alike.",
  });
}

/** A step that repeats others pays nothing itself. Those steps pay each time that they run. */
function chargePrivacy({ safeguards, parties }: Context, step: Step): void {
  for (const { sample, epsilon, delta } of step.repetition ? [] : chargesOf(step, parties.me))
    (sample === undefined ? safeguards : safeguards?.ofSample(sample))?.chargePrivacy({ epsilon, delta });
}

/** Once columns hold each row's label, any step that tells a peer about them counts as giving away every label. */
function chargeRowLabels({ parties, data, safeguards }: Context, { disclosures, earlier }: Step): void {
  const tells = disclosures.some(({ id, from }) => id !== "named-columns" && from.includes(parties.me));
  const rows = data.table.sourceRows.length;
  if (tells && parties.spec.label !== undefined && earlier.some((step) => labelsInTable(step) === "by-row"))
    safeguards?.chargeLabels({ figures: rows, rows });
}

/** The op's result, with the fields that the engine adds to it. */
function fullResult(step: Step, { result, rules = [] }: Outcome<object>, state: State): object {
  const { dp } = step.privacy;
  return {
    ...result,
    ...(step.writes.columns === "reshaped" && changesOf(state.fitted, step.name, rules)),
    ...(dp && { dp: { epsilon: dp.epsilon, delta: dp.delta } }),
    // The result files of a version 1 job keep the fields that they were released with.
    ...(step.wholeJob.version > 1 && { options: step.options }),
  };
}

function carryRows(step: Step, { heldOut, ids, rows, sampleRows }: Outcome<object>, state: State): void {
  for (const [sample, kept] of sampleRows ?? [])
    state.samples.set(sample, takeRows(state.samples.get(sample)!, kept));
  if (heldOut) state.samples.set(step.writes.sample!, takeRows(state.table, heldOut));
  if (ids) state.table = { ...state.table, ids };
  if (rows) Object.assign(state, { table: takeRows(state.table, rows), changed: true });
  if (step.writes.rows === "filtered") state.table = forgetGuards(state.table);
}

/** After a filter, a bin that `min_class_rows` had guarded may hold only a few rows. */
function forgetGuards(table: Table): Table {
  if (table.bins === undefined) return table;
  return {
    ...table,
    bins: new Map([...table.bins].map(([name, each]) => [name, { ...each, isGuarded: false }])),
  };
}

function carryBins(step: Step, outcome: Outcome<object>, state: State): void {
  const withBins = (table: Table): Table => ({ ...table, bins: binsAfter(table, outcome, step) });
  state.table = withBins(state.table);
  for (const [sample, each] of state.samples) state.samples.set(sample, withBins(each));
}

async function applyRules(
  context: Context,
  { rules = [], lenient, working }: Outcome<object>,
  state: State,
): Promise<void> {
  const table = await withRules(context, state.table, rules, !lenient);
  const columns = table.columns.map((column) => working?.find(({ name }) => name === column.name) ?? column);
  Object.assign(state, { table: { ...table, columns }, changed: true });
  for (const [sample, each] of state.samples)
    state.samples.set(sample, await withRules(context, each, rules, false));
  state.unread = state.unread.filter((name) => !rules.some(({ column }) => column === name));
}

/** `keepsBins` says that some step of the job reads the bins that this one may make. */
export async function runStep(whole: Context, step: Step, state: State, keepsBins: boolean): Promise<void> {
  const { op, name, opName, apply } = step;
  checkHasRows(whole, step);
  chargePrivacy(whole, step);
  if (step.late) await checkLateColumns(whole, step);
  chargeRowLabels(whole, step);

  const context = whole.job.partition === "mixed" && op.mixedAs ? ownPart(whole, op.mixedAs) : whole;
  const outcome = await op.run(context, step.options);
  const { rules = [], keep, scores } = outcome;
  checkNewColumns(context, rules);

  state.results.push({ name, op: opName, result: fullResult(step, outcome, state) });
  if (scores) state.scores = { sourceRows: state.table.sourceRows, columns: scores };
  carryRows(step, outcome, state);
  if (outcome.rules ?? keep) state.fitted.push({ name, op: opName, apply, rules, ...keep });
  if (rules.length > 0 && keepsBins) carryBins(step, outcome, state);
  if (rules.length > 0 && apply) await applyRules(context, outcome, state);
}
