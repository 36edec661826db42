/** `describe` under `dp`. Values are cut off at their bounds, and there is no minimum or maximum. */
import { momentsFrom } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import { boundedSums, normalised, rangeOf } from "../../primitives/dp/bounds.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import type { Dp } from "../../primitives/dp/option.ts";
import { noisyQuantiles } from "../../primitives/dp/quantiles.ts";
import { type Summaries, summariseNumbers, summariseText } from "./result.ts";

/** The share of the privacy budget that is spent on the quartiles. */
const QUARTILE_SHARE = 0.3;
const POWERS = 4;

export async function describeWithNoise(context: Context, dp: Dp): Promise<Summaries> {
  const noise = new Noise(context, dp);
  const numeric = context.data.columns.filter((column) => column.type === "numeric");
  const quartiles = await noisyQuantiles(context, noise, QUARTILE_SHARE, numeric, [0.25, 0.5, 0.75]);
  const binned = await binWithNoise(
    context,
    noise,
    context.data.columns.filter(({ type }) => type === "string"),
    1,
  );
  const own = [
    [context.data.table.sourceRows.length],
    ...binned.map(({ totals }) => totals.slice(0, -1)),
    ...(await mapPausing(context, numeric, (column) =>
      boundedSums(normalised(column.values, rangeOf(context, column)), POWERS),
    )),
  ];
  const [[noisyRows], ...lists] = await noise.release(
    own,
    noise.left,
    1 + binned.length + (POWERS + 1) * numeric.length,
  );

  const whole = (count: number): number => Math.max(0, Math.round(count));
  const texts = binned.map(({ binning }, index) =>
    summariseText(binning.type === "string" ? binning.categories : [], lists[index].map(whole)),
  );
  const numbers = numeric.map((column, index) => {
    const [count, ...sums] = lists[binned.length + index];
    const [low, high] = rangeOf(context, column);
    const moments = momentsFrom(whole(count), { centre: (low + high) / 2, scale: (high - low) / 2 }, sums);
    // Noise can give figures that no table has.
    const possible = moments.central_moment_2 > 0 && moments.mean >= low && moments.mean <= high;
    const points = [NaN, ...quartiles[index].map((cell) => (cell.low + cell.high) / 2), NaN];
    return summariseNumbers(whole(count), points, possible ? moments : undefined, "dp");
  });
  return { rows: whole(noisyRows), numbers, texts };
}
