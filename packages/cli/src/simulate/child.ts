import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { FedprepError } from "@fedprep/core";
import type { JobEvent } from "@fedprep/protocols";
import { type Order, type Report, reviveError } from "./control.ts";

const STOP_MS = 3_000;

/** The coordinator's process, or a party's. */
export class Child {
  /** The first error that the process reported, or its unexpected exit. */
  error: FedprepError | undefined;
  /** Whether the process exited without reporting a result or an error. */
  crashed = false;

  readonly #process: ChildProcess;
  readonly #exited: Promise<void>;
  readonly #reports: Report[] = [];
  #wake: (() => void) | undefined;
  /** Whether the process has sent its last report, or been told to stop. */
  #done = false;
  #gone = false;

  /** Starts a party's process, or the coordinator's if `party` is `undefined`. */
  constructor(party: string | undefined, onEvent: (event: JobEvent) => void) {
    const script = fileURLToPath(new URL("./node.js", import.meta.url));
    this.#process = fork(script, party === undefined ? ["coordinator"] : ["party", party], {
      // The caller's flags, such as --inspect or --eval, are not meant for these processes.
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.#process.on("message", (report: Report) => {
      if (report.type === "event") return onEvent(report.event);
      if (report.type === "failed") this.error ??= reviveError(report.error);
      else this.#reports.push(report);
      this.#done ||= report.type === "finished" || report.type === "failed";
      this.#wake?.();
    });
    this.#exited = new Promise((resolve) => {
      const gone = (how: string): void => {
        // Ctrl-C kills a process that is still starting, and its exit can arrive before this process handles
        // the signal.
        if (how === "SIGINT") this.error ??= new FedprepError("cancelled", "the job was cancelled");
        else if (!this.#done) {
          const hint = "If it was killed, the machine may have run out of memory.";
          this.crashed = true;
          this.error = new FedprepError(
            "connection-lost",
            `${party ? "its" : "the coordinator's"} process ended (${how})`,
            { party, hint },
          );
        }
        this.#gone = true;
        this.#wake?.();
        resolve();
      };
      this.#process.on("exit", (code, signal) => gone(signal ?? `exit status ${code}`));
      this.#process.on("error", (error) => gone(error.message));
    });
  }

  order(order: Order): void {
    if (this.#process.connected) this.#process.send(order, () => undefined);
  }

  /** Waits for the process's next report of this type. Rejects if the process has failed. */
  async next<Type extends Report["type"]>(type: Type): Promise<Extract<Report, { type: Type }>> {
    for (;;) {
      const index = this.#reports.findIndex((report) => report.type === type);
      if (index >= 0) return this.#reports.splice(index, 1)[0] as Extract<Report, { type: Type }>;
      if (this.error) throw this.error;
      if (this.#gone) throw new FedprepError("cancelled", "the process was stopped");
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  /** Stops the process, and resolves once it has exited. */
  async stop(): Promise<void> {
    this.#done = true;
    if (this.#process.connected) this.#process.disconnect();
    const timer = setTimeout(() => this.#process.kill("SIGKILL"), STOP_MS);
    await this.#exited;
    clearTimeout(timer);
  }
}
