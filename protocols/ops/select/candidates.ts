/** Decides which of this party's columns become candidates, by the tests that look at one column at a time. */
import { type Feature, FedprepError, listed, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Reason } from "../../primitives/selection/elimination.ts";
import { LABEL_BINS, STABILITY } from "../../primitives/selection/findings.ts";
import { type Encodings, checkCurrent, traced } from "./lineage.ts";
import { type SelectOptions, isBinMeasure, measuresIn } from "./options.ts";
import { screen } from "./screening.ts";

export interface Candidates {
  /** The step's columns, without the text columns that its measures cannot test. */
  tested: Feature[];
  /** By name, the tested columns that failed, each with the first test that it failed. */
  failed: Map<string, Reason>;
  passed: Feature[];
  encodings: Encodings;
}

/** Warns that a test cannot be applied to these columns. If the step lists its columns, it is refused instead. */
function reportUntestable(
  context: Context,
  features: readonly Feature[],
  fault: string,
  outcome: string,
): void {
  if (features.length === 0) return;
  const names = listed(
    features.map(({ name }) => quoted(name)),
    5,
  );
  const text = `${features.length > 1 ? "each of the columns" : "column"} ${names} ${fault}`;
  if (context.step.columns)
    throw new FedprepError("bad-column", text, { hint: "Take it out of this step's columns." });
  context.node.warn(`${text}, so ${outcome}`);
}

export async function findCandidates(context: Context, chosen: SelectOptions): Promise<Candidates> {
  const { features } = context.data;
  const measures = measuresIn(chosen, context.step);
  const usesBins = measures.some(isBinMeasure);
  const encodings = traced(context, LABEL_BINS);
  const drifts = traced(context, STABILITY);

  const text = measures.every(isBinMeasure) ? [] : features.filter(({ type }) => type === "string");
  const tested = features.filter((feature) => !text.includes(feature));
  const absentFrom = (figures: ReadonlyMap<string, unknown>): Feature[] =>
    tested.filter(({ name }) => !figures.has(name));
  reportUntestable(context, text, "is text, which kruskal and r cannot judge", "it stays untested");
  if (usesBins)
    reportUntestable(
      context,
      absentFrom(encodings),
      "was in no woe step",
      "it passes every minimum on a woe figure, and ranks last",
    );
  if (chosen.max_psi !== undefined)
    reportUntestable(context, absentFrom(drifts), "was in no psi step", "it meets max_psi");

  for (const { name } of tested) {
    const encoding = encodings.get(name);
    if (usesBins || (chosen.max_missing !== undefined && encoding?.replaced)) checkCurrent(encoding);
    if (chosen.max_psi !== undefined) checkCurrent(drifts.get(name));
  }

  const failed = await screen(context, tested, encodings, chosen);
  for (const { name } of tested)
    if (!failed.has(name) && (drifts.get(name)?.variable.psi ?? 0) > (chosen.max_psi ?? Infinity))
      failed.set(name, "psi");
  return { tested, failed, passed: tested.filter(({ name }) => !failed.has(name)), encodings };
}
