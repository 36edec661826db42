import { FedprepError, printable } from "@fedprep/core";
import { parseYaml } from "./yaml-text.ts";

/** Parses a job's YAML or JSON. `path` is its name in error messages. */
export function parseJobText(path: string, text: string): unknown {
  try {
    return parseYaml(text).written;
  } catch (error) {
    const fault =
      error instanceof RangeError
        ? "it is nested too deeply"
        : (error as Error).message.split("\n")[0].replace(/; please use YAML\S+/, "");
    throw new FedprepError("bad-job", `${path}: ${printable(fault)}`, {
      hint: "A job file is YAML or JSON.",
    });
  }
}
