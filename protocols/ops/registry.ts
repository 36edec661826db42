/** The list of ops. A new op needs an import and an entry here, and no other change outside its own folder. */
import type { Bounds, Guarantee, Job, Partition, PartyInput } from "@fedprep/core";
import { z } from "zod";
import type { Catalogue } from "../engine/catalogue.ts";
import { jsonSchemaWith } from "../engine/json-schema.ts";
import type { WrittenOptions } from "../engine/op.ts";
import { planWith } from "../engine/plan.ts";
import type { Plan } from "../engine/planned-step.ts";
import type { View } from "../engine/view.ts";
import type { Changes } from "../engine/working-table.ts";
import { align } from "./align/index.ts";
import { auto } from "./auto/index.ts";
import { bin } from "./bin/index.ts";
import { cast } from "./cast/index.ts";
import { clip } from "./clip/index.ts";
import { combine } from "./combine/index.ts";
import { dates } from "./dates/index.ts";
import { VERSIONED_DEFAULTS } from "./defaults.ts";
import { describe } from "./describe/index.ts";
import { drop } from "./drop/index.ts";
import { encode } from "./encode/index.ts";
import { evaluate } from "./evaluate/index.ts";
import { filter } from "./filter/index.ts";
import { impute } from "./impute/index.ts";
import { keep } from "./keep/index.ts";
import { ngrams } from "./ngrams/index.ts";
import { pearson } from "./pearson/index.ts";
import { predict } from "./predict/index.ts";
import { prune } from "./prune/index.ts";
import { psi } from "./psi/index.ts";
import { pvalues } from "./pvalues/index.ts";
import { regress } from "./regress/index.ts";
import { rename } from "./rename/index.ts";
import { scale } from "./scale/index.ts";
import { scorecard } from "./scorecard/index.ts";
import { select } from "./select/index.ts";
import { split } from "./split/index.ts";
import { stepwise } from "./stepwise/index.ts";
import { text } from "./text/index.ts";
import { tune } from "./tune/index.ts";
import { vif } from "./vif/index.ts";
import { window } from "./window/index.ts";
import { woe } from "./woe/index.ts";

export const OPS = {
  align,
  bin,
  woe,
  describe,
  psi,
  pearson,
  vif,
  encode,
  scale,
  impute,
  clip,
  dates,
  window,
  text,
  ngrams,
  combine,
  cast,
  rename,
  drop,
  keep,
  prune,
  auto,
  filter,
  split,
  select,
  stepwise,
  regress,
  tune,
  pvalues,
  evaluate,
  scorecard,
  predict,
};

type Ops = typeof OPS;
type OpName = keyof Ops;

const CATALOGUE: Catalogue = { ops: OPS, defaults: VERSIONED_DEFAULTS };

/** Makes every check of a job that needs no data, and plans its steps. */
export const planJob = (input: unknown): Plan => planWith(CATALOGUE, input);

export const jsonSchemaOf = (kind: "job" | "pipeline"): ReturnType<typeof jsonSchemaWith> =>
  jsonSchemaWith(CATALOGUE, kind);

/** Under `require_dp`, a policy lists this op to accept that a job shows which ids a dataset has. */
export const ID_MATCHING_OP: OpName = "align";

export const opName: z.ZodType<string> = z.enum(Object.keys(OPS));

export type StepInput = {
  [Name in OpName]: { op: Name; name?: string; columns?: string[]; apply?: boolean } & WrittenOptions<
    Ops[Name]["options"]
  >;
}[OpName];

/** A job as written in a job file. */
export interface JobInput {
  version: Job["version"];
  name?: string;
  partition: Partition;
  coordinator?: "untrusted" | "helper";
  parties: Record<string, PartyInput>;
  /** For a mixed job. */
  groups?: string[][];
  /** For steps with `dp`: each column's range or categories. */
  bounds?: Record<string, Bounds>;
  steps: StepInput[];
}

/** What one party got from one step. Test `op` to narrow `result`. */
export type StepResult = {
  [Name in OpName]: {
    name: string;
    op: Name;
    result: Awaited<ReturnType<Ops[Name]["run"]>>["result"] & {
      dp?: Guarantee;
      options?: object;
    } & Partial<Changes>;
  };
}[OpName];

/** How the report and the terminal show a party its result of a step. */
export function presentStep({ op, result }: StepResult, party: string): View {
  return CATALOGUE.ops[op].present(result, party);
}
