/**
 * Vertical and mixed, under `he`, where a party has extreme values.
 *
 * Such rows make the loss up to 1e24 times steeper in some directions than in others, and only the label
 * holder can see which of them count. No descent on fixed-point gradients copes with that.
 *
 * Flow:
 * 1. The label holder gets the span of the others' columns, one direction in each epoch.
 * 2. It fits its own columns and those directions by Newton's method, in a mixed job with its counterparts.
 * 3. It sends each of the others the weights of its own directions, from which it works out those of its columns.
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

const found = (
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

export async function fitInSpan(
  whole: Context,
  problem: Problem,
  counts: number[],
  mostEpochs: number,
): Promise<Fit> {
  const [group, counterparts] = [ownPart(whole, "vertical"), ownPart(whole, "horizontal")];
  const [size, own] = [spanSize(group, counts), problem.design.values.length];
  const widthOf = (party: string): number => counts[group.parties.all.indexOf(party)];

  if (problem.target === undefined) {
    const offered = await offerSpan(group, counterparts, problem.design);
    const { point, ...ending } = await group.channel.receive(
      labelHolder(group),
      found(widthOf(group.parties.me), mostEpochs),
    );
    return { ...weightsAt({ ...offered, constant: problem.design.constant }, point), ...ending };
  }

  const design = await receiveSpan(group, counterparts, problem.design, counts);
  if (design === undefined) throw collinear("columns of different parties");
  // The others' weights were charged before the fit. Now the counterparts learn the same figures too.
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
    const point = weights.slice(first, first + widthOf(party));
    await group.channel.reveal("span-weights", party, found(point.length, mostEpochs), {
      point,
      epochs,
      outcome,
    });
  }
  return { weights: weights.slice(0, own), offset, epochs, outcome };
}
