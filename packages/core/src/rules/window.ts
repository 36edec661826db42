/** Rolling statistics over the earlier rows of a row's group, going back at most a set time. */
import { countBelow } from "../stats/quantiles.ts";
import { type Column, type NumericColumn, rowRange } from "../table/columns.ts";
import { cellsAs } from "./cells-of.ts";
import type { RuleOf } from "./rule.ts";

type Statistic = RuleOf<"window">["statistic"];

/** Gives the statistic of `values[start..end)`. Neither bound ever moves back. */
type Slider = (start: number, end: number) => number;

type Summary = Record<Exclude<Statistic, "median" | "std" | "mean">, number> & { squares: number };

function joined(left: Summary | undefined, right: Summary): Summary {
  if (left === undefined) return right;
  const count = left.count + right.count;
  const gap = left.sum / left.count - right.sum / right.count;
  return {
    count,
    sum: left.sum + right.sum,
    min: Math.min(left.min, right.min),
    max: Math.max(left.max, right.max),
    squares: left.squares + right.squares + (gap * gap * left.count * right.count) / count,
  };
}

/**
 * Slides a window using a queue made of two stacks. Nothing is ever subtracted, so a huge value causes no
 * rounding error once it has left the window.
 */
function summarySlider(values: Float64Array, statistic: Exclude<Statistic, "median">): Slider {
  const single = (value: number): Summary => ({ count: 1, sum: value, min: value, max: value, squares: 0 });
  let [middle, reached] = [0, 0];
  /** `older[i]` summarises the `i + 1` values just before `middle`. */
  let older: Summary[] = [];
  let newer: Summary | undefined;
  return (start, end) => {
    if (start >= middle) {
      [older, newer, middle, reached] = [[], undefined, end, end];
      for (let at = end - 1; at >= start; at--) older.push(joined(older.at(-1), single(values[at])));
    }
    for (; reached < end; reached++) newer = joined(newer, single(values[reached]));
    const all = joined(newer, older[middle - 1 - start]);
    if (statistic === "std") return Math.sqrt(all.squares / (all.count - 1));
    return statistic === "mean" ? all.sum / all.count : all[statistic];
  };
}

/** A Fenwick tree counts the window's values by rank. */
function medianSlider(values: Float64Array): Slider {
  const sorted = values.toSorted();
  const tree = new Int32Array(values.length + 1);
  const add = (at: number, change: number): void => {
    for (let node = countBelow(sorted, values[at]) + 1; node < tree.length; node += node & -node)
      tree[node] += change;
  };
  const valueAt = (index: number): number => {
    let [node, left] = [0, index];
    for (let step = 1 << (31 - Math.clz32(values.length)); step > 0; step >>= 1)
      if (node + step < tree.length && tree[node + step] <= left) left -= tree[(node += step)];
    return sorted[node];
  };
  let [from, to] = [0, 0];
  return (start, end) => {
    for (; to < end; to++) add(to, 1);
    for (; from < start; from++) add(from, -1);
    return valueAt((end - start - 1) >> 1) / 2 + valueAt((end - start) >> 1) / 2;
  };
}

/** Computes a window rule's column. `stray` is called for each row whose time is not a date. */
export function applyWindow(
  { column: name, statistic, milliseconds }: RuleOf<"window">,
  [source, time, ...by]: readonly Column[],
  stray: (row: number) => void,
): NumericColumn {
  const { values } = source as NumericColumn;
  const [timeAt, keysAt] = [cellsAs("date", time), by.map((column) => cellsAs("any", column))];
  const groups = new Map<string, number[]>();
  for (const row of rowRange(values.length)) {
    const keys = keysAt.map((keyAt) => keyAt(row));
    if (timeAt(row) === undefined) stray(row);
    if (typeof timeAt(row) !== "number" || keys.includes(null)) continue;
    const key = JSON.stringify(keys.map(String));
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const moment = timeAt as (row: number) => number;
  const output = new Float64Array(values.length).fill(NaN);
  for (const rows of groups.values()) {
    const present = rows
      .sort((left, right) => moment(left) - moment(right))
      .filter((row) => !Number.isNaN(values[row]));
    const [times, numbers] = [
      Float64Array.from(present, moment),
      Float64Array.from(present, (row) => values[row]),
    ];
    const slide = statistic === "median" ? medianSlider(numbers) : summarySlider(numbers, statistic);
    for (const row of rows) {
      const [start, end] = [countBelow(times, moment(row) - milliseconds), countBelow(times, moment(row))];
      output[row] = start < end ? slide(start, end) : statistic === "count" ? 0 : NaN;
    }
  }
  return { type: "numeric", name, values: output };
}
