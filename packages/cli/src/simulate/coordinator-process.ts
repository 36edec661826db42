import { Coordinator, listenOnLoopback, newRecord, serveAlone } from "@fedprep/coordinator";
import { errorFrom, parseJob, partyNames } from "@fedprep/core";
import type { Logger } from "pino";
import { startWorkers } from "../workers.ts";
import { flattenError, onOrder, report } from "./control.ts";

/**
 * Starts the simulation's coordinator. It needs no stop function: it keeps no state, and exiting closes its
 * sockets.
 */
export async function startCoordinator(logger: Logger): Promise<void> {
  const { server, url } = await listenOnLoopback();
  const coordinator = new Coordinator({
    logger,
    startWorkers,
    onChange: ({ state, failure }) => {
      if (failure) report({ type: "failed", error: flattenError(errorFrom(failure)) });
      else if (state === "done") report({ type: "finished", results: [] });
    },
  });

  serveAlone(server, coordinator, logger);

  onOrder("admit", ({ fingerprints }) => {
    coordinator.setMembers(new Map(fingerprints));
    report({ type: "ready" });
  });
  onOrder("run", ({ runId, job: text }) => {
    const job = parseJob(JSON.parse(text));
    coordinator.take(newRecord(runId, job.name, "simulate", partyNames(job)), text);
  });
  report({ type: "listening", url });
}
