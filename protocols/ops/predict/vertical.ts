/**
 * Scoring where each party has some of the model's columns. One party, the recipient, gets the scores.
 *
 * Who learns what: all parties learn which job and step fitted each party's model. The recipient learns the sum of
 * the others' partial scores for each row.
 *
 * Weaknesses: with two parties no sum hides the partial scores. For a few binned columns, the scores can show each
 * row's bins. The part of the party that had the label is made of weights and WOEs, which reveal something about
 * that label.
 *
 * Flow:
 * 1. The parties check that their models are parts of one fit.
 * 2. Each applies its stored rules to its own columns, and computes its partial scores.
 * 3. A secure sum gives the recipient each row's score.
 */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, partyNames, quoted, storedModel } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { scoresDisclosure, sumScores } from "../../primitives/models/scores.ts";
import type { PredictResult } from "./result.ts";
import {
  type StoredModel,
  applyStoredRules,
  outcomeWithScores,
  refuseParties,
  refusePipeline,
} from "./scoring.ts";

const MODEL_ID = message("predict/model", z.object({ id: z.string().max(100), step: z.string().max(100) }));

export function verticalDisclosures(job: Job, recipient: string): Disclosure[] {
  const everyone = partyNames(job);
  const scores = scoresDisclosure(job, recipient);
  return [
    { id: "model-id", from: everyone, to: everyone, what: "which job and step fitted its model" },
    {
      ...scores,
      what: `${scores.what}; the part of the party that had the label is made of its weights and WOEs, which reveal something about that label`,
    },
  ];
}

export async function predictVertical(context: Context, recipient: string): Promise<Outcome<PredictResult>> {
  const stored = await agreeOnModel(context);
  return context.parties.me === recipient
    ? atRecipient(context, stored)
    : atSender(context, stored, recipient);
}

/** Gives this party's stored model. It refuses unless the parties hold all the parts of one fit, each its own. */
async function agreeOnModel(context: Context): Promise<StoredModel> {
  const { me, all } = context.parties;
  const pipeline = context.history.stored!;
  const stored = storedModel(pipeline);
  const { model, step } = stored;
  if (model.parties.toSorted().join() !== all.toSorted().join()) refuseParties(model);
  if (pipeline.party !== me) refusePipeline(`the pipeline is that of ${quoted(pipeline.party)}`);
  const announced = await announce(context, "model-id", MODEL_ID, { id: model.id, step });
  if (announced.some((other) => other.id !== model.id || other.step !== step))
    refusePipeline("the parties' models are not from one fit");
  return stored;
}

async function atRecipient(context: Context, stored: StoredModel): Promise<Outcome<PredictResult>> {
  const columns = await applyStoredRules(context, stored);
  const scores = await sumScores(context, stored.model, columns, context.parties.me);
  return outcomeWithScores(stored, scores!);
}

async function atSender(
  context: Context,
  stored: StoredModel,
  recipient: string,
): Promise<Outcome<PredictResult>> {
  // Only the party that had the label has an `exposure`.
  const { exposure } = stored.model;
  if (exposure) {
    context.safeguards?.checkClassRows(exposure.least_class_rows);
    context.safeguards?.chargeLabels(exposure);
    context.channel.countLabelFigures(recipient, exposure.figures);
  }
  await sumScores(context, stored.model, await applyStoredRules(context, stored), recipient);
  return { result: { rows: context.data.table.sourceRows.length, file: null } };
}
