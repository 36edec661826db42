import { Identity } from "@fedprep/channel";
import { locateError } from "@fedprep/core";

import { type Ending, OpenGate, PartyNode } from "@fedprep/party";
import type { JobEvent, StepResult } from "@fedprep/protocols";
import type { Logger } from "pino";
import { startWorkers } from "../workers.ts";
import { flattenError, onOrder, report } from "./control.ts";

function forward(event: JobEvent | Ending): void {
  if (event.type === "failed") report({ type: "failed", error: flattenError(event.error) });
  else if (event.type === "finished") report({ type: "finished", results: event.results as StepResult[] });
  else report({ type: "event", event });
}

/** Starts a party that has a throwaway identity and allows any job. Returns a function that stops it. */
export function startParty(name: string, logger: Logger): () => Promise<void> {
  const identity = new Identity();
  let node: PartyNode | undefined;

  onOrder("join", ({ url, fingerprints, binding }) => {
    const gate = new OpenGate({ name, pins: new Map(fingerprints), binding, onEvent: forward });
    node = new PartyNode({ address: { url }, name, identity, gate, startWorkers, logger });
    void node.uplink.welcomed.then(() => report({ type: "ready" }));
    void node.uplink.failed.then((error) => forward({ type: "failed", error: locateError(error, name) }));
  });
  report({ type: "identity", fingerprint: identity.fingerprint });
  return async () => node?.stop();
}
