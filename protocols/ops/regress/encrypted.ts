/**
 * The descent of `protocol: he`, in a vertical or mixed job. Each party keeps its own weights.
 *
 * Flow of an epoch:
 * 1. A secure sum gives the label holder each row's score, and it works out the residuals.
 * 2. It encrypts them. From the ciphertexts each peer gets its own gradient, and nothing else.
 * 3. In a mixed job, counterparts sum their gradients. This equals averaging their weights after a step.
 * 4. A secure sum gives every party the inner products of the new gradient with the earlier ones. From those
 *    they all take the same quasi-Newton step, each in its own weights.
 */
import { dot, minimise, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { holdersIn } from "../../primitives/correlation/shared-inverse.ts";
import { weightsAt } from "../../primitives/models/basis.ts";
import { scoresAt } from "../../primitives/models/design.ts";
import { labelHolder } from "../../primitives/models/model.ts";
import { penaltyGradient } from "../../primitives/models/penalty.ts";
import {
  type DescentFit,
  type Problem,
  byCondition,
  diverged,
  largestCurvature,
  residuals,
} from "./problem.ts";

const [TOLERANCE, FLAT] = [1e-10, 1e-7];
/** The descent tries no weights that give a typical row a larger score than this. */
const FARTHEST = 1e4;

export async function fitEncrypted(
  whole: Context,
  { family, design, target }: Problem,
  counts: number[],
  { epochs, localEpochs, condition }: { epochs: number; localEpochs: number; condition: number },
): Promise<DescentFit> {
  const group = ownPart(whole, "vertical");
  const counterparts = ownPart(whole, "horizontal");
  const holder = labelHolder(group);
  const rows = group.data.table.sourceRows.length;
  const projection = group.devices.projection(holder, { rows, counts, mine: design.basis });
  const firstStep = 1 / (holdersIn(counts) * (design.l2 > 0 ? 1 : largestCurvature(family)));
  const share = rows / design.rows;
  const farthest = FARTHEST * Math.sqrt(design.rows);

  const groupGradient = async (point: number[]): Promise<number[]> => {
    if (!(dot(point, point) < 4 * farthest ** 2))
      throw diverged("The groups differ too much for agg_epochs. Lower it.");
    const scores = await group.devices.sumTo("scores", holder, await scoresAt(group, design, point));
    const gradient = await projection.project("gradients", scores && residuals(family, target!, scores));
    return penaltyGradient(design, point).map((penalty, at) => gradient[at] + share * penalty);
  };

  const gradients: number[][] = [];
  const blend = (weights: number[]): number[] =>
    design.basis.map((_, at) =>
      weights.reduce((sum, weight, index) => sum + weight * gradients[index][at], 0),
    );
  const evaluate = async (weights: number[]): Promise<number[]> => {
    let point = blend(weights);
    let mean = design.basis.map(() => 0);
    for (let epoch = 1; epoch <= localEpochs; epoch++) {
      whole.node.progress(`epoch ${gradients.length * localEpochs + epoch}`);
      const gradient = await groupGradient(point);
      point = point.map((entry, at) => entry - (firstStep * gradient[at]) / (2 * share));
      mean = mean.map((entry, at) => entry + gradient[at] / localEpochs);
    }
    const latest = await counterparts.devices.sumReals("weights", mean);
    gradients.push(latest);
    return group.devices.sumReals(
      "progress",
      gradients.map((earlier) => dot(earlier, latest)),
    );
  };

  const found = await minimise({
    evaluate,
    firstStep,
    tolerance: TOLERANCE,
    ...byCondition(family, design.rows, condition, { flat: FLAT, slack: 100 }),
    resolution: 1e-16 * total(counts),
    farthest,
    epochs: Math.ceil(epochs / localEpochs),
  });
  return { ...found, ...weightsAt(design, blend(found.point)), epochs: found.epochs * localEpochs };
}
