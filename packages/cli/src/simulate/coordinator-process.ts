import { Coordinator, listenOnLoopback } from "@fedprep/coordinator";
import { FedprepError, locateError } from "@fedprep/core";
import type { Logger } from "pino";
import { flattenError, onOrder, report } from "./control.ts";

/** It needs no stopping: it keeps no state, and exiting closes its sockets. */
export async function startCoordinator(logger: Logger): Promise<void> {
  const { server, url } = await listenOnLoopback();
  const members = new Map<string, string>();
  const coordinator = new Coordinator(server, { members, logger });
  const fail = (error: unknown): void => report({ type: "failed", error: flattenError(locateError(error)) });

  onOrder("admit", ({ fingerprints }) => {
    for (const [party, fingerprint] of fingerprints) members.set(party, fingerprint);
    report({ type: "ready" });
  });
  onOrder("run", ({ runId, job }) => {
    coordinator.run(runId, job).then((end) => {
      if (!end.failed) report({ type: "finished", results: [] });
      else fail(new FedprepError("connection-lost", "it left the job", { party: end.party, relayed: true }));
    }, fail);
  });
  report({ type: "listening", url });
}
