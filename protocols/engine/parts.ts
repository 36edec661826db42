/** A step can run among all of a job's parties, or among those that share rows or columns. */
import { type Direction, type Job, membersOf } from "@fedprep/core";
import type { Context } from "./context.ts";

/** Whether several parties hold different rows of the same columns, so that a figure about all rows takes a secure sum. */
export function isPooled({ partition, parties }: Job): boolean {
  return partition === "horizontal" && Object.keys(parties).length > 1;
}

/** The same step among only these parties, with no helper. */
export function among(context: Context, members: readonly string[], partition: Direction): Context {
  return { ...context, ...context.parties.connect(members, partition) };
}

/**
 * The same step among the parties that have this party's rows (`vertical`), or its columns (`horizontal`). That may
 * be this party alone.
 */
export function ownPart(context: Context, direction: Direction): Context {
  const { job } = context;
  const { me } = context.parties;
  if (job.partition === direction) return context;
  const members =
    job.partition === "mixed" ? membersOf(job, direction).find((part) => part.includes(me))! : [me];
  return among(context, members, direction);
}
