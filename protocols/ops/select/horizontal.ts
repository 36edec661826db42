/**
 * `select` where the parties hold different rows. All parties have the same role.
 *
 * Who learns what: every party learns the pooled statistics that the chosen tests need, and every verdict.
 *
 * Weaknesses: with only two parties, each can subtract its own figures from a sum and get the other's. The counts
 * for `max_association` are opened however small they are.
 *
 * Flow: each test takes secure sums over the columns that remain, and every party reaches the same verdicts from
 * them. The single-column tests come first, then the tests against the label, and then the tests for redundancy.
 */
import { type Disclosure, type Job, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { categoryDisclosure } from "../../primitives/binning/binning.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { covarianceDisclosure, spreadOf } from "../../primitives/correlation/matrix.ts";
import { pooledRankDisclosures } from "../../primitives/correlation/ranks.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import { chargeOutcomes } from "../../primitives/models/model.ts";
import { orderDisclosure } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { Elimination } from "../../primitives/selection/elimination.ts";
import { pooledDisclosure, sumSymmetric } from "../../primitives/sums/pooled-sums.ts";
import { findCandidates } from "./candidates.ts";
import { indicatorsOf } from "./classes.ts";
import { type SelectOptions, statisticsNeeded } from "./options.ts";
import { dropRedundantColumns } from "./redundancy.ts";
import { dropWeakColumns } from "./relevance.ts";
import { type SelectResult, conclude } from "./result.ts";
import { type Statistics, correlateWithOwnLabel } from "./statistics.ts";

export async function runHorizontal(context: Context, chosen: SelectOptions): Promise<Outcome<SelectResult>> {
  const candidates = await findCandidates(context, chosen);
  const elimination = await Elimination.open(context, candidates.passed);
  const statistics = pooledStatistics(context);
  await dropWeakColumns(context, elimination, statistics, candidates.encodings, chosen);
  await dropRedundantColumns(context, elimination, statistics, chosen);
  return conclude(context, elimination, candidates, chosen);
}

function pooledStatistics(context: Context): Statistics {
  return {
    origins: (own) => Promise.resolve(own),

    labelCorrelations(own, label) {
      chargeOutcomes(context, "linear", label!, own.columns.length, context.parties.peers);
      return correlateWithOwnLabel(context, own, label!);
    },

    layOut: (widths) => Promise.resolve({ widths, counts: [total(widths)] }),

    async correlations({ columns, vectors }) {
      const names = columns.map(({ name }) => name);
      return (await spreadOf(context, vectors, names)).correlations;
    },

    async crossCounts(_, classes) {
      const own = await context.devices.innerProducts(indicatorsOf(classes));
      return sumSymmetric(ownPart(context, "horizontal"), "cross-counts", own);
    },
  };
}

function screeningDisclosures(
  job: Job,
  { max_missing, max_mode, max_z_outliers, max_iqr_outliers }: SelectOptions,
): Disclosure[] {
  const declared: Disclosure[] = [];
  if ((max_missing ?? max_z_outliers ?? max_iqr_outliers) !== undefined)
    declared.push(
      pooledDisclosure(
        job,
        "shares",
        "each column's number of values, and how many a test counts as missing or as outliers",
      ),
    );
  if (max_mode !== undefined) {
    const common = `that are in over ${max_mode} of the rows`;
    declared.push(
      pooledDisclosure(
        job,
        "probe-counts",
        `the numbers ${common}, and the row count in each eighth of any range that holds that many rows`,
      ),
      frequentDisclosure(job, `the categories ${common}`),
    );
  }
  if (max_z_outliers !== undefined)
    declared.push(pooledDisclosure(job, "moments", "each numeric column's mean and variance"));
  if (max_iqr_outliers !== undefined) declared.push(orderDisclosure(job, "quartiles"));
  return declared;
}

export function horizontalDisclosures(job: Job, chosen: SelectOptions, step: StepInfo): Disclosure[] {
  const { r, kruskal, pearson, spearman, association } = statisticsNeeded(chosen, step);
  const usesLabel = r || kruskal;
  const usesRanks = spearman || kruskal;
  const declared = screeningDisclosures(job, chosen);
  if (usesLabel) declared.push(classSizeDisclosure(job));
  if (usesRanks) declared.push(...pooledRankDisclosures(job));
  if (pearson || spearman || usesLabel)
    declared.push(
      covarianceDisclosure(
        job,
        `columns${usesRanks ? " or their ranks" : ""}${usesLabel ? " and the label" : ""}`,
      ),
    );
  if (association)
    declared.push(
      categoryDisclosure(job),
      pooledDisclosure(
        job,
        "cross-counts",
        "how many rows every two categories or bins have in common, however few",
      ),
    );
  return declared;
}
