import type { Binning, Feature } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { type Binned, intoBins } from "../binning/binning.ts";
import { categoriesOf } from "./bounds.ts";
import type { Noise } from "./noise.ts";
import { noisyQuantiles, splitsAt } from "./quantiles.ts";

/** Of a step's guarantee. The rest is for the counts in the bins. */
const SPLIT_SHARE = 0.3;

/** Like `binColumns`, with noisy splits and the job's own lists of categories. */
export async function binWithNoise(
  context: Context,
  noise: Noise,
  features: readonly Feature[],
  bins: number,
): Promise<Binned[]> {
  const columns = await readTogether(context, features);
  const numeric = columns.filter((column) => column.type === "numeric");
  const cells = await noisyQuantiles(
    context,
    noise,
    SPLIT_SHARE,
    numeric,
    Array.from({ length: bins - 1 }, (_, split) => (split + 1) / bins),
  );
  return mapPausing(context, columns, (column) => {
    const binning: Binning =
      column.type === "numeric"
        ? { type: "numeric", split_points: splitsAt(cells[numeric.indexOf(column)]) }
        : { type: "string", categories: categoriesOf(context, column) };
    return intoBins(context, column, binning);
  });
}
