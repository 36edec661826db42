/** A step can run among all of a job's parties, or among those that share rows or columns. */
import { type Direction, type Job, membersOf } from "@fedprep/core";
import type { Context } from "./op.ts";

/** Whether a figure about all rows takes a secure sum. */
export function isPooled({ partition, parties }: Job): boolean {
  return partition === "horizontal" && Object.keys(parties).length > 1;
}

/**
 * The step among those that have this party's rows (`vertical`), or its columns (`horizontal`). That may
 * be this party alone.
 */
export function ownPart(context: Context, direction: Direction): Context {
  const { job, me } = context;
  if (job.partition === direction) return context;
  const members =
    job.partition === "mixed" ? membersOf(job, direction).find((part) => part.includes(me))! : [me];
  return context.among(members, direction);
}
