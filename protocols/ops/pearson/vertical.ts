/**
 * `pearson` where the parties hold different columns. All parties have the same role.
 *
 * Who learns what: every party learns the names of all columns and the whole correlation matrix.
 *
 * Weaknesses: a correlation with a column that the learner knows is a linear equation in the other column's
 * standardised values. With about as many columns as rows, the learner can solve for those values.
 *
 * Flow: the parties announce their columns' names. Each standardises its columns, they multiply them under secret
 * sharing, and the matrix is opened to all. A party that is alone in the job computes the matrix locally.
 */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, LIMITS, columnName, partyNames } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { correlateAcross } from "../../primitives/correlation/across-parties.ts";
import { guardEquations } from "../../primitives/correlation/equations.ts";
import { spreadOf } from "../../primitives/correlation/matrix.ts";
import type { PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import { type Method, resultOf, valuesFor } from "./methods.ts";

const NAMES = message("pearson/names", z.array(columnName).max(LIMITS.columns));

export function verticalDisclosures(job: Job, method: Method): Disclosure[] {
  const everyone = { from: partyNames(job), to: partyNames(job) };
  return [
    { id: "column-names", ...everyone, what: "the names of its columns in this step" },
    {
      id: "correlations",
      ...everyone,
      what:
        `the ${method === "pearson" ? "" : "rank "}correlation of each of those with every column of every party, and which are constant; ` +
        "each correlation with a column that the learner knows is one linear equation in the other's standardised values",
    },
  ];
}

export async function runVertical(context: Context, method: Method): Promise<Outcome<PearsonResult>> {
  const { job, parties, data } = context;
  const mine = await valuesFor(context, method);
  const names = await announce(
    context,
    "column-names",
    NAMES,
    data.columns.map(({ name }) => name),
  );
  const columns = names.flatMap((list, seat) => list.map((name) => ({ party: parties.all[seat], name })));
  if (parties.peers.length === 0)
    return { result: resultOf(job, method, columns, (await spreadOf(context, mine)).correlations) };

  // This party's other columns count as equations too: the job's author may have made them, and know their values.
  guardEquations(context, data.columns, columns.length - 1);
  const counts = names.map(({ length }) => length);
  const correlations = await correlateAcross(context, "correlations", {
    mine,
    counts,
    learners: parties.all,
  });
  return { result: resultOf(job, method, columns, correlations!) };
}
