/**
 * The messages between `simulate` and the processes that it starts. They carry no table data and no secret
 * key.
 */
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
  // Passing a callback prevents an error if the parent has already exited.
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
