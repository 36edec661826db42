import { ASSOCIATIONS, LIMITS, STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { StepInfo } from "../../engine/step-plan.ts";
import { LABEL_BINS } from "../../primitives/selection/findings.ts";

/** The measures that a `woe` step computes from a column's bins. */
const BIN_MEASURES = ["iv", "chi2", ...ASSOCIATIONS] as const;
/** `kruskal` and `r` are computed in this step, from the correlation of a numeric column with the label. */
const MEASURES = [...BIN_MEASURES, "kruskal", "r"] as const;
export type Measure = (typeof MEASURES)[number];
export type BinMeasure = (typeof BIN_MEASURES)[number];

export const isBinMeasure = (measure: Measure): measure is BinMeasure =>
  BIN_MEASURES.some((each) => each === measure);

const share = (meaning: string): z.ZodOptional<z.ZodNumber> =>
  z.number().min(0).max(1).optional().describe(meaning);
const least = (meaning: string): z.ZodOptional<z.ZodNumber> => z.number().min(0).optional().describe(meaning);
const count = (meaning: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(1).max(LIMITS.columns).optional().describe(meaning);

const fields = {
  by: z
    .enum(MEASURES)
    .optional()
    .describe("What ranks the columns. By default `iv` after a `woe` step, and otherwise their order."),
  max_missing: share("The share of missing values."),
  max_mode: z
    .number()
    .min(0.01)
    .max(1)
    .optional()
    .describe("The commonest value's share of those that are not missing."),
  max_z_outliers: share("The share of values over 3 standard deviations from the mean."),
  max_iqr_outliers: share("The share of values over 1.5 interquartile ranges beyond a quartile."),
  max_psi: least("The population stability index, from the last `psi` step."),
  min_iv: least("The information value, from the last `woe` step."),
  min_chi2: least("χ² of the last `woe` step's bins against the label."),
  min_cramers_v: share("Cramér's V of the last `woe` step's bins against the label."),
  min_tschuprows_t: share("Tschuprow's T of the last `woe` step's bins against the label."),
  min_kruskal: least("Kruskal-Wallis H of a numeric column between the two classes."),
  min_r: share("A numeric column's absolute correlation with the label."),
  clusters: count("Joins correlated columns into this many clusters."),
  cluster_correlation: share("Joins clusters while their mean absolute correlation is at least this."),
  per_cluster: count("Keeps this many of the best in each cluster; 1 by default."),
  max_correlation: share("The absolute correlation with a better column that is kept."),
  max_spearman: share("The absolute rank correlation with a better column that is kept."),
  max_association: share(
    "The association with a better column that is kept. It applies to text columns and binned columns.",
  ),
  association: z.enum(ASSOCIATIONS).optional().describe("For `max_association`; `cramers_v` by default."),
  max_vif: z
    .number()
    .min(1)
    .optional()
    .describe("Drops the column with the highest VIF until none is above this."),
  best: count("Keeps at most this many."),
};

export const options = strictObject(fields, STEP_KEYS)
  .refine(
    (chosen) => Object.keys(chosen).some((option) => option !== "by"),
    "give at least one test, such as min_iv or max_correlation",
  )
  .refine(
    ({ per_cluster, clusters, cluster_correlation }) =>
      per_cluster === undefined || (clusters ?? cluster_correlation) !== undefined,
    "per_cluster needs clusters or cluster_correlation",
  )
  .refine(
    ({ association, max_association }) => association === undefined || max_association !== undefined,
    "association needs max_association",
  );

export type SelectOptions = z.output<typeof options>;

/** Whether any chosen test needs the matrix of Pearson's correlations. */
export const usesPearson = ({
  clusters,
  cluster_correlation,
  max_correlation,
  max_vif,
}: SelectOptions): boolean => (clusters ?? cluster_correlation ?? max_correlation ?? max_vif) !== undefined;

/** The measure that ranks the columns. Without `by`, it is `iv` if a test needs a ranking and a `woe` step came before. */
export function rankedBy(chosen: SelectOptions, step: StepInfo): Measure | undefined {
  const ranks =
    usesPearson(chosen) || (chosen.max_spearman ?? chosen.max_association ?? chosen.best) !== undefined;
  return chosen.by ?? (ranks && LABEL_BINS.lastIn(step.earlier) ? "iv" : undefined);
}

/** The measures that the step needs, either to rank the columns or to test a minimum. */
export const measuresIn = (chosen: SelectOptions, step: StepInfo): Measure[] =>
  MEASURES.filter((measure) => measure === rankedBy(chosen, step) || chosen[`min_${measure}`] !== undefined);

/** Which statistics the step must compute. Each one has its own disclosures. */
export function statisticsNeeded(
  chosen: SelectOptions,
  step: StepInfo,
): Record<"r" | "kruskal" | "pearson" | "spearman" | "association", boolean> {
  const measures = measuresIn(chosen, step);
  return {
    r: measures.includes("r"),
    kruskal: measures.includes("kruskal"),
    pearson: usesPearson(chosen),
    spearman: chosen.max_spearman !== undefined,
    association: chosen.max_association !== undefined,
  };
}
