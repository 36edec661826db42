/** Describes a job's status in words, for both the terminal and the console. */
import { FedprepError, errorFrom } from "@fedprep/core";
import type { JobStatus } from "./shapes.ts";

export const isOpen = ({ state }: JobStatus): boolean => state === "waiting" || state === "running";

export function describeParty(job: JobStatus, { state, step, online }: JobStatus["parties"][number]): string {
  const allReady = job.parties.every((party) => party.state === "ready" && party.online);
  const doing = {
    offered: "has not answered",
    pending: `waits for approval there: fedprep party approve ${job.id}`,
    ready: allReady ? "has approved; the job waits for other jobs to end" : "has approved",
    running: step === null ? "is starting" : `is in step ${step}`,
    done: "is done",
  }[state];
  return online || state === "done" ? doing : `is not connected, and ${doing}`;
}

export function errorOf({ id, failure }: JobStatus): FedprepError | undefined {
  if (failure === null) return undefined;
  const { code, message, hint, party, step } = errorFrom(failure);
  const details =
    party === undefined || code === "connection-lost"
      ? hint
      : `The cause and the fix are shown at ${party}: fedprep party jobs ${id}`;
  const spelling = code === "bad-column" ? "Check how the job spells its columns. " : "";
  return new FedprepError(code, message, { party, step, relayed: true, hint: details && spelling + details });
}
