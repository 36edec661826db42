/** What a party is told about its own columns, and about how the fit ended. */
import { counted, listed, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Design } from "../../primitives/models/design.ts";
import {
  DISTANCES,
  EXTREME_VALUE_ADVICE,
  warnOfExtremeValues,
} from "../../primitives/models/extreme-values.ts";
import type { Fit } from "./problem.ts";
import type { RegressResult } from "./result.ts";

const WARNINGS = {
  flat: {
    code: "separation",
    text: "some weights are on their way to infinity: the columns separate the classes in some rows, or are nearly collinear. Bin them more coarsely, or raise l2",
  },
  unfinished: {
    code: "not-converged",
    text: "the fit had not converged when its epochs ran out. Raise epochs, or set l2 if columns may separate the classes",
  },
  "extreme-values": {
    code: "not-converged",
    text: `the fit may be far from the maximum, and cannot test for separation. The likely cause is a few rows with extreme values, at this party or another. ${EXTREME_VALUE_ADVICE}. With enough epochs, solver: newton fits all but the most extreme values as they are, and so does protocol: he if the policies allow two_party_sums`,
  },
} as const;

/** Warns of each column that has extreme values. It gives the distance of the farthest value in any column. */
export async function warnOfExtremeColumns(context: Context, design: Design): Promise<number> {
  const distances = await mapPausing(context, design.values, (values, at) =>
    warnOfExtremeValues(context, context.data.columns[at].name, values),
  );
  return Math.max(0, ...distances);
}

/** If the fit ran out of epochs and this party has extreme values, they are reported as the likely cause. */
export const likelyOutcome = ({ outcome }: Fit, farthest: number): Fit["outcome"] =>
  outcome === "unfinished" && farthest > DISTANCES.extreme ? "extreme-values" : outcome;

/** Warns unless the fit has converged, and gives the warning's code. */
export function warnOfOutcome(context: Context, outcome: Fit["outcome"]): RegressResult["warning"] {
  if (outcome === "converged") return undefined;
  const { text, code } = WARNINGS[outcome];
  context.node.warn(`${text} [${code}]`);
  return code;
}

/** Warns of constant columns, and of text columns if the step does not list its columns. */
export function warnOfUnusedColumns({ step, data, node }: Context, isConstant: readonly boolean[]): void {
  const constant = data.columns.filter((_, index) => isConstant[index]).map(({ name }) => quoted(name));
  if (constant.length > 0)
    node.warn(`${counted(constant.length, "constant column")} got no weight: ${listed(constant)}`);
  const text = step.columns ? [] : data.table.columns.filter(({ type }) => type === "string");
  if (text.length > 0)
    node.warn(
      `the model leaves out text, unless woe encodes it first: ${listed(text.map(({ name }) => quoted(name)))}`,
    );
}
