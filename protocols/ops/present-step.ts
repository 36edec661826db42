import type { View } from "../engine/view.ts";
import { presentFit } from "../primitives/views/fit.ts";
import { present as align } from "./align/view.ts";
import { present as bin } from "./bin/view.ts";
import { present as describe } from "./describe/view.ts";
import { present as evaluate } from "./evaluate/view.ts";
import { present as pearson } from "./pearson/view.ts";
import { present as predict } from "./predict/view.ts";
import { present as psi } from "./psi/view.ts";
import { present as pvalues } from "./pvalues/view.ts";
import { present as regress } from "./regress/view.ts";
import { present as scorecard } from "./scorecard/view.ts";
import { present as select } from "./select/view.ts";
import { present as split } from "./split/view.ts";
import { present as stepwise } from "./stepwise/view.ts";
import { present as tune } from "./tune/view.ts";
import { present as vif } from "./vif/view.ts";
import { present as woe } from "./woe/view.ts";
import type { StepResult } from "./registry.ts";

/** How `party` is shown its result of a step. */
export function presentStep(step: StepResult, party: string): View {
  if (step.op === "align") return align(step.result);
  if (step.op === "bin") return bin(step.result);
  if (step.op === "describe") return describe(step.result);
  if (step.op === "evaluate") return evaluate(step.result);
  if (step.op === "pearson") return pearson(step.result);
  if (step.op === "predict") return predict(step.result);
  if (step.op === "psi") return psi(step.result);
  if (step.op === "pvalues") return pvalues(step.result);
  if (step.op === "regress") return regress(step.result);
  if (step.op === "scorecard") return scorecard(step.result);
  if (step.op === "select") return select(step.result, party);
  if (step.op === "split") return split(step.result);
  if (step.op === "stepwise") return stepwise(step.result);
  if (step.op === "tune") return tune(step.result);
  if (step.op === "vif") return vif(step.result);
  if (step.op === "woe") return woe(step.result);
  return presentFit(step.result);
}
