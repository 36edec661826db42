import { ASSOCIATIONS, LIMITS, STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { StepInfo } from "../../engine/step-plan.ts";
import { LABEL_BINS } from "../../primitives/selection/findings.ts";

/** Those that a `woe` step finds, and those that take the label's correlation with a numeric column. */
export const BINNED = ["iv", "chi2", ...ASSOCIATIONS] as const;
export const MEASURES = [...BINNED, "kruskal", "r"] as const;
export type Measure = (typeof MEASURES)[number];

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
  max_psi: least("As the last `psi` step found it."),
  min_iv: least("As the last `woe` step found it, like the next three."),
  min_chi2: least("χ² of the bins against the label."),
  min_cramers_v: share("Cramér's V of the same."),
  min_tschuprows_t: share("Tschuprow's T of the same."),
  min_kruskal: least("Kruskal-Wallis H of a numeric column between the two classes."),
  min_r: share("A numeric column's absolute correlation with the label."),
  clusters: count("Joins correlated columns into this many clusters."),
  cluster_correlation: share("Joins clusters while their mean absolute correlation is at least this."),
  per_cluster: count("Keeps this many of the best in each cluster; 1 by default."),
  max_correlation: share("The absolute correlation with a better column that is kept."),
  max_spearman: share("The same, of ranks."),
  max_association: share("The same, of text columns and of those that `woe` has binned."),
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

export const usesPearson = ({
  clusters,
  cluster_correlation,
  max_correlation,
  max_vif,
}: SelectOptions): boolean => (clusters ?? cluster_correlation ?? max_correlation ?? max_vif) !== undefined;

/** Nothing where no test prefers one column to another. */
export function rankedBy(chosen: SelectOptions, step: StepInfo): Measure | undefined {
  const ranks =
    usesPearson(chosen) || (chosen.max_spearman ?? chosen.max_association ?? chosen.best) !== undefined;
  return chosen.by ?? (ranks && LABEL_BINS.lastIn(step.earlier) ? "iv" : undefined);
}

export const measuresIn = (chosen: SelectOptions, step: StepInfo): Measure[] =>
  MEASURES.filter((measure) => measure === rankedBy(chosen, step) || chosen[`min_${measure}`] !== undefined);
