/** Charts as inline SVG. ECharts draws them here, so the report holds no script. */
import { printable } from "@fedprep/core";
import type { Colour } from "@fedprep/protocols";
import { Html, html } from "@fedprep/web";
import { BarChart, HeatmapChart, LineChart, ScatterChart } from "echarts/charts";
import {
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  VisualMapContinuousComponent,
} from "echarts/components";
import { type EChartsCoreOption, init, setPlatformAPI, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";

use([
  BarChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  VisualMapContinuousComponent,
  SVGRenderer,
]);

// The reader's font is not known, so labels get room for a wide one.
setPlatformAPI({
  measureText: (text) => ({ width: 7.2 * text.length + 5 * (text.match(/[\u2e80-\uffff]/g)?.length ?? 0) }),
});

/** From Okabe and Ito's palette, which those who are colour-blind can tell apart. */
export const COLOURS: Record<Colour, string> = {
  blue: "#0072b2",
  sky: "#9ccbe8",
  orange: "#d55e00",
  amber: "#e69f00",
  green: "#009e73",
  grey: "#7d8794",
  black: "#1c2530",
};

/** The widths, in pixels, of half the page and of all of it. */
export const [HALF, WHOLE] = [510, 1030];
const LONGEST_LABEL = 22;

/** Shortens a name to fit on an axis. */
export function label(text: string): string {
  const characters = [...printable(text)];
  return characters.length > LONGEST_LABEL
    ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…`
    : characters.join("");
}

export function figure(caption: string, width: number, height: number, option: EChartsCoreOption): Html {
  const chart = init(null, null, { renderer: "svg", ssr: true, width, height });
  try {
    chart.setOption({ animation: false, textStyle: { fontFamily: "sans-serif" }, ...option });
    // Its styles are for hovering, and its data attributes for scripts.
    const svg = chart
      .renderToSVGString()
      .replace(/<style[^]*<\/style>|<[^>]+>/g, (tag) =>
        tag.startsWith("<style") ? "" : tag.replace(/ (ecmeta_\w+|class)="[^"]*"/g, ""),
      );
    return html`<figure><figcaption>${caption}</figcaption><div role="img" aria-label="${caption}">${new Html(svg)}</div></figure>`;
  } finally {
    chart.dispose();
  }
}

export const GRID = { left: 8, right: 16, top: 34, bottom: 8, outerBoundsMode: "same" };
export const LEGEND = { top: 0, itemWidth: 14, itemHeight: 9, itemGap: 14 };

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
export const valueAxis = (shares?: boolean): object => ({
  type: "value",
  axisLabel: shares ? { formatter: percent } : {},
});
