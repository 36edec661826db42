import { readFile, stat } from "node:fs/promises";
import {
  type ErrorCode,
  FedprepError,
  LIMITS,
  type Pipeline,
  parsePipeline,
  printable,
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

async function readJob(path: string): Promise<unknown> {
  const text = await readText(path, "bad-job", LIMITS.jobBytes);
  const { parse } = await import("yaml");
  try {
    return parse(text, { logLevel: "error", merge: true });
  } catch (error) {
    const fault =
      error instanceof RangeError
        ? "it is nested too deeply"
        : (error as Error).message.split("\n")[0].replace(/:$|; please use YAML\S+/g, "");
    throw new FedprepError("bad-job", `${path}: ${printable(fault)}`, {
      hint: "A job file is YAML or JSON.",
    });
  }
}

export async function loadPlan(job: JobInput | string): Promise<Plan> {
  if (typeof job !== "string") return planJob(job);
  const written = await readJob(job);
  try {
    return planJob(written);
  } catch (error) {
    throw error instanceof FedprepError
      ? new FedprepError(error.code, `${job}: ${error.message}`, { hint: error.hint })
      : error;
  }
}

/** Reads and checks a `pipeline.json`. */
export async function readPipeline(path: string): Promise<Pipeline> {
  const text = await readText(path, "bad-pipeline", LIMITS.pipelineBytes);
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    throw new FedprepError("bad-pipeline", `${path} is not JSON, or is cut short`, {
      hint: "Use the pipeline.json in a party's results.",
    });
  }
  return parsePipeline(stored, path);
}
