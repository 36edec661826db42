/**
 * Private set intersection by commutative blinding on Curve25519, for two or more parties.
 *
 * Who learns what: each member learns which of its items all members hold, and the size of every
 * list. The first member, the matcher, also learns the size of every smaller overlap, and not which
 * items are in it: every member has shuffled every list that it compares.
 *
 * Weaknesses: a size can reveal items (an overlap as large as a list is that list). A member
 * can test for any item by putting it in its list.
 *
 * Flow, with the members in a ring:
 * 1. Each shuffles its items, hashes them to the curve and multiplies them by its key.
 * 2. Each list goes round the ring. Every member shuffles it again and multiplies it by its key.
 * 3. The matcher gets all lists, now under all keys, and marks the points that are in each.
 * 4. The marks go back the way their list came, each member undoing its own shuffle.
 *
 * A member shuffles before it multiplies, so that the head of a list can be sent before its tail is done.
 */
import { randomBytes } from "node:crypto";
import { badMessage, message } from "@fedprep/channel";
import { LIMITS, total } from "@fedprep/core";
import { z } from "zod";
import type { Progress, Runtime } from "../runtime.ts";
import { receiveBytes, sendBytes } from "../transfer.ts";
import { inBatches } from "../workers.ts";
import { POINT_BYTES } from "./blinding.ts";
import { collectList, receiveList, sendList } from "./lists.ts";
import { markCommon } from "./match.ts";
import {
  countMarks,
  itemsAt,
  markedPositions,
  marksFor,
  secretPermutation,
  unshuffleMarks,
} from "./shuffle.ts";

const SIZE = message("intersect/size", z.int().min(0).max(LIMITS.rows));
const [BLINDED, FINAL, MARKS] = ["intersect/blinded", "intersect/final", "intersect/marks"];
const BATCH_POINTS = 2048;

export interface Intersection {
  /** The parties that take part. Every member must list them in the same order. */
  members: readonly string[];
  /** This party's items, without duplicates. */
  items: readonly string[];
  /** The declared disclosures that cover what the protocol opens. */
  disclosures: { common: string; listSize: string; overlapSizes: string };
  /** Called with the size of the intersection. If it throws, no member learns which items are in it. */
  checkSize?: (common: number) => void;
  progress?: Progress;
}

function pointsAt(list: Uint8Array, positions: Uint32Array): Uint8Array {
  const points = new Uint8Array(positions.length * POINT_BYTES);
  positions.forEach((at, index) =>
    points.set(list.subarray(at * POINT_BYTES, (at + 1) * POINT_BYTES), index * POINT_BYTES),
  );
  return points;
}

/** The positions of the items that every member holds. */
export async function intersect(
  runtime: Runtime,
  { members, items, disclosures, checkSize, progress }: Intersection,
): Promise<Uint32Array> {
  const { me } = runtime;
  const others = members.filter((member) => member !== me);
  const [matcher] = members;
  runtime.open(disclosures.listSize, others);
  runtime.open(disclosures.common, others);
  if (members.length > 2) runtime.open(disclosures.overlapSizes, [matcher]);

  const memberAt = (steps: number): string => members.at((members.indexOf(me) + steps) % members.length)!;
  const [previous, next] = [memberAt(-1), memberAt(1)];
  const sizes = new Map([[me, items.length]]);
  const sizesKnown = Promise.all(
    others.flatMap((member) => [
      runtime.send(member, SIZE, items.length),
      runtime.receive(member, SIZE).then((size) => sizes.set(member, size)),
    ]),
  );
  const listOf = async (owner: string, from: string, tag: string): Promise<Uint8Array> => {
    await sizesKnown;
    return receiveList(runtime, from, tag, sizes.get(owner)! * POINT_BYTES);
  };

  const key = new Uint8Array(randomBytes(32));
  const shuffles: Uint32Array[] = [];
  let done = 0;
  /** Shuffles and blinds a list, or this member's own items if no list is given. */
  async function* blind(list?: Uint8Array): AsyncGenerator<Uint8Array> {
    const { workers } = runtime;
    const order = await secretPermutation(list ? list.length / POINT_BYTES : items.length);
    shuffles.push(order);
    const batches = inBatches(workers, order.length, BATCH_POINTS, (start, end) =>
      list
        ? workers.run("blindPoints", { key, points: pointsAt(list, order.subarray(start, end)) })
        : workers.run("blindIds", { key, ids: itemsAt(items, order.subarray(start, end)) }),
    );
    for await (const { start, end, result } of batches) {
      if (result === null) throw badMessage(previous, "a point of small order");
      done += end - start;
      if (sizes.size === members.length) progress?.(done / total([...sizes.values()]));
      yield result;
    }
  }

  // After `hop` hops, this member holds the list of the member that many places back in the ring.
  let held: Uint8Array | undefined;
  for (let hop = 1; hop < members.length; hop++) {
    [held] = await Promise.all([
      listOf(memberAt(-hop), previous, BLINDED),
      sendList(runtime, next, BLINDED, held?.length ?? items.length * POINT_BYTES, blind(held)),
    ]);
  }
  const { length } = held!;
  let marks: Uint8Array;
  if (me === matcher) {
    // Each list ends its trip round the ring at the member just before its owner.
    const theirs = others.map((member, index) => listOf(memberAt(index + 2), member, FINAL));
    const lists = await Promise.all([collectList(length, blind(held)), ...theirs]);
    const found = await markCommon(lists, POINT_BYTES);
    await Promise.all(others.map((member, index) => sendBytes(runtime, member, MARKS, found[index + 1])));
    [marks] = found;
  } else {
    await sendList(runtime, matcher, FINAL, length, blind(held));
    marks = await receiveBytes(runtime, matcher, MARKS, marksFor(length / POINT_BYTES));
  }
  key.fill(0);

  // Every other member's marks must still pass through this member, so throwing here withholds them all.
  checkSize?.(countMarks(marks));
  for (let hop = members.length - 1; hop > 0; hop--) {
    const returned = await unshuffleMarks(marks, shuffles[hop]);
    [marks] = await Promise.all([
      receiveBytes(runtime, next, MARKS, marksFor(shuffles[hop - 1].length)),
      sendBytes(runtime, previous, MARKS, returned),
    ]);
  }
  return markedPositions(await unshuffleMarks(marks, shuffles[0]));
}
