/**
 * Parses pasted jobs in a worker thread. Even a small YAML text can take minutes, which would block the
 * relay.
 */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { FedprepError, LIMITS } from "@fedprep/core";
import type { Reading } from "./job-reader.ts";

const [READ_SECONDS, HEAP_MB] = [10, 512];

export class PastedJobs {
  readonly #busyUsers = new Set<string>();

  async read(user: string, text: string): Promise<unknown> {
    if (Buffer.byteLength(text) > LIMITS.jobBytes)
      throw new FedprepError("over-limit", "the job is over 1 MiB");
    if (this.#busyUsers.has(user))
      throw new FedprepError("too-many", "your last job is still being read", {
        hint: "Try again in a moment.",
      });
    const thread = new Worker(new URL("./job-reader.js", import.meta.url), {
      workerData: text,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    this.#busyUsers.add(user);
    try {
      const signal = AbortSignal.timeout(1000 * READ_SECONDS);
      const [reading] = (await once(thread, "message", { signal })) as [Reading];
      if ("json" in reading) return JSON.parse(reading.json);
      throw new FedprepError("bad-job", reading.fault, { hint: "A job file is YAML or JSON." });
    } catch (error) {
      if (!["ABORT_ERR", "ERR_WORKER_OUT_OF_MEMORY"].includes((error as NodeJS.ErrnoException).code ?? ""))
        throw error;
      throw new FedprepError("over-limit", `the job takes over ${READ_SECONDS} s or ${HEAP_MB} MB to read`, {
        hint: "Send it with fedprep submit, which reads it on your own machine.",
      });
    } finally {
      // The thread can still run out of memory while it ends, and an unhandled error would end the process.
      await thread.on("error", () => undefined).terminate();
      this.#busyUsers.delete(user);
    }
  }
}
