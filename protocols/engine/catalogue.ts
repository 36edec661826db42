/** The ops that a job may use, and the defaults that its `version` gives their options. */
import { type Job, STEP_KEYS } from "@fedprep/core";
import type { Op } from "./op.ts";

/** An option whose default depends on the job's version. */
export interface VersionedDefault {
  op: string;
  option: string;
  /** Limits the default to some jobs or steps. `written` holds the options that the step itself gives. */
  appliesTo?(job: Job, written: Record<string, unknown>): boolean;
  /** By version, the default in a given job. */
  values: Record<Job["version"], (job: Job) => unknown>;
}

export interface Catalogue {
  ops: Readonly<Record<string, Op>>;
  defaults: readonly VersionedDefault[];
}

/** The options that a step gives, with the defaults of the job's version for those that it leaves out. */
export function withVersionDefaults(
  { defaults }: Catalogue,
  job: Job,
  step: Job["steps"][number],
): Record<string, unknown> {
  const written = Object.fromEntries(Object.entries(step).filter(([key]) => !STEP_KEYS.includes(key)));
  const filled = defaults
    .filter((row) => row.op === step.op && written[row.option] === undefined)
    .filter((row) => row.appliesTo?.(job, written) ?? true)
    .map(({ option, values }): [string, unknown] => [option, values[job.version](job)]);
  return { ...written, ...Object.fromEntries(filled) };
}
