import { WorkerPool } from "@fedprep/device";

/**
 * Creates a job's worker pool. The relative URL works because the build puts every chunk beside worker.js.
 */
export const startWorkers = (): WorkerPool => new WorkerPool(new URL("./worker.js", import.meta.url));
