/**
 * A mixed job is vertical within each group, and horizontal among counterparts. Counterparts are the parties
 * at the same position in each group.
 */
import type { Job } from "./job.ts";

export type Direction = "vertical" | "horizontal";

/** The job restricted to some of its parties, without a helper. */
export function partOfJob(job: Job, members: readonly string[], partition: Direction): Job {
  const parties = Object.fromEntries(members.map((member) => [member, job.parties[member]]));
  return { ...job, partition, parties, coordinator: "untrusted", groups: undefined };
}

/** The members of a mixed job's groups, or of its sets of counterparts. */
export function membersOf({ groups = [] }: Job, direction: Direction): string[][] {
  return direction === "vertical" ? groups : groups[0].map((_, place) => groups.map((group) => group[place]));
}

export function partsOf(job: Job, direction: Direction): Job[] {
  return membersOf(job, direction).map((members) => partOfJob(job, members, direction));
}
