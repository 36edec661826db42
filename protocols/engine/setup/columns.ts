import { message } from "@fedprep/channel";
import { type Feature, FedprepError, findName, listed, namesLike, quoted, suggest } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../announce.ts";
import type { Context } from "../context.ts";
import { type Plan, type Step, canTake } from "../planned-step.ts";
import { reshapesTable } from "../step-plan.ts";

/** The columns that a step names and reads. A party's column takes the job's spelling of its name. */
export function namedColumns({ steps }: Plan): string[] {
  return [...new Set(steps.flatMap(({ writes, named }) => (writes.drops ? [] : named)))];
}

/** Whether some party's file must have this column. Otherwise an earlier step may make it. */
export const isNeededEarly = ({ steps }: Plan, name: string): boolean =>
  steps.some(({ late, named }) => !late && named.includes(name));

export function refuseType(step: Step, name: string, type: string): never {
  throw new FedprepError("bad-column", `step ${step.name} cannot use the ${type} column ${quoted(name)}`, {
    hint: `Take it out of the step's columns, or ${type === "string" ? "encode it first with woe or encode" : "cast it first"}.`,
  });
}

export async function refuseUnknown(
  context: Context,
  name: string,
  featureNames: readonly string[],
): Promise<never> {
  // Every party gets this far before any ends the job, so that each can suggest from its own columns.
  await context.channel.barrier("setup/unknown-column").catch(() => undefined);
  const { spec } = context.parties;
  const isKey = name === spec.label || spec.id?.includes(name);
  throw new FedprepError("bad-column", `no party has a feature ${quoted(name)}`, {
    hint: isKey ? "An id or a label is not a feature." : suggest(name, featureNames),
  });
}

/** Refuses a job that spells one column in two ways, since the column can take only one of them. */
export function checkSpellings(loose: readonly string[], named: readonly string[]): void {
  const twins = loose.map((name) => namesLike(name, named)).find(({ length }) => length > 1);
  if (twins)
    throw new FedprepError("bad-column", `the job calls one column ${listed(twins.map(quoted))}`, {
      hint: "Spell it one way.",
    });
}

/**
 * Vertical: refuses a column that a step names and no party holds. If no party spells a name exactly as the
 * job does, a column that differs only in case or spacing takes the job's spelling.
 */
export async function findNamedColumns(
  context: Context,
  plan: Plan,
  featureNames: readonly string[],
  columns: Feature[],
): Promise<Feature[]> {
  const named = namedColumns(plan);
  if (named.length === 0) return columns;
  const held = message("setup/held", z.array(z.enum(["no", "alike", "yes"])).length(named.length));
  const answers = await announce(
    context,
    "named-columns",
    held,
    named.map((name) =>
      featureNames.includes(name) ? "yes" : findName(name, featureNames) ? "alike" : "no",
    ),
  );
  const unknown = named.find(
    (name, index) => isNeededEarly(plan, name) && answers.every((answer) => answer[index] === "no"),
  );
  if (unknown !== undefined) await refuseUnknown(context, unknown, featureNames);
  const loose = named.filter((_, index) => answers.every((answer) => answer[index] !== "yes"));
  checkSpellings(loose, named);
  const spelling = new Map(loose.map((name) => [findName(name, featureNames), name]));
  return columns.map((column) => ({ ...column, name: spelling.get(column.name) ?? column.name }));
}

/** Follows each column through the steps, and refuses one that a step names and cannot use. */
export function checkColumnTypes({ steps }: Plan, columns: readonly Feature[]): void {
  for (const column of columns) {
    let { type } = column;
    for (const step of steps) {
      const usable = canTake(step, { name: column.name, type });
      const named = step.columns?.includes(column.name);
      if (named && !usable) refuseType(step, column.name, type);
      if (reshapesTable(step)) break;
      if ((named ?? usable) && step.apply && step.writes.columns) type = "numeric";
    }
  }
}
