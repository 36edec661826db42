import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import type { TaskCall, TaskInput, TaskName, TaskOutput } from "./tasks.ts";

export interface Workers {
  threads: number;
  /**
   * True if each task must be small and self-contained, because the workers share no memory with this process
   * or have little.
   */
  lean?: boolean;
  /**
   * Runs a task. Each view in `input` is copied with its whole buffer, so pass exact-size or shared buffers.
   */
  run<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
}

/** The threads of one job. Closing them stops their tasks. */
export interface JobWorkers extends Workers {
  close(): Promise<void>;
}

const MOST_THREADS = 16;

/** One job's threads, started on first use. Closing the pool also discards any keys in their memory. */
export class WorkerPool implements JobWorkers {
  readonly threads = Math.min(availableParallelism(), MOST_THREADS);
  readonly #script: URL;
  #pool: Piscina<TaskCall, unknown> | undefined;
  #closing: Promise<void> | undefined;

  /** `script` is a module whose default export is `runTask`. */
  constructor(script: URL) {
    this.#script = script;
  }

  async run<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    if (this.#closing) throw new Error("the workers have been stopped");
    this.#pool ??= new Piscina({
      filename: this.#script.href,
      minThreads: this.threads,
      maxThreads: this.threads,
    });
    return (await this.#pool.run({ task, input })) as TaskOutput<Name>;
  }

  close(): Promise<void> {
    // A second `destroy` would end sooner than the first, and leave the pool free to start new threads.
    return (this.#closing ??= this.#pool?.destroy() ?? Promise.resolve());
  }
}

/**
 * Runs `work` on consecutive batches of `count` items, keeping every thread busy, and yields the results in
 * order.
 */
export async function* inBatches<Result>(
  workers: Pick<Workers, "threads">,
  count: number,
  batchSize: number,
  work: (start: number, end: number) => Promise<Result>,
): AsyncGenerator<{ start: number; end: number; result: Result }> {
  const running: { start: number; end: number; result: Promise<Result> }[] = [];
  let next = 0;
  while (next < count || running.length > 0) {
    for (; next < count && running.length < 2 * workers.threads; next += batchSize) {
      const end = Math.min(count, next + batchSize);
      const result = work(next, end);
      // Prevents an unhandled rejection: the result is awaited later, or never if an earlier batch fails.
      result.catch(() => undefined);
      running.push({ start: next, end, result });
    }
    const batch = running.shift()!;
    yield { ...batch, result: await batch.result };
  }
}
