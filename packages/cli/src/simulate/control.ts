/** What `simulate` and the processes it starts say to each other. No data and no secret key is among it. */
import { type ErrorCode, FedprepError } from "@fedprep/core";
import type { Binding } from "@fedprep/party";
import type { JobEvent, StepResult } from "@fedprep/protocols";

export interface PlainError {
  code: ErrorCode;
  message: string;
  hint?: string;
  party?: string;
  step?: string;
  relayed: boolean;
}

export const flattenError = ({ code, message, hint, party, step, relayed }: FedprepError): PlainError => ({
  code,
  message,
  hint,
  party,
  step,
  relayed,
});
export const reviveError = ({ code, message, ...details }: PlainError): FedprepError =>
  new FedprepError(code, message, details);

export type Order =
  | { type: "admit"; fingerprints: [string, string][] }
  | { type: "join"; url: string; fingerprints: [string, string][]; binding: Binding }
  | { type: "run"; runId: string; job: string };

export type Report =
  | { type: "listening"; url: string }
  | { type: "identity"; fingerprint: string }
  | { type: "ready" }
  | { type: "event"; event: JobEvent }
  | { type: "finished"; results: StepResult[] }
  | { type: "failed"; error: PlainError };

export function report(message: Report): void {
  // With a callback, a parent that has gone away is no error.
  if (process.connected) process.send?.(message, () => undefined);
}

export function onOrder<Type extends Order["type"]>(
  type: Type,
  obey: (order: Extract<Order, { type: Type }>) => void,
): void {
  process.on(
    "message",
    (order: Order) => order.type === type && obey(order as Extract<Order, { type: Type }>),
  );
}
