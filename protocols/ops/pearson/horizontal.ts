/**
 * `pearson` where the parties hold different rows. All parties have the same role.
 *
 * Who learns what: every party learns the pooled number of rows, means, variances and covariances. For Spearman's
 * correlation these are of the ranks, and it also learns 256 quantile bins of each column with their row counts.
 *
 * Weaknesses: with only two parties, each can subtract its own figures from a sum and get the other's.
 *
 * Flow: for Spearman's correlation the parties first find pooled quantile bins, and rank the rows by bin. One secure
 * sum then gives the means, and a second the products of the centred columns.
 */
import type { Disclosure, Job } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { covarianceDisclosure, spreadOf } from "../../primitives/correlation/matrix.ts";
import type { PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import { pooledRankDisclosures } from "../../primitives/correlation/ranks.ts";
import { type Method, resultOf, valuesFor } from "./methods.ts";

export function horizontalDisclosures(job: Job, method: Method): Disclosure[] {
  if (method === "pearson") return [covarianceDisclosure(job)];
  return [...pooledRankDisclosures(job), covarianceDisclosure(job, "ranks")];
}

export async function runHorizontal(context: Context, method: Method): Promise<Outcome<PearsonResult>> {
  const { correlations } = await spreadOf(context, await valuesFor(context, method));
  const columns = context.data.columns.map(({ name }) => ({ name }));
  return { result: resultOf(context.job, method, columns, correlations) };
}
