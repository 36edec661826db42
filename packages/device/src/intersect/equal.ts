/**
 * Privately tests whether all members hold the same item. A plain hash would let a peer test guesses offline.
 *
 * Who learns what: each member learns the answer. With three or more members, the first also learns which of
 * the others agree, since the test is then an intersection of one-item lists.
 *
 * Flow for two members, who have nothing to shuffle and so need only two rounds:
 * 1. Each hashes its item to the curve, multiplies it by its key and sends it.
 * 2. Each multiplies the other's point by its key and sends it back. Both compare the two results.
 */
import { randomBytes } from "node:crypto";
import { badMessage, bytes, message } from "@fedprep/channel";
import type { Runtime } from "../runtime.ts";
import { swap } from "../transfer.ts";
import { POINT_BYTES } from "./blinding.ts";
import { type Intersection, intersect } from "./intersect.ts";

const BLINDED = message("equal/blinded", bytes(POINT_BYTES));
const FINAL = message("equal/final", bytes(POINT_BYTES));

export interface Comparison extends Pick<Intersection, "members" | "disclosures"> {
  item: string;
}

export async function allEqual(
  runtime: Runtime,
  { members, item, disclosures }: Comparison,
): Promise<boolean> {
  if (members.length !== 2)
    return (await intersect(runtime, { members, items: [item], disclosures })).length === 1;
  const { me, workers } = runtime;
  const peer = members[0] === me ? members[1] : members[0];
  runtime.open(disclosures.common, [peer]);
  const checked = (point: Uint8Array | null): Uint8Array => {
    if (point === null) throw badMessage(peer, "a point of small order");
    return point;
  };

  const key = new Uint8Array(randomBytes(32));
  const mine = checked(await workers.run("blindIds", { key, ids: [item] }));
  const points = Uint8Array.from(await swap(runtime, peer, BLINDED, mine));
  const theirs = checked(await workers.run("blindPoints", { key, points }));
  key.fill(0);
  return Buffer.compare(theirs, await swap(runtime, peer, FINAL, theirs)) === 0;
}
