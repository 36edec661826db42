/** Applies a pipeline to plain objects. */
import { type CellReader, cellReader, missingSpellings, parseNumber } from "../table/cells.ts";
import { sureDate } from "../table/dates.ts";
import { FedprepError } from "../errors.ts";
import { findName } from "../table/names.ts";
import { type Pipeline, parsePipeline } from "./pipeline.ts";
import { type Column, cellAt, speltAs, textColumn, withPlainWholeNumbers } from "../table/columns.ts";
import { quoted, suggest } from "../text.ts";
import { BOOLEAN_NUMBERS } from "../table/truths.ts";
import { type Flow, flowOf, looksBack, withoutDeadRules } from "./flow.ts";
import { type Input, inputsOf } from "./rule.ts";
import { Transform } from "./transform.ts";

export interface AppliedRecord {
  /** A copy with the rules applied. `null` is missing. */
  record: Record<string, unknown>;
  /** The columns that held a category which the fit never saw, or a value outside a rule's domain. */
  unseen: string[];
}

export interface Applied {
  /** Copies of the records with the rules applied. `null` is missing. */
  records: Record<string, unknown>[];
  /** Per column, how many records held a category that the fit never saw, or a value outside a rule's domain. */
  unseen: Record<string, number>;
}

function plainText(cell: unknown): string | null | undefined {
  if (cell === null || cell === undefined || Number.isNaN(cell)) return null;
  if (typeof cell === "string") return cell;
  if (cell instanceof Date) return cell.toJSON() ?? undefined;
  const isPlain = typeof cell === "number" || typeof cell === "bigint" || typeof cell === "boolean";
  return isPlain ? String(cell) : undefined;
}

/** Whether a cell is an integer too large for a double, which JavaScript may already have rounded. */
const hasLostDigits = (cell: unknown): boolean => Number.isInteger(cell) && !Number.isSafeInteger(cell);

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null;

class Applier {
  readonly flow: Flow;
  readonly #missing: readonly string[];
  readonly #readers: ReadonlyMap<Input["type"], CellReader>;
  readonly #known: ReadonlySet<string>;
  readonly #where: (index: number) => string;

  constructor(pipeline: unknown, where: (index: number) => string) {
    const { steps, missing = [], not_missing } = parsePipeline(pipeline);
    this.flow = flowOf(withoutDeadRules(steps));
    this.#missing = missing;
    const types = new Set(this.flow.inputs.map(({ type }) => type));
    this.#readers = new Map(
      [...types].map((type) => [type, cellReader(missingSpellings({ missing, not_missing }, type))]),
    );
    this.#known = new Set([...this.flow.inputs, ...this.flow.outputs].map(({ column }) => column));
    this.#where = where;
  }

  apply(records: readonly object[]): Applied {
    const { inputs, dropped } = this.flow;
    const transform = new Transform(this.flow);
    const outputs = transform.run(inputs.map((input) => this.#column(records, input)));
    const copies = records.map((record, row) => {
      const keyOf = this.#keysIn(record);
      const copy = new Map<string, unknown>(Object.entries(record));
      for (const name of dropped) copy.delete(keyOf(name) ?? name);
      for (const column of outputs) copy.set(keyOf(column.name) ?? column.name, cellAt(column, row));
      return Object.fromEntries(copy);
    });
    const unseen = transform.strays.map(({ rule, rows }): [string, number] => [
      inputsOf(rule)[rule.kind === "window" ? 1 : 0].column,
      rows,
    ]);
    return { records: copies, unseen: Object.fromEntries(unseen) };
  }

  #keysIn(record: object): (name: string) => string | undefined {
    let others: string[] | undefined;
    return (name) =>
      Object.hasOwn(record, name)
        ? name
        : findName(name, (others ??= Object.keys(record).filter((key) => !this.#known.has(key))));
  }

  #column(records: readonly object[], input: Input): Column {
    const { column: name, type } = input;
    const refuse = (index: number, fault: string, hint: string): never => {
      throw new FedprepError("bad-column", `${this.#where(index)}: ${quoted(name)} ${fault}`, { hint });
    };
    const cells = records.map((record, index) => {
      const key =
        this.#keysIn(record)(name) ??
        refuse(index, "is absent", `Pass null for a missing value. ${suggest(name, Object.keys(record))}`);
      const cell = (record as Record<string, unknown>)[key];
      if (type === "string" && hasLostDigits(cell))
        refuse(index, "is a code with more digits than a number keeps", "Pass it as text or as a bigint.");
      const text = plainText(cell);
      if (text === undefined)
        return refuse(index, "is not a plain value", "Pass text, a number, a boolean, a Date or null.");
      return this.#readers.get(type)!(text);
    });
    if (type === "date")
      return textColumn(
        name,
        cells.map((text) => text && (sureDate(text) ?? text)),
      );
    if (type === "string") {
      const written = textColumn(name, cells);
      const column = input.plain_whole_numbers ? withPlainWholeNumbers(written, this.#missing) : written;
      return input.words ? speltAs(column, input.words) : column;
    }
    const codes = this.#missing.map(parseNumber);
    const values = Float64Array.from(cells, (text, index) => {
      if (text === null) return NaN;
      const number =
        parseNumber(text) ??
        BOOLEAN_NUMBERS.get(text.toLowerCase()) ??
        refuse(index, "is not a number", "It was fitted as numeric.");
      return codes.includes(number) ? NaN : number;
    });
    return { type, name, values };
  }
}

/** Checks the parsed contents of a `pipeline.json` once, and gives a function that applies it to one record. */
export function compile(pipeline: unknown): (record: object) => AppliedRecord {
  const applier = new Applier(pipeline, () => "the record");
  if (looksBack(applier.flow))
    throw new FedprepError("bad-pipeline", "the pipeline has a window, which one record cannot fill", {
      hint: "Apply it to a file or to all the records at once, or export it to SQL.",
    });
  return (record) => {
    if (!isObject(record) || Array.isArray(record))
      throw new FedprepError("bad-call", "a compiled pipeline takes one object", {
        hint: "Call it once for each record.",
      });
    const { records, unseen } = applier.apply([record]);
    return { record: records[0], unseen: Object.keys(unseen) };
  };
}

/** Transforms plain records with a party's fitted rules, as `fedprep apply` does a file. */
export function apply(pipeline: Pipeline, records: readonly object[]): Applied {
  const given: unknown = records;
  if (!Array.isArray(given) || !given.every(isObject))
    throw new FedprepError("bad-call", "apply takes an array of objects", {
      hint: "For one record, pass [record].",
    });
  return new Applier(pipeline, (index) => `records[${index}]`).apply(records);
}
