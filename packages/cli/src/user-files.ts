import { existsSync, realpathSync, statSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { dirname, join, resolve, sep } from "node:path";
import {
  type ErrorCode,
  FedprepError,
  LIMITS,
  type Pipeline,
  faultPath,
  parsePipeline,
  systemReason,
} from "@fedprep/core";
import { type JobInput, type Plan, planJob } from "@fedprep/protocols";

const ENCODING_BY_MARK: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

async function readText(path: string, code: ErrorCode, mostBytes: number): Promise<string> {
  const refuse = (fault: string, hint: string): never => {
    throw new FedprepError(code, `${path}: ${fault}`, { hint });
  };
  const unreadable = (error: unknown): never => refuse(systemReason(error), "Check the path.");
  const stats = await stat(path).catch(unreadable);
  if (!stats.isFile()) refuse("this is not an ordinary file", "Check the path.");
  if (stats.size > mostBytes)
    refuse(`the file is over ${mostBytes >> 20} MiB`, "Check that it is the file you meant.");
  const bytes = await readFile(path).catch(unreadable);
  try {
    return new TextDecoder(ENCODING_BY_MARK[bytes.toString("hex", 0, 2)] ?? "utf-8", { fatal: true }).decode(
      bytes,
    );
  } catch {
    return refuse("this is not UTF-8 text", "Save it as UTF-8.");
  }
}

export async function loadPlan(job: JobInput | string): Promise<Plan> {
  if (typeof job !== "string") return planJob(job);
  const text = (await readText(job, "bad-job", LIMITS.jobBytes)).replace(/\r(?!\n)/g, "\n");
  const { parseJobText, placeInYaml } = await import("./job-text.ts");
  const written = parseJobText(job, text);
  try {
    return planJob(written);
  } catch (error) {
    if (!(error instanceof FedprepError)) throw error;
    const place = placeInYaml(job, text, faultPath(error));
    throw new FedprepError(error.code, `${place}: ${error.message}`, { hint: error.hint });
  }
}

/** Reads a file of rules. `hint` says where such a file comes from. */
export async function readJson(
  path: string,
  hint: string,
  prepare = (text: string): string => text,
): Promise<unknown> {
  const text = await readText(path, "bad-pipeline", LIMITS.pipelineBytes);
  try {
    return JSON.parse(prepare(text));
  } catch {
    throw new FedprepError("bad-pipeline", `${path} is not JSON, or is cut short`, { hint });
  }
}

/** Reads and checks a `pipeline.json`. */
export async function readPipeline(path: string): Promise<Pipeline> {
  return parsePipeline(await readJson(path, "Use the pipeline.json in a party's results."), path);
}

/** Refuses an output inside an input folder, where the next run would read it as one of the table's parts. */
export function refuseOutputInside(out: string, tables: readonly string[]): void {
  let existing = resolve(out);
  while (!existsSync(existing)) existing = dirname(existing);
  const realFolder = (path: string): string => join(realpathSync(path), sep);
  const around = tables.find(
    (table) =>
      existsSync(table) &&
      statSync(table).isDirectory() &&
      realFolder(existing).startsWith(realFolder(table)),
  );
  if (around !== undefined)
    throw new FedprepError(
      "bad-call",
      `the output ${out} would lie inside the folder ${around}, which is an input`,
      {
        hint: "Choose an --out outside that folder.",
      },
    );
}
