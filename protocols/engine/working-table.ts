/** Applies a step's rules to the working table and its samples. */
import {
  type Column,
  type ColumnType,
  type Feature,
  FedprepError,
  LIMITS,
  type MakingRule,
  type Rule,
  type RuleOf,
  type Stage,
  type Table,
  counted,
  describeStrays,
  flowOf,
  folded,
  inputsOf,
  listed,
  namesLike,
  quoted,
  readFeatures,
  ruleSchema,
  runRule,
  setAside,
} from "@fedprep/core";
import type { Context } from "./context.ts";

/** Runs a rule, and refuses a value outside its domain. */
export function runChecked(rule: MakingRule, inputs: readonly Column[], { sourceRows }: Table): Column {
  const { column, strays } = runRule(rule, inputs);
  if (strays.rows === 0 || rule.kind === "lookup") return column;
  throw new FedprepError("bad-column", describeStrays({ ...strays, first: sourceRows[strays.first] }), {
    hint: "Correct or blank those cells, clip them first, or choose another method.",
  });
}

/** Checks the types of the columns that a step's options name. Its own columns were checked before it ran. */
function checkInputTypes(rule: RuleOf<"function" | "window">, inputs: readonly Column[]): void {
  if (ruleSchema.safeParse(rule).success) return;
  throw new FedprepError(
    "bad-column",
    `among ${listed(inputs.map(({ name }) => quoted(name)))}, one that should hold dates holds numbers`,
    {
      hint: "Turn it into dates first, with dates and method: offset.",
    },
  );
}

/** Refuses new columns that would take another's name, or too much room. */
export function checkNewColumns(
  { step, data: { table, unread }, parties: { spec } }: Context,
  rules: readonly Rule[],
): void {
  const spared = step.earlier
    .flatMap(({ writes, columns = [] }) => (writes.drops === "others" ? columns : []))
    .flatMap((name) => namesLike(name, unread));
  const taken = new Set(
    [
      ...table.columns.map(({ name }) => name),
      ...spared,
      ...(spec.id ?? []),
      ...(spec.label ? [spec.label] : []),
    ].map(folded),
  );
  let made = 0;
  for (const rule of rules) {
    if (rule.kind === "drop") taken.delete(folded(rule.column));
    else if (!inputsOf(rule).some(({ column }) => column === rule.column)) {
      if (taken.has(folded(rule.column)))
        throw new FedprepError("bad-column", `there is already a column ${quoted(rule.column)}`, {
          hint: "Drop or rename it first.",
        });
      taken.add(folded(rule.column));
      made++;
    }
  }
  if (made > 0 && (taken.size > LIMITS.columns || made * table.sourceRows.length > LIMITS.newCells))
    throw new FedprepError("over-limit", `the step would make ${counted(made, "column")}`, {
      hint: `A table may have ${counted(LIMITS.columns, "column")}, and a step may make ${counted(LIMITS.newCells, "cell")}.`,
    });
}

/** Applies rules to a table. A changed column keeps its place, and a new one goes last. Unless `strict`, a value outside a domain becomes missing. */
export async function withRules(
  context: Context,
  table: Table,
  rules: readonly Rule[],
  strict: boolean,
): Promise<Table> {
  const columns = new Map<string, Feature>(table.columns.map((column) => [column.name, column]));
  for (const rule of rules) {
    await context.node.pause();
    if (rule.kind === "drop") columns.delete(rule.column);
    else {
      const inputs = await readFeatures(inputsOf(rule).map(({ column }) => columns.get(column)!));
      if ("from" in rule && rule.from.length > 1) checkInputTypes(rule, inputs);
      columns.set(
        rule.column,
        setAside(context.node.spill, strict ? runChecked(rule, inputs, table) : runRule(rule, inputs).column),
      );
    }
  }
  return { ...table, columns: [...columns.values()] };
}

/** The fields that the engine adds to the result of a step that reshapes the table. */
export interface Changes {
  /** The columns that it makes or changes, each with the file's columns that it comes from. */
  outputs: { name: string; type: ColumnType; from: string[] }[];
  dropped: string[];
}

export function changesOf(earlier: readonly Stage[], name: string, rules: readonly Rule[]): Changes {
  const step = { name, apply: true, rules };
  const own = flowOf([step]);
  const made = new Set(own.outputs.map(({ column }) => column));
  const passing = new Set(
    rules.flatMap((rule) =>
      rule.kind === "drop" || own.inputs.some(({ column }) => column === rule.column) ? [] : rule.column,
    ),
  );
  return {
    outputs: flowOf([...earlier, step])
      .outputs.filter(({ column }) => made.has(column))
      .map(({ column, type, sources }) => ({ name: column, type, from: sources })),
    dropped: own.dropped.filter((column) => !passing.has(column)),
  };
}
