import type { Binning, Feature } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { type Binned, intoBins } from "../binning/binning.ts";
import { categoriesOf } from "./bounds.ts";
import type { Noise } from "./noise.ts";
import { noisyQuantiles, splitsAt } from "./quantiles.ts";

/** The share of a step's budget that is spent on the splits. The rest is for the counts in the bins. */
const SPLIT_SHARE = 0.3;

/** Bins numeric columns at noisy quantiles, and text columns by the categories in the job's `bounds`. */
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
