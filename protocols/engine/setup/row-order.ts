import { createHash } from "node:crypto";
import { type Disclosure, FedprepError, type Job, partyNames } from "@fedprep/core";
import type { Context } from "../context.ts";

function partiesWithIds(job: Job): string[] {
  return partyNames(job).filter((party) => job.parties[party].id !== undefined);
}

export function rowOrderDisclosures(job: Job): Disclosure[] {
  const comparison = (id: string, members: string[], subject: string): Disclosure[] => [
    { id, from: members, to: members, what: `whether its ${subject} is the same as everyone else's` },
    {
      id: `${id}-partly`,
      from: members,
      to: members.length > 2 ? [members[0]] : [],
      what: `which other parties have the same ${subject}`,
    },
  ];
  const [everyone, withIds] = [partyNames(job), partiesWithIds(job)];
  return [
    ...(withIds.length < everyone.length ? comparison("same-row-count", everyone, "row count") : []),
    ...comparison("same-ids", withIds, "sequence of ids"),
  ];
}

async function allEqual(
  context: Context,
  id: string,
  members: readonly string[],
  item: string,
): Promise<boolean> {
  if (members.length < 2 || !members.includes(context.parties.me)) return true;
  const disclosures = { common: id, listSize: id, overlapSizes: `${id}-partly` };
  return context.devices.allEqual({ members, item, disclosures });
}

async function sequenceHash(context: Context, ids: readonly string[]): Promise<string> {
  const hash = createHash("sha256");
  for (let start = 0; start < ids.length; start += 0x10000) {
    hash.update(JSON.stringify(ids.slice(start, start + 0x10000)));
    await context.node.pause();
  }
  return hash.digest("hex");
}

/** For a vertical job without `align`: refuses it unless the rows are already in one order. */
export async function checkRowOrder(context: Context): Promise<void> {
  const { job } = context;
  const { all: parties } = context.parties;
  const { table } = context.data;
  const withIds = partiesWithIds(job);
  if (
    withIds.length < parties.length &&
    !(await allEqual(context, "same-row-count", parties, String(table.sourceRows.length)))
  ) {
    throw new FedprepError("rows-differ", "the parties have different numbers of rows", {
      hint: "Give each party an id, and make align the first step.",
    });
  }
  if (!table.ids && withIds.length > 0)
    context.node.warn("it has no id, so nothing checks that its rows are in the others' order");
  if (table.ids && !(await allEqual(context, "same-ids", withIds, await sequenceHash(context, table.ids)))) {
    throw new FedprepError("rows-differ", "the parties' ids are not the same ids in the same order", {
      hint: "Make align the first step.",
    });
  }
}
