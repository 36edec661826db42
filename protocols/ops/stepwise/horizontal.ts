/**
 * `stepwise` where the parties hold different rows. All parties have the same role.
 *
 * Who learns what: with the `linear` scorer, every party learns the pooled means and covariances of the columns and
 * the label, in the table and in the sample. With `crossed`, it learns the pooled bins, and the label counts in every
 * cell of every set that is tried.
 *
 * Weaknesses: a cell's counts are opened however few rows it has. With only two parties, each can subtract its own
 * figures from a sum and get the other's.
 *
 * Flow: `linear` takes all its secure sums before the first round, and `crossed` takes one more in each round. Every
 * party computes the same scores from the sums, and so makes the same moves.
 */
import { type Disclosure, type Job, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { categoryDisclosure, quantileDisclosure } from "../../primitives/binning/binning.ts";
import { covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import { pooledDisclosure, sumLists } from "../../primitives/sums/pooled-sums.ts";
import { binOwnColumns, countOwnCells, crossedScorer, crossingOf, sizesOf } from "./crossed-scorer.ts";
import { linearScorerOfOwnColumns } from "./linear-scorer.ts";
import { DEFAULT_BINS, type StepwiseOptions } from "./options.ts";
import type { StepwiseResult } from "./result.ts";
import { type Scorer, type Search, finishSearch, runRounds, startSearch } from "./search.ts";
import { describeCellCounts, inBoth } from "./wording.ts";

export async function runHorizontal(
  context: Context,
  chosen: StepwiseOptions,
): Promise<Outcome<StepwiseResult>> {
  const search = await startSearch(context, chosen);
  const scorer = await (chosen.scorer === "linear" ? linearScorerOfOwnColumns : pooledCrossedScorer)(search);
  return finishSearch(search, await runRounds(search, scorer));
}

/** Counts the cells that hold any row. The table's rows and the held-out rows of a cell count separately. */
const occupiedCells = (counts: number[]): number =>
  counts.filter((negatives, at) => at % 2 === 0 && negatives + counts[at + 1] > 0).length;

async function pooledCrossedScorer(search: Search): Promise<Scorer> {
  const { context, sample } = search;
  const own = await binOwnColumns(search);
  const ownRows = [own.tableRows, ...own.elseRows];
  const [tableRows, ...elseRows] = isPooled(context.job)
    ? await context.devices.sumCounts("cell-counts", ownRows)
    : ownRows;
  const crossing = crossingOf(own, sizesOf(own, elseRows));

  return crossedScorer(crossing, tableRows, async (sets) => {
    const counts = await mapPausing(context, sets, (set) => countOwnCells(crossing, set));
    const figures = Math.ceil(total(counts.map(occupiedCells)) / 2);
    for (const { safeguards, data } of [context, sample])
      safeguards?.chargeLabels({ figures, rows: data.table.sourceRows.length });
    return sumLists(context, "cell-counts", counts);
  });
}

export function horizontalDisclosures(
  job: Job,
  { scorer, family, sample, bins = DEFAULT_BINS }: StepwiseOptions,
): Disclosure[] {
  const classSizes = family === "logistic" ? [classSizeDisclosure(job)] : [];
  if (scorer === "linear")
    return [...classSizes, covarianceDisclosure(job, `columns and the label ${inBoth(sample)}`)];
  return [
    ...classSizes,
    quantileDisclosure(job, bins),
    categoryDisclosure(job),
    pooledDisclosure(job, "cell-counts", describeCellCounts(sample)),
  ];
}
