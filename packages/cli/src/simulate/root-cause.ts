import { FedprepError } from "@fedprep/core";
import type { Child } from "./child.ts";

/** Picks, from all the errors that the processes reported, the one that caused the others. */
export function rootCause(children: readonly Child[], first: FedprepError): FedprepError {
  const crash = children.find((child) => child.crashed)?.error;
  if (crash) return crash;
  const origins = children.flatMap(({ error }) => (error && !error.relayed ? [error] : []));
  const origin = origins.includes(first) ? first : (origins.at(0) ?? first);
  // Parties that report the same error may give different hints, so show them all.
  const alike = origins.filter(({ message }) => message === origin.message);
  if (new Set(alike.map(({ hint }) => hint)).size < 2) return origin;
  const hint = alike.map((error) => `At ${error.party}: ${error.hint}`).join("\n");
  return new FedprepError(origin.code, origin.message, { hint, step: origin.step });
}
