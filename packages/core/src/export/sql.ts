/** A pipeline's rules as one SELECT, in the SQL that PostgreSQL and DuckDB share. */
import type { MissingOptions } from "../table/cells.ts";
import { FedprepError } from "../errors.ts";
import type { Pipeline } from "../rules/pipeline.ts";
import { type Flow, flowOf } from "../rules/flow.ts";
import { inputsOf, outputType } from "../rules/rule.ts";
import { DOUBLE, sqlName } from "../rules/sql-text.ts";
import { listed, quoted } from "../text.ts";
import { type Exported, cannotExport, modelWarnings } from "./exported.ts";
import { dateInputs } from "./sql-dates.ts";
import { type SqlCell, isInexact, readSql, ruleSql } from "./sql-rules.ts";

export interface SqlSource {
  /** The table's name, after its schema's if there is one. */
  table: readonly string[];
  /** Columns to pass through. */
  keep: readonly string[];
}

/**
 * A column of the query. One layer of subquery computes it, and the layers above pass it on while it is
 * needed.
 */
interface Node extends SqlCell {
  sql: string;
  layer: number;
  neededBy: number;
}

const POSTGRES = { nameBytes: 63, columns: 1_664 };
const READ_LAYER = 1;

/** What `String.prototype.trim` removes. */
const PADDING = [9, 10, 11, 12, 13, 32, 160, 5760, 8232, 8233, 8239, 8287, 12288, 65279].concat(
  Array.from({ length: 11 }, (_, step) => 8192 + step),
);

/**
 * Whether PostgreSQL accepts the text. It refuses lone surrogates and NUL, which a literal writes as chr(0).
 */
const isStorable = (sql: string): boolean => !/[\0\p{Cs}]|\bchr\(0\)/u.test(sql);

function checkLengths(names: readonly string[]): string[] {
  const shortNames = new Map<string, string>();
  for (const name of new Set(names)) {
    const short = name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(POSTGRES.nameBytes)).read);
    if (shortNames.has(short))
      throw cannotExport(
        [name],
        "SQL",
        `PostgreSQL cannot tell its name from ${quoted(shortNames.get(short)!)}`,
      );
    shortNames.set(short, name);
  }
  return [...shortNames].flatMap(([short, name]) => (short === name ? [] : quoted(name)));
}

/** Refuses names that would not work, and gives warnings. */
function checkNames(flow: Flow, { table, keep }: SqlSource): string[] {
  const { inputs, outputs } = flow;
  const [read, written] = [inputs, outputs].map((some) => [...keep, ...some.map(({ column }) => column)]);
  const unfit = [...table, ...read, ...written].find((text) => text === "" || !isStorable(text));
  if (unfit !== undefined || new Set(written).size < written.length)
    throw new FedprepError(
      "bad-call",
      unfit === undefined
        ? "a column to keep is fitted, or is named twice"
        : `SQL cannot name ${quoted(unfit)}`,
      {
        hint: "Check --table and --keep.",
      },
    );
  const long = [...new Set([...checkLengths(read), ...checkLengths(written)])];
  const dated = dateInputs(flow).map(quoted);
  return [
    long.length > 0 && `PostgreSQL cuts the name of ${listed(long)} to ${POSTGRES.nameBytes} bytes`,
    dated.length > 0 &&
      `SQL cannot read dates in every spelling, so store ${listed(dated)} as DATE, as TIMESTAMP or like 2024-01-31, and work in UTC`,
    Math.max(read.length, written.length) > POSTGRES.columns &&
      `PostgreSQL selects at most ${POSTGRES.columns} columns`,
  ].filter((warning) => warning !== false);
}

/**
 * Builds the query's columns. Users' column names appear only in the first and last layers, so they never
 * clash with the generated aliases.
 */
function buildNodes(
  { inputs, rules, outputs }: Flow,
  keep: readonly string[],
  missing: MissingOptions,
): { nodes: Node[]; results: [Node, string][] } {
  const nodes: Node[] = [];
  const add = (from: readonly Node[], sql: string, inexact = false): Node => {
    const layer = Math.max(-1, ...from.map((node) => node.layer)) + 1;
    for (const node of from) node.neededBy = Math.max(node.neededBy, layer);
    nodes.push({ alias: `c${nodes.length}`, sql, inexact, layer, neededBy: layer });
    return nodes.at(-1)!;
  };
  const kept = keep.map((column): [Node, string] => [add([], `source.${sqlName(column)}`), column]);
  const current = new Map<string, Node>();
  for (const input of inputs) {
    const text = add([], `trim(CAST(source.${sqlName(input.column)} AS TEXT), padding.blanks)`);
    current.set(input.column, add([text], readSql(text.alias, input, missing)));
  }
  const unsupported = new Map<string, string>();
  for (const rule of rules) {
    if (rule.kind === "drop") continue;
    const from = inputsOf(rule).map(({ column }) => current.get(column)!);
    const sql = ruleSql(rule, from);
    const what = rule.kind === "function" ? rule.function : "a moving median";
    if (sql === undefined || !isStorable(sql))
      unsupported.set(rule.column, sql === undefined ? what : "text with a NUL character");
    const type = outputType(rule) === "numeric" ? DOUBLE : "TEXT";
    current.set(rule.column, add(from, `CAST(${sql} AS ${type})`, isInexact(rule, from)));
  }
  if (unsupported.size > 0)
    throw cannotExport(
      [...unsupported.keys()],
      "SQL",
      `it has no equivalent of ${listed([...new Set(unsupported.values())])}`,
    );
  return {
    nodes,
    results: [...kept, ...outputs.map(({ column }): [Node, string] => [current.get(column)!, column])],
  };
}

export function toSql(pipeline: Pipeline, source: SqlSource): Exported {
  const warnings = modelWarnings(pipeline);
  const all = flowOf(pipeline.steps);
  const wanted = all.outputs.map(({ column }) => column);
  const flow = { ...flowOf(pipeline.steps, wanted), outputs: all.outputs };
  warnings.push(...checkNames(flow, source));
  const { nodes, results } = buildNodes(flow, source.keep, pipeline);
  for (const [node] of results) node.neededBy = Infinity;

  const top = nodes.reduce((most, { layer }) => Math.max(most, layer), 0);
  const blanks = PADDING.map((code) => `chr(${code})`).join(" || ");
  let from = `${source.table.map(sqlName).join(".")} AS source,\n  (SELECT ${blanks} AS blanks) AS padding`;
  const select = (list: readonly string[]): string => `SELECT\n  ${list.join(",\n  ")}\nFROM ${from}`;
  for (let layer = 0; layer < top; layer++) {
    const live = nodes.filter((node) => node.layer <= layer && node.neededBy > layer);
    const list = live.map((node) => (node.layer === layer ? `${node.sql} AS ${node.alias}` : node.alias));
    // Without OFFSET 0, PostgreSQL would inline each rule into every branch of the next.
    from = `(\n${select(list)}${layer > READ_LAYER ? "\nOFFSET 0" : ""}\n) AS layer${layer}`;
  }
  return {
    text: select(
      results.map(([node, name]) => `${node.layer === top ? node.sql : node.alias} AS ${sqlName(name)}`),
    ),
    warnings,
  };
}
