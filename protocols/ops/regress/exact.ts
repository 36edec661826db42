/** A fit without noise: from the working table to a basis, through a protocol, and back. */
import { message } from "@fedprep/channel";
import { FedprepError, type Model } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { leastClassRows, ownWoes } from "../../primitives/leakage/own-woes.ts";
import { createDesign } from "../../primitives/models/design.ts";
import { DISTANCES, warnOfExtremeValues } from "../../primitives/models/extreme-values.ts";
import { chargeOutcomes, labelHolder } from "../../primitives/models/model.ts";
import { fitByNewton } from "./newton.ts";
import { MOST_EPOCHS, type Options } from "./options.ts";
import { type Coefficients, type Fit, type Problem, checkBatch, readTarget } from "./problem.ts";
import { fitBySgd } from "./sgd.ts";
import { type VerticalFit, fitVertical } from "./vertical.ts";

/** So that a secure sum holds the parts of the scores with all their digits. */
const [LEAST_LABEL_SCALE, MOST_LABEL_SCALE] = [1e-9, 1e13];
const SCALE = message("regress/scale", z.number().positive());

export interface Fitted extends Omit<VerticalFit, "offset">, Pick<Model, "intercept" | "exposure"> {
  /** Whether each column is. */
  constant: boolean[];
}

async function fitHorizontal(context: Context, problem: Problem, chosen: Options): Promise<Fit> {
  const { family, design, target } = problem;
  const size = design.basis.length;
  if (context.parties.peers.length > 0) checkBatch(design.rows, size, "Use more rows, or fewer columns.");
  chargeOutcomes(context, family, target!.outcomes, size, context.parties.peers);
  return chosen.solver === "sgd"
    ? fitBySgd(context, problem, chosen)
    : fitByNewton(context, problem, chosen.epochs ?? MOST_EPOCHS);
}

/** From the standardised label back to the working table. */
async function unscale(
  group: Context,
  { family, target }: Problem,
  { weights, offset }: Coefficients,
): Promise<Pick<Model, "intercept"> & { weights: number[] }> {
  const holder = labelHolder(group);
  let scale = target?.scale ?? 1;
  if (family === "linear" && target)
    await Promise.all(
      group.parties.peers.map((peer) => group.channel.reveal("label-scale", peer, SCALE, scale)),
    );
  else if (family === "linear") scale = await group.channel.receive(holder, SCALE);
  const offsets = await group.devices.sumTo("offsets", holder, Float64Array.of(offset));
  return {
    weights: weights.map((weight) => weight * scale + 0),
    intercept: target ? target.centre + scale * (target.start + offsets![0]) : null,
  };
}

export async function fitExactly(context: Context, chosen: Options): Promise<Fitted> {
  const { job } = context;
  const { spec } = context.parties;
  const { family, l2 } = chosen;
  const [group, counterparts] = [ownPart(context, "vertical"), ownPart(context, "horizontal")];
  const design = await createDesign(counterparts, { intercept: spec.label !== undefined, l2 });
  const target = spec.label === undefined ? undefined : await readTarget(counterparts, family, design.rows);
  const problem = { family, design, target };
  const across = group.parties.peers.length > 0;
  if (across && target && !(target.scale >= LEAST_LABEL_SCALE && target.scale <= MOST_LABEL_SCALE))
    throw new FedprepError(
      "bad-label",
      `the label's deviation is outside ${LEAST_LABEL_SCALE} to ${MOST_LABEL_SCALE}`,
      { hint: "Rescale it." },
    );
  const distances = await mapPausing(context, design.values, (values, at) =>
    warnOfExtremeValues(context, context.data.columns[at].name, values),
  );
  const farthest = Math.max(0, ...distances);
  const fit: VerticalFit = await (job.partition === "horizontal"
    ? fitHorizontal(context, problem, chosen)
    : fitVertical(context, problem, chosen, farthest));
  const { epochs, contributors, inSpan } = fit;
  const outcome =
    fit.outcome === "unfinished" && farthest > DISTANCES.extreme ? "extreme-values" : fit.outcome;
  const woes = ownWoes(context, context.data.columns);
  const exposure =
    across && target
      ? {
          figures: design.basis.length + woes.bins,
          rows: design.rows,
          least_class_rows: leastClassRows(woes.columns, target.outcomes),
        }
      : undefined;
  return {
    ...(await unscale(group, problem, fit)),
    epochs,
    outcome,
    inSpan,
    constant: design.constant,
    contributors,
    exposure,
  };
}
