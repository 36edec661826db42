import { Identity } from "@fedprep/channel";
import { locateError } from "@fedprep/core";
import { WorkerPool } from "@fedprep/device";
import { type PartyEvent, PartyNode } from "@fedprep/party";
import type { StepResult } from "@fedprep/protocols";
import type { Logger } from "pino";
import { flattenError, onOrder, report } from "./control.ts";

function forward(event: PartyEvent): void {
  if (event.type === "failed") report({ type: "failed", error: flattenError(event.error) });
  else if (event.type === "finished") report({ type: "finished", results: event.results as StepResult[] });
  else report({ type: "event", event });
}

/** A party with a throwaway identity that allows whatever the job asks. Gives the function that stops it. */
export function startParty(name: string, logger: Logger): () => Promise<void> {
  const identity = new Identity();
  let node: PartyNode | undefined;

  onOrder("join", ({ url, fingerprints, binding }) => {
    node = new PartyNode(url, {
      name,
      identity,
      pins: new Map(fingerprints),
      bind: () => binding,
      // The build puts every chunk beside worker.js.
      startWorkers: () => new WorkerPool(new URL("./worker.js", import.meta.url)),
      logger,
      onEvent: forward,
    });
    node.connect().then(
      () => report({ type: "ready" }),
      (error: unknown) => forward({ type: "failed", error: locateError(error, name) }),
    );
  });
  report({ type: "identity", fingerprint: identity.fingerprint });
  return async () => node?.stop();
}
