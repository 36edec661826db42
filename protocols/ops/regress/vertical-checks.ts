/** What the parties of a vertical fit check before it starts, and what they record for the checks of later steps. */
import { FedprepError, type Model } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { leastClassRows, ownWoes } from "../../primitives/leakage/own-woes.ts";
import type { Design } from "../../primitives/models/design.ts";
import { labelHolder } from "../../primitives/models/model.ts";
import { type Target, checkBatch } from "./problem.ts";

/** The limits on a numeric label's deviation. Within them, a secure sum keeps all digits of the partial scores. */
const [LEAST_LABEL_SCALE, MOST_LABEL_SCALE] = [1e-9, 1e13];

export function checkLabelScale({ scale }: Target): void {
  if (scale >= LEAST_LABEL_SCALE && scale <= MOST_LABEL_SCALE) return;
  throw new FedprepError(
    "bad-label",
    `the label's deviation is outside ${LEAST_LABEL_SCALE} to ${MOST_LABEL_SCALE}`,
    { hint: "Rescale it." },
  );
}

/** Refuses the fit if a party without the label has so many columns that its gradient would give away labels. */
export function checkGradientSizes(group: Context, counts: readonly number[]): void {
  const theirs = counts.with(group.parties.all.indexOf(labelHolder(group)), 0);
  checkBatch(group.data.table.sourceRows.length, Math.max(...theirs));
}

/** The parties whose partial scores vary between rows. The label holder's count includes the constant intercept. */
export function contributorsOf(group: Context, counts: readonly number[]): string[] {
  const holder = labelHolder(group);
  return group.parties.all.filter((party, seat) => counts[seat] > Number(party === holder));
}

/** How much the label holder's part of the model reveals about its labels. `predict` checks it against the policy. */
export function exposureOf(whole: Context, design: Design, target: Target): Model["exposure"] {
  const woes = ownWoes(whole, whole.data.columns);
  return {
    figures: design.basis.length + woes.bins,
    rows: design.rows,
    least_class_rows: leastClassRows(woes.columns, target.outcomes),
  };
}
