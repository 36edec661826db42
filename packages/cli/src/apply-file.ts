import { randomUUID } from "node:crypto";
import { mkdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import {
  FedprepError,
  type Origin,
  alsoMissing,
  flowOf,
  memoryLimit,
  validate,
  withoutDeadRules,
} from "@fedprep/core";
import { type OutputKind, type Reading, SpillFolder, applyStreaming } from "@fedprep/table";
import { readPipeline, refuseOutputInside } from "./user-files.ts";

async function checkOutput(out: string, inputs: readonly string[]): Promise<void> {
  const refuse = (fault: string): never => {
    throw new FedprepError("bad-call", `--out ${out} ${fault}`, {
      hint: "Name a new .csv, .parquet or .xlsx file.",
    });
  };
  if (/\.(xls|gz|zip|jsonl?|tsv)$/i.test(out)) refuse("asks for a format that fedprep does not write");
  if (out === "" || out === "-") refuse("is not a file's name");
  const target = await stat(out).catch(() => undefined);
  if (target === undefined) return;
  if (!target.isFile()) refuse("is not an ordinary file");
  for (const input of inputs) {
    const source = await stat(input).catch(() => undefined);
    if (source?.ino === target.ino && source.dev === target.dev) refuse("would replace an input");
  }
}

const kindOf = (out: string): OutputKind =>
  /\.parquet$/i.test(out) ? "parquet" : /\.xlsx$/i.test(out) ? "xlsx" : "csv";

/** Transforms a table with a stored pipeline, and gives the number of rows. */
export async function applyFile(
  pipelinePath: string,
  input: Origin,
  out: string,
  reading: Reading,
  limitText?: string,
): Promise<number> {
  const limit = validate(memoryLimit.optional(), limitText, "bad-call", "the memory limit");
  const pipeline = await readPipeline(pipelinePath);
  const { steps } = pipeline;
  await checkOutput(out, [pipelinePath, input.name]);
  if (!input.postgres) refuseOutputInside(out, [input.name]);
  if (flowOf(steps).rules.length === 0)
    reading.warn(`${pipelinePath} changes no column: its steps fit no rule, or say apply: false`);
  // An error here is ignored, since the write then fails too and reports the reason.
  await mkdir(dirname(out), { recursive: true }).catch(() => undefined);
  const spill =
    limit === undefined
      ? undefined
      : new SpillFolder(join(dirname(out), `.fedprep-spill-${randomUUID()}`), limit);
  try {
    return await applyStreaming(withoutDeadRules(steps), alsoMissing(input, pipeline), out, kindOf(out), {
      ...reading,
      spill,
    });
  } finally {
    spill?.close();
    reading.signal?.throwIfAborted();
  }
}
