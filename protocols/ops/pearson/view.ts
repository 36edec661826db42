import { counted, listed } from "@fedprep/core";
import type { Block, HeatMap, Overview, View } from "../../engine/view.ts";
import type { PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import { badge, beside, owned, paragraph, table } from "../../primitives/views/blocks.ts";
import { fixed } from "../../primitives/views/numbers.ts";

const MOST_IN_OVERVIEW = 10;
const MOST_IN_TABLE = 15;
const MOST_MAPPED = 40;
/** A heat map of more columns than this needs the page's whole width. */
const MOST_BESIDE_TABLE = 10;
/** This many pairs always involve enough columns to fill the heat map. */
const MOST_PAIRS = (MOST_MAPPED * (MOST_MAPPED - 1)) / 2;

interface Pair {
  left: number;
  right: number;
  value: number;
}

/** Lists the most correlated pairs, strongest first. It discards weak pairs as it goes, since 1,000 columns make half a million. */
function strongestPairs(matrix: PearsonResult["matrix"]): Pair[] {
  const strongestOf = (pairs: Pair[]): Pair[] =>
    pairs.sort((one, other) => Math.abs(other.value) - Math.abs(one.value)).slice(0, MOST_PAIRS);
  let kept: Pair[] = [];
  let toBeat = -1;
  for (const [left, row] of matrix.entries()) {
    for (let right = left + 1; right < row.length; right++) {
      const value = row[right];
      if (value !== null && Math.abs(value) > toBeat) kept.push({ left, right, value });
    }
    if (kept.length > 2 * MOST_PAIRS) {
      kept = strongestOf(kept);
      toBeat = Math.abs(kept.at(-1)!.value);
    }
  }
  return strongestOf(kept);
}

/** The heat map shows every column or, if there are too many, the columns of the strongest pairs. */
function heatMap({ columns, matrix, ranks }: PearsonResult, pairs: readonly Pair[]): HeatMap {
  const mapped = new Set<number>(columns.length <= MOST_MAPPED ? columns.keys() : []);
  for (const { left, right } of pairs) if (mapped.size < MOST_MAPPED - 1) mapped.add(left).add(right);
  const order = [...mapped].sort((one, other) => one - other);
  const method = ranks
    ? `Spearman's correlation, of ${ranks === "exact" ? "exact ranks" : ranks}`
    : "Pearson's correlation";
  return {
    kind: "heat-map",
    caption:
      order.length < columns.length
        ? `${method}: the ${order.length} most correlated of ${counted(columns.length, "column")}`
        : method,
    names: order.map((column) => owned(columns[column])),
    values: order.map((row) => order.map((column) => matrix[row][column])),
  };
}

function reportBlocks(result: PearsonResult, pairs: readonly Pair[]): Block[] {
  const { columns } = result;
  if (columns.length < 2) return [];
  const map = heatMap(result, pairs);
  const strongest = table(
    ["the strongest pairs", "", "correlation", ""],
    pairs
      .slice(0, MOST_IN_TABLE)
      .map(({ left, right, value }) => [
        owned(columns[left]),
        owned(columns[right]),
        fixed(value),
        Math.abs(value) > 0.7 ? badge("over 0.7", "doubt") : "",
      ]),
  );
  const parts = map.names.length > 0 ? [map, strongest] : [strongest];
  const constant = columns.filter(({ reason }) => reason).map(owned);
  return [
    ...(map.names.length > MOST_BESIDE_TABLE ? parts : [beside(...parts)]),
    ...(constant.length > 0
      ? [paragraph(`Constant, and so without correlations: ${listed(constant)}.`)]
      : []),
  ];
}

function overviewOf({ columns, ranks }: PearsonResult, pairs: readonly Pair[]): Overview {
  const kind = ranks ? `Spearman correlations (ranks: ${ranks})` : "correlations";
  return {
    caption: `the strongest ${kind} among ${counted(columns.length, "column")}`,
    rows: pairs
      .slice(0, MOST_IN_OVERVIEW)
      .map(({ left, right, value }) => [
        owned(columns[left]),
        owned(columns[right]),
        { number: value.toFixed(4) },
      ]),
  };
}

export function present(result: PearsonResult): View {
  const pairs = strongestPairs(result.matrix);
  return {
    title: "Correlations",
    ...(pairs.length > 0 ? { overview: overviewOf(result, pairs) } : { headline: "no two columns vary" }),
    blocks: reportBlocks(result, pairs),
  };
}
