import {
  ASSOCIATIONS,
  MOST_CARVED,
  STEP_KEYS,
  TRENDS,
  columnName,
  entryFor,
  mapOf,
  plainName,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import { binCount } from "../../primitives/binning/binning.ts";
import {
  SPLIT_METHODS,
  SPLIT_USES,
  type Splitting,
  splitFault,
  splitOptions,
} from "../../primitives/binning/split-options.ts";
import { dpOption } from "../../primitives/dp/option.ts";
import { listedCategory, onlyFor, someOf } from "../../primitives/options/schemas.ts";

/** For each method that merges starting bins by their labels, its default `init_bins` and its limits. */
const MERGING = {
  chimerge: { defaultInitBins: 100, mostInitBins: Infinity, mostBins: Infinity },
  tree: { defaultInitBins: 100, mostInitBins: Infinity, mostBins: Infinity },
  monotonic: { defaultInitBins: 20, mostInitBins: 200, mostBins: 50 },
  carve: { defaultInitBins: 20, mostInitBins: MOST_CARVED, mostBins: 20 },
};
type Merging = keyof typeof MERGING;
const MERGING_METHODS = ["chimerge", "tree", "monotonic", "carve"] as const;

export const isMerging = (method: string): method is Merging => Object.hasOwn(MERGING, method);

const categoryList = someOf(listedCategory, MOST_CARVED);

const fields = strictObject(
  {
    method: z
      .enum([...SPLIT_METHODS, ...MERGING_METHODS])
      .default("quantile")
      .describe(
        "A method of `bin` that needs no label, or a method that merges starting bins by their labels.",
      ),
    bins: binCount
      .default(10)
      .describe(
        "The greatest number of bins, though `chimerge` may stop at more. It can be up to 50 for `monotonic`, and 20 for `carve`.",
      ),
    ...splitOptions,
    split_points: splitOptions.split_points.describe(
      "For `custom`: one list for all columns, or a list by column, which then are the step's columns. With another method, lists by column override it.",
    ),
    groups: mapOf(
      columnName,
      someOf(categoryList).refine(
        (groups) => categoryList.safeParse(groups.flat()).success,
        `list up to ${MOST_CARVED} categories, each once`,
      ),
    )
      .optional()
      .describe("For text columns: lists of the categories that share a bin. They override the method."),
    orders: mapOf(columnName, categoryList)
      .optional()
      .describe("For text columns: their categories in order, so that only neighbours merge."),
    min_class_rows: z
      .int()
      .min(0)
      .default(3)
      .describe(
        "A bin with fewer rows of either class is pooled before its WOE leaves the label holder. 0 turns that off.",
      ),
    init_bins: binCount
      .optional()
      .describe(
        "The quantile bins to start from. By default 100 for `chimerge` and `tree`; 20 for `monotonic` (up to 200) and `carve` (up to 100).",
      ),
    p_value: z
      .number()
      .gt(0)
      .lt(1)
      .optional()
      .describe("For `chimerge`: it stops at a χ² this significant; 0.1 by default."),
    min_share: z
      .number()
      .min(0)
      .max(0.5)
      .optional()
      .describe(
        "For `tree`, `monotonic` and `carve`: each bin's least share of the rows that are not missing; 0.05 by default.",
      ),
    trend: z
      .enum(TRENDS)
      .optional()
      .describe("For `monotonic`: the WOE's shape; `either` direction by default."),
    criterion: z
      .enum(["gini", "entropy"])
      .optional()
      .describe("For `tree`: the measure of impurity; `gini` by default."),
    measure: z
      .enum(ASSOCIATIONS)
      .optional()
      .describe("For `carve`: what to maximise; by default `tschuprows_t`, which leaves fewer bins."),
    missing: z
      .enum(["apart", "grouped"])
      .optional()
      .describe("For `carve`: `grouped` lets missing values join a bin. By default they stay `apart`."),
    sample: plainName
      .optional()
      .describe("For `carve`: the bins' label rates must be in the same order on this sample."),
    dp: dpOption,
  },
  STEP_KEYS,
);

export type WoeOptions = z.output<typeof fields>;

/** The splits that override the method, by column. */
export const overrides = ({ method, split_points }: WoeOptions): Record<string, number[]> =>
  method === "custom" || Array.isArray(split_points) ? {} : (split_points ?? {});

/** The columns whose starting bins the job gives. */
export const givenColumns = (chosen: WoeOptions): string[] =>
  [overrides(chosen), chosen.groups ?? {}, chosen.orders ?? {}].flatMap((map) => Object.keys(map));

/** A text column's categories in the order that `groups` or `orders` lists them, if either does. */
export const listedCategories = (
  { groups = {}, orders = {} }: WoeOptions,
  name: string,
): string[] | undefined => entryFor(groups, name)?.flat() ?? entryFor(orders, name);

/** The bins that the method starts from. */
export function startingBins({
  method,
  bins,
  init_bins,
  quantiles,
  error,
  split_points,
}: WoeOptions): Splitting {
  if (isMerging(method)) return { method: "quantile", bins: init_bins ?? MERGING[method].defaultInitBins };
  return { method, bins, quantiles, error, ...(method === "custom" && { split_points }) };
}

function faultOf(chosen: WoeOptions): string | undefined {
  const { method, bins, init_bins = 0, split_points, sample, dp } = chosen;
  const given = givenColumns(chosen);
  if (method !== "custom" && Array.isArray(split_points))
    return "one list of split_points for all columns needs method: custom";
  if (new Set(given).size < given.length)
    return "a column is under more than one of split_points, groups and orders";
  if (dp && (given.length > 0 || sample !== undefined))
    return "dp takes no split_points, groups, orders or sample";
  if (!isMerging(method)) return splitFault(startingBins(chosen), dp);
  const { mostBins, mostInitBins } = MERGING[method];
  return bins > mostBins || init_bins > mostInitBins
    ? `method: ${method} takes up to ${mostBins} bins and ${mostInitBins} init_bins`
    : undefined;
}

export const options = fields
  .superRefine(
    onlyFor({
      quantiles: SPLIT_USES.quantiles,
      error: SPLIT_USES.error,
      init_bins: MERGING_METHODS,
      p_value: ["chimerge"],
      min_share: ["tree", "monotonic", "carve"],
      trend: ["monotonic"],
      criterion: ["tree"],
      measure: ["carve"],
      missing: ["carve"],
      sample: ["carve"],
    }),
  )
  .superRefine((chosen, context) => {
    const fault = faultOf(chosen);
    if (fault) context.addIssue(fault);
  });
