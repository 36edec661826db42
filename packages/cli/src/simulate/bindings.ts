import { join, resolve } from "node:path";
import {
  FedprepError,
  type Job,
  type Origin,
  type ReadOptionsInput,
  listed,
  memoryLimit,
  partyNames,
  plainName,
  quoted,
  readOptionsSchema,
  storedModel,
  suggest,
  validate,
} from "@fedprep/core";
import type { Binding } from "@fedprep/party";

import { type Plan, modelWanted } from "@fedprep/protocols";
import { readPipeline, refuseOutputInside } from "../user-files.ts";

/** Where the parties of a simulation find their data, and put their results. */
export interface Files {
  /** A file, or a folder of Parquet parts, for each `PARTY`, and for any `PARTY:SAMPLE`. */
  data: Record<string, string>;
  /** Read options, with the same keys as `data`, for files that could be read in more than one way. */
  read?: Record<string, ReadOptionsInput>;
  /** The results folder. Each party's results go in a subfolder named after the party. */
  out: string;
  /** Each party's memory limit, such as "2GB". Data that does not fit goes to disk. */
  memoryLimit?: string;
}

function refuse(message: string, hint: string): never {
  throw new FedprepError("bad-call", message, { hint });
}

/** Sorts `data`, keyed by PARTY or PARTY:SAMPLE, into each party's files. */
export function bindData(
  job: Job,
  { data, read = {}, out, memoryLimit: limit }: Files,
): Map<string, Binding> {
  if (typeof out !== "string" || out === "")
    refuse("there is no folder for the results", "Name one with --out.");
  const parties = partyNames(job);
  const files = new Map<string, Origin>();
  const samples = new Map(parties.map((party): [string, Binding["samples"]] => [party, {}]));
  for (const [key, file] of Object.entries(data ?? {})) {
    const [party, ...rest] = key.split(":");
    const sample = rest.join(":");
    if (!parties.includes(party))
      refuse(`there is data for ${quoted(party)}, which is not a party of the job`, suggest(party, parties));
    if (typeof file !== "string" || file === "")
      refuse(`the data for ${quoted(key)} is not a path`, "Name a file.");
    const options = Object.hasOwn(read, key)
      ? validate(readOptionsSchema, read[key], "bad-call", `the read options for ${quoted(key)}`)
      : undefined;
    const origin = { name: file, read: options };
    if (rest.length === 0) files.set(party, origin);
    else if (plainName.safeParse(sample).success) samples.get(party)![sample] = origin;
    else
      refuse(
        `${quoted(sample)} cannot name a sample`,
        "Start with a letter, and use only letters, digits, - and _.",
      );
  }
  const unused = Object.keys(read).find((key) => !Object.hasOwn(data ?? {}, key));
  if (unused !== undefined)
    refuse(
      `there are read options for ${quoted(unused)}, which has no data`,
      suggest(unused, Object.keys(data ?? {})),
    );
  const unbound = parties.filter((party) => !files.has(party));
  if (unbound.length > 0) refuse(`there is no data for ${listed(unbound)}`, `Add --data ${unbound[0]}=FILE.`);
  for (const party of parties) refuseOutputInside(join(out, party), Object.values(data));
  return new Map(
    parties.map((party) => [
      party,
      {
        file: files.get(party)!,
        samples: samples.get(party)!,
        folder: join(resolve(out), party),
        inputs: Object.values(data),
        memoryLimit: validate(memoryLimit.optional(), limit, "bad-call", "the memory limit"),
      },
    ]),
  );
}

/** Gives each party its stored pipeline, if a step reads a model. */
export async function bindModels(
  plan: Plan,
  pipelines: Record<string, string>,
  bindings: Map<string, Binding>,
): Promise<void> {
  const [wanted, parties] = [modelWanted(plan), [...bindings.keys()]];
  const unexpected = Object.keys(pipelines).find((party) => wanted === undefined || !bindings.has(party));
  if (unexpected !== undefined)
    refuse(
      `the job does not use a pipeline for ${quoted(unexpected)}`,
      wanted ? suggest(unexpected, parties) : "Only predict reads one.",
    );
  for (const [party, binding] of wanted ? bindings : []) {
    if (!Object.hasOwn(pipelines, party))
      refuse(
        `step ${wanted!.step} needs the pipeline of ${party}`,
        `Add --pipeline ${party}=RESULTS/${party}/pipeline.json.`,
      );
    binding.stored = await readPipeline(pipelines[party]);
    storedModel(binding.stored);
    binding.inputs = [...binding.inputs, ...Object.values(pipelines)];
  }
}
