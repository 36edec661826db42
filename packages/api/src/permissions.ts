/** A role says what a user may do, and permissions say on which jobs. Anything not granted is denied. */
import { type Job, datasetsOf } from "@fedprep/core";
import { z } from "zod";

export const role = z.enum(["admin", "submitter", "viewer"]);
export type Role = z.output<typeof role>;

const NAME = String.raw`(\*|[\p{L}\p{N}_.-]{1,100})`;

export const permission = z
  .string()
  .regex(
    new RegExp(`^party:${NAME}:dataset:${NAME}:op:${NAME}$`, "u"),
    "expected party:NAME:dataset:NAME:op:NAME, where a whole NAME may be *",
  );

export const grant = z.object({ role, permissions: z.array(permission).max(1_000) });
export type Grant = z.output<typeof grant>;

/** The datasets and ops that a job uses. It needs a permission for every op on every dataset. */
export interface Reach {
  datasets: [party: string, dataset: string][];
  ops: string[];
}

export function reachOf(job: Job): Reach {
  return {
    datasets: Object.entries(job.parties).flatMap(([party, spec]) =>
      datasetsOf(spec).map((dataset): [string, string] => [party, dataset]),
    ),
    ops: [...new Set(job.steps.map(({ op }) => op))],
  };
}

/**
 * Returns the first permission that the job needs and `permissions` lacks. The party, dataset and op are each
 * compared separately, as whole names.
 */
export function missingPermission(
  permissions: readonly string[],
  { datasets, ops }: Reach,
): string | undefined {
  const patterns = permissions.map((text) => text.split(":"));
  const fits = (pattern: string, name: string): boolean => pattern === "*" || pattern === name;
  for (const [party, dataset] of datasets) {
    const onDataset = patterns.filter((pattern) => fits(pattern[1], party) && fits(pattern[3], dataset));
    const op = ops.find((name) => !onDataset.some((pattern) => fits(pattern[5], name)));
    if (op !== undefined) return `party:${party}:dataset:${dataset}:op:${op}`;
  }
  return undefined;
}
