/** Runs rules over columns. Jobs, `apply` and single records all use this code. */
import { categoryBins } from "../binning/bins.ts";
import { type Column, MISSING_CODE, rowsIn, speltAs, textColumn } from "../table/columns.ts";
import { counted, listed, quoted } from "../text.ts";
import { type ParsedCell, categoriesAs, cellsAs } from "./cells-of.ts";
import type { Flow } from "./flow.ts";
import { applyRule } from "./lookup.ts";
import type { RowFunction, Value } from "./row-function.ts";
import { FUNCTIONS, type MakingRule, type RuleOf, inputsOf, kindAt, outputType } from "./rule.ts";
import { applyWindow } from "./window.ts";

/** The rows for which a rule has no output, because of an unseen category or a value outside its domain. */
export interface Strays {
  rule: MakingRule;
  rows: number;
  first: number;
}

type Evaluate = ReturnType<RowFunction["make"]>;
const evaluators = new WeakMap<object, Evaluate>();

function applyFunction(
  rule: RuleOf<"function">,
  inputs: readonly Column[],
  stray: (row: number) => void,
): Column {
  const entry = FUNCTIONS[rule.function];
  if (!evaluators.has(rule)) evaluators.set(rule, entry.make(rule.settings));
  const evaluate = evaluators.get(rule)!;
  const answer = (cells: ParsedCell[]): ReturnType<Evaluate> => {
    if (cells.includes(undefined)) return undefined;
    return entry.seesMissing || !cells.includes(null) ? evaluate(...(cells as Value[])) : null;
  };
  const [first] = inputs;
  let answerAt: (row: number) => ReturnType<Evaluate>;
  if (inputs.length === 1 && first.type === "string") {
    const answers = [null, ...categoriesAs(kindAt(entry, 0), first.categories)].map((cell) => answer([cell]));
    answerAt = (row) => answers[first.codes[row] - MISSING_CODE];
  } else {
    const readers = inputs.map((column, place) => cellsAs(kindAt(entry, place), column));
    answerAt = (row) => answer(readers.map((cellAt) => cellAt(row)));
  }
  const cellAt = (row: number): Value | null => {
    const value = answerAt(row);
    if (value === undefined) stray(row);
    return value ?? null;
  };
  const length = rowsIn(first);
  if (outputType(rule) === "string")
    return textColumn(
      rule.column,
      Array.from({ length }, (_, row) => cellAt(row)?.toString() ?? null),
    );
  return {
    type: "numeric",
    name: rule.column,
    values: new Float64Array(length).map((_, row) => Number(cellAt(row) ?? NaN)),
  };
}

export function runRule(rule: MakingRule, inputs: readonly Column[]): { column: Column; strays: Strays } {
  const strays = { rule, rows: 0, first: -1 };
  const stray = (row: number): void => {
    if (strays.rows++ === 0) strays.first = row;
  };
  if (rule.kind === "function") return { column: applyFunction(rule, inputs, stray), strays };
  if (rule.kind === "window") return { column: applyWindow(rule, inputs, stray), strays };
  let [input] = inputs;
  if (rule.type === "string" && input.type === "string") {
    input = speltAs(input, rule.categories);
    const known = categoryBins(rule.categories);
    const isUnseen = input.categories.map((category) => !known.has(category));
    if (isUnseen.includes(true))
      input.codes.forEach((code, row) => code !== MISSING_CODE && isUnseen[code] && stray(row));
  }
  return { column: applyRule(rule, input), strays };
}

/** Describes such rows in a message, without quoting any value. `first` counts a file's data rows from 0. */
export function describeStrays({ rule, rows, first }: Strays): string {
  const names = inputsOf(rule).map(({ column }) => quoted(column));
  if (rule.kind !== "function" && rule.kind !== "window")
    return `column ${names[0]} has an unseen category in ${counted(rows, "row")}`;
  const [what, domain] =
    rule.kind === "window" ? ["a window", "dates"] : [rule.function, FUNCTIONS[rule.function].domain];
  const subject = rule.kind === "window" ? names[1] : listed(names);
  return `column ${subject} has ${counted(rows, "value")} outside the domain of ${what}, which needs ${domain}; the first is in data row ${first + 1}`;
}

export const strayWarning = (strays: Strays): string =>
  `${describeStrays(strays)}, applied as ${strays.rule.kind === "lookup" ? "the else bin" : "missing"}`;

/** Applies a flow's rules to a table, either whole or in consecutive batches of rows. */
export class Transform {
  readonly #flow: Flow;
  readonly #strays = new Map<MakingRule, Strays>();
  #rowsDone = 0;

  constructor(flow: Flow) {
    this.#flow = flow;
  }

  /**
   * The rows that rules had no output for. Identical findings of several rules on one column are listed once.
   */
  get strays(): Strays[] {
    return [...new Map([...this.#strays.values()].map((each) => [describeStrays(each), each])).values()];
  }

  /** Runs one of the flow's rules, for a caller that keeps the columns itself. */
  runRule(rule: MakingRule, inputs: readonly Column[]): Column {
    const { column, strays } = runRule(rule, inputs);
    const { rows = 0, first = this.#rowsDone + strays.first } = this.#strays.get(rule) ?? {};
    if (strays.rows > 0) this.#strays.set(rule, { rule, rows: rows + strays.rows, first });
    return { ...column, name: rule.column };
  }

  /** Takes the flow's inputs and gives its outputs, each in order. It yields between rules, for a caller to pause. */
  *#steps(inputs: readonly Column[]): Generator<void, Column[]> {
    const columns = new Map(this.#flow.inputs.map(({ column }, at) => [column, inputs[at]]));
    for (const rule of this.#flow.rules) {
      if (rule.kind === "drop") continue;
      columns.set(
        rule.column,
        this.runRule(
          rule,
          inputsOf(rule).map((input) => columns.get(input.column)!),
        ),
      );
      yield;
    }
    this.#rowsDone += inputs.length > 0 ? rowsIn(inputs[0]) : 0;
    return this.#flow.outputs.map(({ column }) => columns.get(column)!);
  }

  run(inputs: readonly Column[]): Column[] {
    for (const steps = this.#steps(inputs); ;) {
      const next = steps.next();
      if (next.done) return next.value;
    }
  }

  async runPausing(inputs: readonly Column[], pause: () => Promise<unknown>): Promise<Column[]> {
    for (const steps = this.#steps(inputs); ; await pause()) {
      const next = steps.next();
      if (next.done) return next.value;
    }
  }
}
