import { z } from "zod";
import { ERROR_CODES, type ErrorCode, FedprepError } from "../errors.ts";
import { plainName } from "./job.ts";

export const errorCode = z.enum(Object.keys(ERROR_CODES) as ErrorCode[]);

/**
 * An error in the form that may leave a party. It has no free text, so it holds nothing about the party's
 * data.
 */
export const failureSchema = z.object({
  code: errorCode,
  /** `null` stands for the coordinator, or for a user acting through it. */
  party: plainName.nullable(),
  step: plainName.nullable(),
});

export type Failure = z.output<typeof failureSchema>;

export function failureOf({ code, party, step }: FedprepError): Failure {
  return { code, party: party ?? null, step: step ?? null };
}

/** Builds the local error for a failure that arose at another party or at the coordinator. */
export function errorFrom({ code, party, step }: Failure): FedprepError {
  const { summary } = ERROR_CODES[code];
  const details = { party: party ?? undefined, step: step ?? undefined, relayed: true };
  if (code === "connection-lost" || code === "stopped") {
    const who = party ?? "the coordinator";
    const fate =
      code === "stopped" ? "was stopped while the job ran" : "is not connected, or has gone silent";
    const hint = `Check that ${who} is running and can be reached, then run the job again.`;
    return new FedprepError(code, `${who} ${fate}`, { ...details, hint });
  }
  return new FedprepError(code, summary, {
    ...details,
    hint: party === null ? undefined : `The details are at ${party}.`,
  });
}
