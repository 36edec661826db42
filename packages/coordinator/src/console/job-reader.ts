/** The worker thread that parses one pasted job into JSON. */
import { parentPort, workerData } from "node:worker_threads";
import { LIMITS, locateError } from "@fedprep/core";
import { parseJobText } from "@fedprep/host";

export type Reading = { json: string } | { fault: string };

function read(text: string): Reading {
  try {
    const json = JSON.stringify(parseJobText("the job", text));
    return Buffer.byteLength(json) > LIMITS.jobBytes ? { fault: "the job is over 1 MiB as JSON" } : { json };
  } catch (error) {
    return { fault: locateError(error).message };
  }
}

parentPort!.postMessage(read(workerData as string));
