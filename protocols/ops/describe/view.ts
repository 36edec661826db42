import type { Cell, View } from "../../engine/view.ts";
import { longTable } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { missingValues } from "../../primitives/views/missing-values.ts";
import { digits, whole } from "../../primitives/views/numbers.ts";
import type { DescribeResult, NumericSummary, TextSummary } from "./result.ts";

const MOST_CATEGORIES = 5;

function numericCells({ count, mean, std, min, q1, q2, q3, max }: NumericSummary): Cell[] {
  return [whole(count), ...[mean, std, min, q1, q2, q3, max].map(digits)];
}

function textCells({ count, distinct, categories, total_counts }: TextSummary): Cell[] {
  const commonest = (total_counts ?? [])
    .map((rows, at) => ({ category: categories![at], rows }))
    .sort((one, other) => other.rows - one.rows)
    .slice(0, MOST_CATEGORIES)
    .map(({ category, rows }) => `${category} (${Number((100 * (rows / count)).toPrecision(3))}%)`);
  return [whole(count), whole(distinct), commonest.join(", ")];
}

export function present(result: DescribeResult): View {
  const { variables } = result;
  return {
    title: "Summary statistics",
    headline: fitHeadline(result, "summarised"),
    blocks: [
      longTable(
        ["column", "values", "mean", "deviation", "min", "first quartile", "median", "third quartile", "max"],
        variables
          .filter((each) => each.datatype === "numeric")
          .map((each) => [each.name, ...numericCells(each)]),
      ),
      longTable(
        ["column", "values", "categories", "the commonest"],
        variables.filter((each) => each.datatype === "string").map((each) => [each.name, ...textCells(each)]),
      ),
      ...missingValues(
        variables.map(({ name, count_na, total_count }) => ({ name, missing: count_na, rows: total_count })),
      ),
    ],
  };
}
