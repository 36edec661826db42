import type { Bounds, Guarantee, Partition, PartyInput } from "@fedprep/core";
import { z } from "zod";
import type { Changes } from "../engine/working-table.ts";
import { align } from "./align/index.ts";
import { auto } from "./auto/index.ts";
import { bin } from "./bin/index.ts";
import { cast } from "./cast/index.ts";
import { clip } from "./clip/index.ts";
import { combine } from "./combine/index.ts";
import { dates } from "./dates/index.ts";
import { describe } from "./describe/index.ts";
import { drop, keep } from "./drop/index.ts";
import { encode } from "./encode/index.ts";
import { evaluate } from "./evaluate/index.ts";
import { impute } from "./impute/index.ts";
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

export const opName: z.ZodType<string> = z.enum(Object.keys(OPS));

export type StepInput = {
  [Name in OpName]: { op: Name; name?: string; columns?: string[]; apply?: boolean } & z.input<
    Ops[Name]["options"]
  >;
}[OpName];

/** A job as written in a job file. */
export interface JobInput {
  version: 1;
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
    result: Awaited<ReturnType<Ops[Name]["run"]>>["result"] & { dp?: Guarantee } & Partial<Changes>;
  };
}[OpName];
