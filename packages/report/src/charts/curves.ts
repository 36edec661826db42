import type { Curves } from "@fedprep/protocols";
import type { Html } from "@fedprep/web";
import { COLOURS, GRID, HALF, LEGEND, figure, valueAxis } from "./figure.ts";

export function curveChart({ caption, xLabel, yLabel, shares, curves }: Curves): Html {
  const axis = (name: string | undefined, nameGap: number): object => ({
    ...valueAxis(shares),
    name,
    nameLocation: "middle",
    nameGap,
    scale: true,
    ...(shares && { min: 0, max: 1 }),
  });
  return figure(caption, HALF, 320, {
    grid: GRID,
    legend: LEGEND,
    xAxis: { ...axis(xLabel, 26), ...(!shares && { minInterval: 1 }) },
    yAxis: axis(yLabel, 44),
    series: curves.map(({ name, points, colour, style }) =>
      style === "points"
        ? { type: "scatter", name, data: points, color: COLOURS[colour], symbolSize: 7 }
        : {
            type: "line",
            name,
            data: points,
            color: COLOURS[colour],
            symbol: "none",
            step: style === "steps" && "end",
            lineStyle: { type: style === "dashed" ? "dashed" : "solid" },
          },
    ),
  });
}
