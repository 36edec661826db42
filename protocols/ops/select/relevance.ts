/** The tests of how much each column says about the label. */
import type { Context } from "../../engine/context.ts";
import { readOutcomes } from "../../primitives/models/model.ts";
import type { Elimination } from "../../primitives/selection/elimination.ts";
import { LABEL_BINS } from "../../primitives/selection/findings.ts";
import type { Encodings } from "./lineage.ts";
import { type BinMeasure, type Measure, type SelectOptions, isBinMeasure, measuresIn } from "./options.ts";
import type { Measured } from "./result.ts";
import { type Origin, type Statistics, readVectors } from "./statistics.ts";

/** At a judge, copies the `woe` steps' measures into the verdicts of the remaining columns. */
async function measureBins(
  context: Context,
  elimination: Elimination,
  statistics: Statistics,
  encodings: Encodings,
  measures: readonly BinMeasure[],
): Promise<void> {
  const origins = await statistics.origins(
    elimination.own.map(({ name }): Origin => {
      const found = encodings.get(name);
      return found ? [found.origin.step.name, found.variable.name] : null;
    }),
  );
  if (origins === undefined) return;
  const figures = new Map(
    LABEL_BINS.allIn(context.step.earlier).flatMap((found) =>
      LABEL_BINS.read(context, found).ranking.map(
        (each) => [JSON.stringify([each.party, found.step.name, each.name]), each] as const,
      ),
    ),
  );
  const remaining: Measured[] = elimination.remaining;
  for (const [at, verdict] of remaining.entries()) {
    const found = figures.get(JSON.stringify([verdict.party, ...(origins[at] ?? [])]));
    if (found) for (const measure of measures) verdict[measure] = found[measure];
  }
}

/** At a judge, writes `r` or `kruskal` into the verdicts of the remaining columns, which must all be numeric. */
async function measureValues(
  context: Context,
  elimination: Elimination,
  statistics: Statistics,
  measure: Exclude<Measure, BinMeasure>,
): Promise<void> {
  const label = context.data.table.label && (await readOutcomes(context, "logistic"));
  const own = await readVectors(context, elimination.own, measure === "kruskal");
  const found = await statistics.labelCorrelations(own, label);
  if (found === undefined) return;
  const remaining: Measured[] = elimination.remaining;
  // With two classes, the Kruskal-Wallis H with its correction for ties is (rows - 1) times the ranks' r².
  for (const [at, r] of found.correlations.entries())
    remaining[at][measure] = measure === "r" ? Math.abs(r) : (found.rows - 1) * r * r;
}

/** Measures the remaining columns against the label, and drops those that fall below a chosen minimum. */
export async function dropWeakColumns(
  context: Context,
  elimination: Elimination,
  statistics: Statistics,
  encodings: Encodings,
  chosen: SelectOptions,
): Promise<void> {
  const measures = measuresIn(chosen, context.step);
  const binMeasures = measures.filter(isBinMeasure);
  if (binMeasures.length > 0) await measureBins(context, elimination, statistics, encodings, binMeasures);
  for (const measure of measures) {
    if (!isBinMeasure(measure)) await measureValues(context, elimination, statistics, measure);
    const least = chosen[`min_${measure}`];
    if (least !== undefined)
      await elimination.drop((remaining: Measured[]) =>
        remaining.map((verdict) => ((verdict[measure] ?? least) < least ? { reason: measure } : undefined)),
      );
  }
}
