/**
 * `vif` where the parties hold different rows. All parties have the same role.
 *
 * Who learns what: every party learns the pooled number of rows, means, variances and covariances.
 *
 * Weaknesses: with only two parties, each can subtract its own figures from a sum and get the other's.
 *
 * Flow: two secure sums give the pooled correlation matrix, and each party computes the VIFs from it locally.
 */
import type { Disclosure, Job } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { completeValues, covarianceDisclosure, spreadOf } from "../../primitives/correlation/matrix.ts";
import { vifsFromMatrix } from "./from-matrix.ts";
import type { Inflation } from "./result.ts";

export const horizontalDisclosures = (job: Job): Disclosure[] => [covarianceDisclosure(job)];

export async function horizontalVifs(context: Context): Promise<Inflation[]> {
  const { correlations } = await spreadOf(context, await completeValues(context, context.data.columns));
  return (await vifsFromMatrix(context, correlations)).inflations;
}
