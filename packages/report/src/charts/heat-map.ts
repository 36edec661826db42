import type { HeatMap } from "@fedprep/protocols";
import type { Html } from "@fedprep/web";
import { COLOURS, WHOLE, figure, label } from "./figure.ts";

export function heatMap({ caption, names, values }: HeatMap): Html {
  const cell = Math.min(48, Math.floor((WHOLE - 300) / names.length));
  const axis = {
    type: "category",
    data: names.map(label),
    axisTick: { show: false },
    axisLine: { show: false },
  };
  const side = cell * names.length;
  return figure(caption, side + 290, side + 130, {
    grid: { left: 170, top: 6, width: side, height: side, outerBoundsMode: "none" },
    xAxis: { ...axis, axisLabel: { interval: 0, rotate: 45, fontSize: 11 } },
    yAxis: { ...axis, inverse: true, axisLabel: { interval: 0, fontSize: 11 } },
    visualMap: {
      min: -1,
      max: 1,
      right: 30,
      top: 0,
      itemHeight: Math.min(140, side),
      text: ["+1", "−1"],
      inRange: { color: [COLOURS.orange, "#ffffff", COLOURS.blue] },
    },
    series: {
      type: "heatmap",
      data: values.flatMap((cells, row) =>
        cells.flatMap((value, column) => (value === null ? [] : [[column, row, Number(value.toFixed(2))]])),
      ),
      label: { show: cell >= 36, fontSize: 11 },
      itemStyle: { borderColor: "#fff", borderWidth: 1 },
    },
  });
}
