import type { BarChart, RankedBars } from "@fedprep/protocols";
import type { Html } from "@fedprep/web";
import { COLOURS, GRID, HALF, LEGEND, figure, label, valueAxis } from "./figure.ts";

const MOST_BARS = 20;

const thresholdLines = (axis: "xAxis" | "yAxis", values: readonly number[]): object => ({
  symbol: "none",
  silent: true,
  lineStyle: { color: COLOURS.grey, type: "dashed" },
  label: { color: "#566270" },
  data: values.map((value) => ({ [axis]: value })),
});

export function rankedBars({ caption, bars: all, thresholds = [], shares }: RankedBars): Html {
  const bars = all.slice(0, MOST_BARS);
  const rising = bars.toReversed();
  return figure(caption, HALF, 60 + 21 * bars.length, {
    grid: { ...GRID, top: 22 },
    xAxis: {
      ...valueAxis(shares),
      // The axis reaches the next threshold above the longest bar, if there is one.
      max: thresholds.find((line) => bars.every(({ value }) => value < line)),
    },
    yAxis: { type: "category", data: rising.map(({ name }) => label(name)), axisLabel: { interval: 0 } },
    series: {
      type: "bar",
      data: rising.map(({ value, colour = "blue" }) => ({ value, itemStyle: { color: COLOURS[colour] } })),
      markLine: thresholdLines("xAxis", thresholds),
    },
  });
}

export function barChart({ caption, names, series, stacked, shares, line, thresholds = [] }: BarChart): Html {
  const joined = names.length - (line?.apart ?? 0);
  const onRight = line && { name: line.name, yAxisIndex: 1, color: COLOURS[line.colour], symbolSize: 7 };
  const crowded = names.length * Math.max(...names.map((name) => label(name).length)) > 58;
  return figure(caption, HALF, crowded ? 290 : 240, {
    grid: GRID,
    legend: { ...LEGEND, show: series.length > 1 || line !== undefined },
    xAxis: {
      type: "category",
      data: names.map(label),
      axisLabel: { interval: names.length > 24 ? "auto" : 0, rotate: crowded ? 35 : 0, fontSize: 11 },
    },
    yAxis: [valueAxis(shares), ...(line ? [{ ...valueAxis(), splitLine: { show: false } }] : [])],
    series: [
      ...series.map(({ name, values, colour }) => ({
        type: "bar",
        name: label(name),
        data: values,
        color: COLOURS[colour],
        stack: stacked ? "all" : undefined,
        markLine: thresholdLines("yAxis", thresholds),
      })),
      ...(line
        ? [
            { ...onRight, type: "line", symbol: "circle", data: line.values.slice(0, joined) },
            {
              ...onRight,
              type: "scatter",
              itemStyle: { opacity: 1 },
              data: line.values.map((value, at) => (at < joined ? null : value)),
            },
          ]
        : []),
    ],
  });
}
