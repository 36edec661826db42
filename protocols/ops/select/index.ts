/** Drops weak, unstable and redundant features. README.md has the order of the tests, and who learns what. */
import { badMessage, message } from "@fedprep/channel";
import { type Feature, FedprepError, LIMITS, columnName, listed, plainName, quoted } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Found } from "../../engine/findings.ts";
import type { Op } from "../../engine/op.ts";
import { labelsInTable, refuseStep } from "../../engine/step-plan.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { chargeKnownRows } from "../../primitives/leakage/label-figures.ts";
import { readOutcomes } from "../../primitives/models/model.ts";
import { Elimination, judgeOf } from "../../primitives/selection/elimination.ts";
import { LABEL_BINS, STABILITY } from "../../primitives/selection/findings.ts";
import { disclosures } from "./disclosures.ts";
import { examples } from "./examples.ts";
import { type Encodings, checkCurrent, describeOutdated, traced } from "./lineage.ts";
import { BINNED, type Measure, measuresIn, options, rankedBy } from "./options.ts";
import { withLabel } from "./relations.ts";
import type { SelectResult } from "./result.ts";
import { screen } from "./screening.ts";
import { type Measured, sift } from "./sifting.ts";
import { present } from "./view.ts";

type Binned = (typeof BINNED)[number];
const isBinned = (measure: Measure): measure is Binned => BINNED.some((each) => each === measure);

const ORIGINS = message(
  "select/origins",
  z.array(z.tuple([plainName, columnName]).nullable()).max(LIMITS.columns),
);

/** Says which columns a test must pass over. One that the step names is refused. */
function excuse(context: Context, features: readonly Feature[], fault: string, outcome: string): void {
  if (features.length === 0) return;
  const said = `${features.length > 1 ? "each of the columns" : "column"} ${listed(
    features.map(({ name }) => quoted(name)),
    5,
  )} ${fault}`;
  if (context.step.columns)
    throw new FedprepError("bad-column", said, { hint: "Take it out of this step's columns." });
  context.node.warn(`${said}, so ${outcome}`);
}

/** Gives a judge's running columns the figures of their `woe` steps. */
async function measureBins(
  context: Context,
  elimination: Elimination,
  encodings: Encodings,
  measures: readonly Binned[],
): Promise<void> {
  const { job, step } = context;
  const { me, all: parties } = context.parties;
  const own = elimination.own.map(({ name }): [string, string] | null => {
    const found = encodings.get(name);
    return found ? [found.origin.step.name, found.variable.name] : null;
  });
  if (!elimination.judges) return context.channel.reveal("candidates", judgeOf(job), ORIGINS, own);
  const origins = await Promise.all(
    (elimination.across ? parties : [me]).map(async (party) =>
      party === me ? own : context.channel.receive(party, ORIGINS),
    ),
  );
  const figures = new Map(
    LABEL_BINS.allIn(step.earlier).flatMap((found) =>
      LABEL_BINS.read(context, found).ranking.map(
        (each) => [JSON.stringify([each.party, found.step.name, each.name]), each] as const,
      ),
    ),
  );
  const [all, running]: [typeof own, Measured[]] = [origins.flat(), elimination.running];
  if (all.length !== running.length)
    throw badMessage(`one of ${listed(context.parties.peers)}`, "origins that do not fit its columns");
  for (const [at, entry] of running.entries()) {
    const found = figures.get(JSON.stringify([entry.party, ...(all[at] ?? [])]));
    for (const measure of found ? measures : []) entry[measure] = found![measure];
  }
}

async function measureValues(context: Context, elimination: Elimination, name: Measure): Promise<void> {
  const running: Measured[] = elimination.running;
  const label = context.data.table.label && (await readOutcomes(context, "logistic"));
  const { found = [], rows = 0 } = (await withLabel(context, elimination, label, name === "kruskal")) ?? {};
  // With two classes, H with its correction for ties is this multiple of the squared correlation.
  found.forEach((r, at) => (running[at][name] = name === "r" ? Math.abs(r) : (rows - 1) * r * r));
}

/** `op` is the op to suggest if no step has the figures. */
function requireFigures(found: Found<void> | undefined, op: string): void {
  if (found === undefined) refuseStep(`needs the figures of a ${op} step`, "Put one before it.");
  if (found.outdatedBy !== undefined) refuseStep(...describeOutdated(found));
}

export const select: Op<typeof options, SelectResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples,

  plan(job, chosen, step) {
    const measures = measuresIn(chosen, step);
    if (measures.some(isBinned)) requireFigures(LABEL_BINS.lastIn(step.earlier), "woe");
    if (chosen.max_psi !== undefined) requireFigures(STABILITY.lastIn(step.earlier), "psi");
    if (chosen.best !== undefined && rankedBy(chosen, step) === undefined)
      refuseStep("cannot tell which columns are best", "Put a woe step before it, or set by.");
    const readsLabel = !measures.every(isBinned);
    if (readsLabel) requireLabel(job);
    return {
      reads: {
        features: { types: ["numeric", "string"], oneAtATime: true },
        label: readsLabel ? "two-classes" : undefined,
        alignedRows: true,
        earlierBins: chosen.max_association !== undefined,
      },
      writes: { columns: "reshaped" },
      privacy: { disclosures: disclosures(job, chosen, step) },
    };
  },

  async run(context, chosen) {
    const { job, step } = context;
    const { peers } = context.parties;
    const { table } = context.data;
    const measures = measuresIn(chosen, step);
    const [binned, encodings, drifts] = [
      measures.filter(isBinned),
      traced(context, LABEL_BINS),
      traced(context, STABILITY),
    ];
    const unfit =
      binned.length < measures.length ? context.data.features.filter(({ type }) => type === "string") : [];
    const features = context.data.features.filter((feature) => !unfit.includes(feature));
    const unseenBy = (seen: ReadonlyMap<string, unknown>): Feature[] =>
      features.filter(({ name }) => !seen.has(name));
    excuse(context, unfit, "is text, which kruskal and r cannot judge", "it stays untested");
    if (binned.length > 0)
      excuse(context, unseenBy(encodings), "was in no woe step", "it meets any least figure, and ranks last");
    if (chosen.max_psi !== undefined)
      excuse(context, unseenBy(drifts), "was in no psi step", "it meets max_psi");

    for (const { name } of features) {
      const encoding = encodings.get(name);
      if (binned.length > 0 || (chosen.max_missing !== undefined && encoding?.replaced))
        checkCurrent(encoding);
      if (chosen.max_psi !== undefined) checkCurrent(drifts.get(name));
    }

    const failed = await screen(context, features, encodings, chosen);
    for (const { name } of features)
      if (!failed.has(name) && (drifts.get(name)?.variable.psi ?? 0) > (chosen.max_psi ?? Infinity))
        failed.set(name, "psi");
    const followsLabels = step.earlier.some(labelsInTable);
    // Peers hear how many of its columns pass, and the labels may have shaped those.
    if (followsLabels && table.label && job.partition === "vertical" && peers.length > 0)
      chargeKnownRows(context, failed.size);
    const elimination = await Elimination.open(
      context,
      features.filter(({ name }) => !failed.has(name)),
    );
    // The labels may also have shaped the bins of a step that was not applied.
    const crossesUnapplied =
      chosen.max_association !== undefined && context.history.fitted.some(({ apply }) => !apply);
    if (measures.length > 0 || followsLabels || crossesUnapplied) elimination.chargeVerdicts();
    if (binned.length > 0) await measureBins(context, elimination, encodings, binned);
    for (const name of measures) {
      if (!isBinned(name)) await measureValues(context, elimination, name);
      const least = chosen[`min_${name}`];
      if (least !== undefined)
        await elimination.drop((running: Measured[]) =>
          running.map((entry) => ((entry[name] ?? least) < least ? { reason: name } : undefined)),
        );
    }
    await sift(context, elimination, chosen);
    if (elimination.judges && features.length > 0 && elimination.running.length === 0)
      context.node.warn("no column passes its tests");

    const judged = new Map(elimination.ownVerdicts.map((verdict) => [verdict.name, verdict]));
    const variables = features.map(
      ({ name }) => judged.get(name) ?? { name, kept: false, reason: failed.get(name) },
    );
    const by = rankedBy(chosen, context.step) ?? measures[0];
    const entries: Measured[] = elimination.judges ? elimination.entries : [];
    return {
      result: { variables, ranking: entries.toSorted((one, other) => (other[by] ?? -1) - (one[by] ?? -1)) },
      rules: dropRules(variables.filter(({ kept }) => !kept)),
    };
  },
};
