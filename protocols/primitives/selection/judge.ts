/** Which party decides an elimination in a vertical job, and what the parties disclose for that. */
import type { Message } from "@fedprep/channel";
import { type Disclosure, type Job, labelHolders, partyNames } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

/** The party that decides in a vertical job: the label holder, or else the first party. */
export const judgeOf = (job: Job): string => labelHolders(job)[0] ?? partyNames(job)[0];

/** Declares something that the judge learns from every other party. */
export const toJudge = (job: Job, id: string, what: string): Disclosure => ({
  id,
  from: partyNames(job).filter((party) => party !== judgeOf(job)),
  to: [judgeOf(job)],
  what,
});

/** What an `Elimination` discloses in a vertical job. In a horizontal job it sends nothing. */
export const eliminationDisclosures = (job: Job): Disclosure[] => [
  toJudge(
    job,
    "candidates",
    "the names of its columns that are candidates for selection, and the names that they had when they were binned",
  ),
  {
    id: "verdicts",
    from: partyNames(job),
    to: partyNames(job).filter((party) => party !== judgeOf(job)),
    what: "which of the learner's own columns are dropped, by which test, and for which other column of its own; and how many columns each party has left before each test; the verdict on a column that singles out a few rows can show their labels",
  },
];

/** At the judge: receives a value from every other party, and gives all parties' values in job order. */
export function collectAtJudge<Value>(
  { parties, channel }: Context,
  type: Message<Value>,
  own: Value,
): Promise<Value[]> {
  return Promise.all(
    parties.all.map(async (party) => (party === parties.me ? own : channel.receive(party, type))),
  );
}
