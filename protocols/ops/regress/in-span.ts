/**
 * The solver of `protocol: he` when a party has extreme values. primitives/models/span.ts says who learns what.
 *
 * Rows with such values make the loss up to 1e24 times steeper in some directions than in others, and only the
 * label holder can see which of those rows matter. No descent on fixed-point gradients copes with that.
 *
 * Flow:
 * 1. The label holder gets the span of the others' columns, one direction in each epoch.
 * 2. It fits its own columns and those directions by Newton's method, in a mixed job with its counterparts.
 * 3. It sends each other party the weights of that party's directions, which the party converts to column weights.
 */
import { type Message, message } from "@fedprep/channel";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { weightsAt } from "../../primitives/models/basis.ts";
import { collinear, labelHolder } from "../../primitives/models/model.ts";
import { offerSpan, receiveSpan, spanSize, spanStart } from "../../primitives/models/span.ts";
import { fitByNewton } from "./newton.ts";
import type { Fit, Problem } from "./problem.ts";

const spanWeights = (
  directions: number,
  mostEpochs: number,
): Message<Pick<Fit, "epochs" | "outcome"> & { point: number[] }> =>
  message(
    "regress/span-weights",
    z.object({
      point: z.array(z.number()).length(directions),
      epochs: z.int().min(1).max(mostEpochs),
      outcome: z.enum(["converged", "flat", "unfinished", "extreme-values"]),
    }),
  );

export function fitInSpan(
  whole: Context,
  problem: Problem,
  counts: number[],
  mostEpochs: number,
): Promise<Fit> {
  const group = ownPart(whole, "vertical");
  const counterparts = ownPart(whole, "horizontal");
  return problem.target === undefined
    ? atFeatureHolder(group, counterparts, problem, mostEpochs)
    : atLabelHolder(group, counterparts, problem, counts, mostEpochs);
}

async function atFeatureHolder(
  group: Context,
  counterparts: Context,
  { design }: Problem,
  mostEpochs: number,
): Promise<Fit> {
  const offered = await offerSpan(group, counterparts, design);
  const { point, ...ending } = await group.channel.receive(
    labelHolder(group),
    spanWeights(design.basis.length, mostEpochs),
  );
  return { ...weightsAt({ ...offered, constant: design.constant }, point), ...ending };
}

async function atLabelHolder(
  group: Context,
  counterparts: Context,
  problem: Problem,
  counts: number[],
  mostEpochs: number,
): Promise<Fit> {
  const size = spanSize(group, counts);
  const own = problem.design.values.length;
  const design = await receiveSpan(group, counterparts, problem.design, counts);
  if (design === undefined) throw collinear("columns of different parties");
  // The policy was charged for the others' weights before the fit. The counterparts now learn the same figures.
  for (const counterpart of counterparts.parties.peers)
    counterparts.channel.countLabelFigures(counterpart, size);
  const { weights, offset, outcome, ...fit } = await fitByNewton(
    counterparts,
    { ...problem, design },
    mostEpochs - size,
  );
  const epochs = size + fit.epochs;
  for (const party of group.parties.peers) {
    const first = own + spanStart(group, counts, party);
    const point = weights.slice(first, first + counts[group.parties.all.indexOf(party)]);
    await group.channel.reveal("span-weights", party, spanWeights(point.length, mostEpochs), {
      point,
      epochs,
      outcome,
    });
  }
  return { weights: weights.slice(0, own), offset, epochs, outcome };
}
