/** Drops weak, unstable and redundant features. README.md has the order of the tests, and who learns what. */
import { badMessage, message } from "@fedprep/channel";
import { type Feature, FedprepError, LIMITS, columnName, listed, plainName, quoted } from "@fedprep/core";
import { z } from "zod";
import type { Context, Op } from "../../engine/op.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { labelObjection } from "../../primitives/label-counts/label-counts.ts";
import { chargeKnownRows } from "../../primitives/leakage/label-figures.ts";
import { readOutcomes } from "../../primitives/models/model.ts";
import { Contest, judgeOf } from "../../primitives/selection/elimination.ts";
import type { PsiResult } from "../psi/result.ts";
import type { WoeResult, WoeVariable } from "../woe/result.ts";
import { disclosures } from "./disclosures.ts";
import { type Encodings, traced } from "./lineage.ts";
import { BINNED, type Measure, lastStep, measuresIn, options, rankedBy } from "./options.ts";
import { withLabel } from "./relations.ts";
import type { SelectResult } from "./result.ts";
import { screen } from "./screening.ts";
import { type Measured, sift } from "./sifting.ts";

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
  if (context.place.columns)
    throw new FedprepError("bad-column", said, { hint: "Take it out of this step's columns." });
  context.warn(`${said}, so ${outcome}`);
}

/** Gives a judge's running columns the figures of their `woe` steps. */
async function measureBins(
  context: Context,
  contest: Contest,
  encodings: Encodings,
  measures: readonly Binned[],
): Promise<void> {
  const { job, me, parties, place } = context;
  const own = contest.own.map(({ name }): [string, string] | null => {
    const found = encodings.get(name);
    return found ? [found.step, found.variable.name] : null;
  });
  if (!contest.judges) return context.reveal("candidates", judgeOf(job), ORIGINS, own);
  const origins = await Promise.all(
    (contest.across ? parties : [me]).map(async (party) =>
      party === me ? own : context.receive(party, ORIGINS),
    ),
  );
  const figures = new Map(
    place.earlier.flatMap(({ name: step, opName }) =>
      opName === "woe"
        ? (context.resultOf(step) as WoeResult).ranking.map(
            (each) => [JSON.stringify([each.party, step, each.name]), each] as const,
          )
        : [],
    ),
  );
  const [all, running]: [typeof own, Measured[]] = [origins.flat(), contest.running];
  if (all.length !== running.length)
    throw badMessage(`one of ${listed(context.peers)}`, "origins that do not fit its columns");
  for (const [at, entry] of running.entries()) {
    const found = figures.get(JSON.stringify([entry.party, ...(all[at] ?? [])]));
    for (const measure of found ? measures : []) entry[measure] = found![measure];
  }
}

async function measureValues(context: Context, contest: Contest, name: Measure): Promise<void> {
  const running: Measured[] = contest.running;
  const label = context.table.label && (await readOutcomes(context, "logistic"));
  const { found = [], rows = 0 } = (await withLabel(context, contest, label, name === "kruskal")) ?? {};
  // With two classes, H with its correction for ties is this multiple of the squared correlation.
  found.forEach((r, at) => (running[at][name] = name === "r" ? Math.abs(r) : (rows - 1) * r * r));
}

export const select: Op<typeof options, SelectResult> = {
  partitions: ["vertical", "horizontal"],
  columnTypes: ["numeric", "string"],
  fitsRules: true,
  readsInTurn: true,
  rowOrder: "needs",
  reshapes: () => true,
  readsBins: ({ max_association }) => max_association !== undefined,

  binaryLabel: ({ by, min_kruskal, min_r }) =>
    by === "kruskal" || by === "r" || (min_kruskal ?? min_r) !== undefined,
  options,
  disclosures,

  objection(job, chosen, place) {
    const measures = measuresIn(chosen, place);
    const lacking = [measures.some(isBinned) && "woe", chosen.max_psi !== undefined && "psi"].find(
      (op) => op && !lastStep(place, op),
    );
    if (lacking) return { fault: `needs the figures of a ${lacking} step`, hint: "Put one before it." };
    if (chosen.best !== undefined && rankedBy(chosen, place) === undefined)
      return { fault: "cannot tell which columns are best", hint: "Put a woe step before it, or set by." };
    return measures.every(isBinned) ? undefined : labelObjection(job);
  },

  async run(context, chosen) {
    const { job, place, peers, table } = context;
    const measures = measuresIn(chosen, place);
    const [binned, encodings, drifts] = [
      measures.filter(isBinned),
      traced<WoeVariable>(context, "woe"),
      traced<PsiResult["variables"][number]>(context, "psi"),
    ];
    const unfit =
      binned.length < measures.length ? context.features.filter(({ type }) => type === "string") : [];
    const features = context.features.filter((feature) => !unfit.includes(feature));
    const unseenBy = (seen: ReadonlyMap<string, unknown>): Feature[] =>
      features.filter(({ name }) => !seen.has(name));
    excuse(context, unfit, "is text, which kruskal and r cannot judge", "it stays untested");
    if (binned.length > 0)
      excuse(context, unseenBy(encodings), "was in no woe step", "it meets any least figure, and ranks last");
    if (chosen.max_psi !== undefined)
      excuse(context, unseenBy(drifts), "was in no psi step", "it meets max_psi");

    const failed = await screen(context, features, encodings, chosen);
    for (const { name } of features)
      if (!failed.has(name) && (drifts.get(name)?.variable.psi ?? 0) > (chosen.max_psi ?? Infinity))
        failed.set(name, "psi");
    const followsLabels = place.earlier.some(({ usesLabel }) => usesLabel);
    // Peers hear how many of its columns pass, and the labels may have shaped those.
    if (followsLabels && table.label && job.partition === "vertical" && peers.length > 0)
      chargeKnownRows(context, failed.size);
    const contest = await Contest.open(
      context,
      features.filter(({ name }) => !failed.has(name)),
    );
    // The labels may also have shaped the bins of a step that was not applied.
    const crossesUnapplied =
      chosen.max_association !== undefined && context.fitted.some(({ apply }) => !apply);
    if (measures.length > 0 || followsLabels || crossesUnapplied) contest.chargeVerdicts();
    if (binned.length > 0) await measureBins(context, contest, encodings, binned);
    for (const name of measures) {
      if (!isBinned(name)) await measureValues(context, contest, name);
      const least = chosen[`min_${name}`];
      if (least !== undefined)
        await contest.drop((running: Measured[]) =>
          running.map((entry) => ((entry[name] ?? least) < least ? { reason: name } : undefined)),
        );
    }
    await sift(context, contest, chosen);
    if (contest.judges && features.length > 0 && contest.running.length === 0)
      context.warn("no column passes its tests");

    const judged = new Map(contest.ownVerdicts.map((verdict) => [verdict.name, verdict]));
    const variables = features.map(
      ({ name }) => judged.get(name) ?? { name, kept: false, reason: failed.get(name) },
    );
    const by = rankedBy(chosen, context.place) ?? measures[0];
    const entries: Measured[] = contest.judges ? contest.entries : [];
    return {
      result: { variables, ranking: entries.toSorted((one, other) => (other[by] ?? -1) - (one[by] ?? -1)) },
      rules: dropRules(variables.filter(({ kept }) => !kept)),
    };
  },
};
