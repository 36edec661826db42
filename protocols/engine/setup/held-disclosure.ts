import { type Disclosure, type Job, partyNames } from "@fedprep/core";

/** What the parties tell each other when a step's columns are checked as it starts. */
export const heldDisclosure = (job: Job): Disclosure => ({
  id: "named-columns",
  from: partyNames(job),
  to: partyNames(job),
  what: "which of the columns that the step names it holds, which for numbered columns shows how many categories or phrases it has",
});
