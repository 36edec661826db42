/** Scoring where every party has the whole model. Each scores its own rows, and nothing leaves any party. */
import { storedModel } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { partialScores } from "../../primitives/models/scores.ts";
import type { PredictResult } from "./result.ts";
import { applyStoredRules, outcomeWithScores, refuseParties } from "./scoring.ts";

export async function predictHorizontal(context: Context): Promise<Outcome<PredictResult>> {
  const stored = storedModel(context.history.stored!);
  const { model } = stored;
  if (model.parties.length > 1) refuseParties(model);
  const columns = await applyStoredRules(context, stored);
  return outcomeWithScores(stored, await partialScores(context, model, columns));
}
