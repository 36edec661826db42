/** The parties of a vertical job tell each other how many weights each has in the model. */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, LIMITS, partyNames } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";

const COUNT = message(
  "model/columns",
  z
    .int()
    .min(0)
    .max(LIMITS.columns + 1),
);

export function countDisclosure(job: Job): Disclosure {
  return {
    id: "column-count",
    from: partyNames(job),
    to: partyNames(job),
    what: "how many of its columns in the model are not constant",
  };
}

/** Tells every peer the size of this party's basis, and gives every party's size in job order. */
export const announceCounts = (context: Context, own: number): Promise<number[]> =>
  announce(context, "column-count", COUNT, own);
