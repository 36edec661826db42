import { mkdir, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { FedprepError, rowRange, ruleChains } from "@fedprep/core";
import { type OpenOptions, TableFile, applyToFile } from "@fedprep/table";
import { readPipeline } from "./user-files.ts";

async function checkOutput(out: string, inputs: readonly string[]): Promise<void> {
  const refuse = (fault: string): never => {
    throw new FedprepError("bad-call", `--out ${out} ${fault}`, {
      hint: "Name a new .csv or .parquet file.",
    });
  };
  if (/\.(xlsx?|gz|zip|jsonl?|tsv)$/i.test(out)) refuse("asks for a format that fedprep does not write");
  if (out === "" || out === "-") refuse("is not a file's name");
  const target = await stat(out).catch(() => undefined);
  if (target === undefined) return;
  if (!target.isFile()) refuse("is not an ordinary file");
  for (const input of inputs) {
    const source = await stat(input).catch(() => undefined);
    if (source?.ino === target.ino && source.dev === target.dev) refuse("would replace an input");
  }
}

/** Transforms a file with a stored pipeline, and gives the number of rows. */
export async function applyFile(
  pipelinePath: string,
  input: string,
  out: string,
  options: Required<OpenOptions>,
): Promise<number> {
  const { steps } = await readPipeline(pipelinePath);
  await checkOutput(out, [pipelinePath, input]);
  if (ruleChains(steps).size === 0)
    options.warn(`${pipelinePath} changes no column: its steps fit no rule, or say apply: false`);
  const file = await TableFile.open(input, options);
  try {
    const replaced = await applyToFile(steps, file, options.warn);
    // If this fails, so does the write, with the reason.
    await mkdir(dirname(out), { recursive: true }).catch(() => undefined);
    options.signal.throwIfAborted();
    await file.write(out, { sourceRows: rowRange(file.rows), replaced });
    return file.rows;
  } catch (error) {
    options.signal.throwIfAborted();
    throw error;
  } finally {
    file.close();
  }
}
