/**
 * Private set intersection through the helper, by keyed tags (Kamara et al., FC 2014).
 *
 * Who learns what: each party learns which of its items all hold. The helper learns the size of
 * every list and of every overlap. It has no key, so the tags tell it nothing else.
 *
 * Weaknesses: with the key from any one party, the helper could test for any item in any list. A
 * party can test for an item by putting it in its list.
 *
 * Flow:
 * 1. The first party draws a key, and sends it to the others.
 * 2. Each shuffles its items, tags them with keyed BLAKE2b and sends the tags to the helper.
 * 3. The helper says how many are in every list. If all parties then go on, it marks those.
 */
import { randomBytes } from "node:crypto";
import { KEY_BYTES, badMessage, bytes, message } from "@fedprep/channel";
import { FedprepError, HELPER, LIMITS, counted, rowRange } from "@fedprep/core";
import { z } from "zod";
import type { HelperLine } from "../helper/line.ts";
import { ORDER } from "../helper/orders.ts";
import { type Runtime, peersOf } from "../runtime.ts";
import { type Channel, receiveBytes, sendBytes } from "../transfer.ts";
import { inBatches } from "../workers.ts";
import { TAG_BYTES } from "./blinding.ts";
import type { Intersection } from "./intersect.ts";
import { receiveList, sendList } from "./lists.ts";
import { markCommon } from "./match.ts";
import { packKeys } from "./order.ts";
import { countMarks, markedPositions, marksFor, secretPermutation, unshuffleMarks } from "./shuffle.ts";

const BATCH_ITEMS = 1 << 14;
const KEY = message("tags/key", bytes(KEY_BYTES));
const COMMON = message("tags/common", z.int().min(0));
const PROCEED = message("tags/proceed", z.null());
const [LIST, MARKS] = ["tags/list", "tags/marks"];

/** The positions of the items that every party holds. */
export async function intersectByTags(
  runtime: Runtime,
  helper: HelperLine,
  { items, disclosures, checkSize, progress }: Intersection,
): Promise<Uint32Array> {
  const { me, parties, workers } = runtime;
  runtime.open(disclosures.listSize, [HELPER]);
  runtime.open(disclosures.overlapSizes, [HELPER]);
  runtime.open(disclosures.common, parties);
  const key = Uint8Array.from(
    me === parties[0] ? randomBytes(KEY_BYTES) : await runtime.receive(parties[0], KEY),
  );
  if (me === parties[0]) await Promise.all(peersOf(runtime).map((peer) => runtime.send(peer, KEY, key)));

  const order = await secretPermutation(items.length);
  const packed = await packKeys(items, rowRange(items.length));
  async function* tags(): AsyncGenerator<Uint8Array> {
    const batches = inBatches(workers, items.length, BATCH_ITEMS, (start, end) =>
      workers.run("tagItems", { key, items: packed, positions: order.slice(start, end) }),
    );
    for await (const { end, result } of batches) {
      progress?.(end / items.length);
      yield result;
    }
  }
  const { common, marks } = await helper.together(async (channel) => {
    await channel.send(HELPER, ORDER, { type: "match", tags: items.length });
    await sendList(channel, HELPER, LIST, items.length * TAG_BYTES, tags());

    const common = await channel.receive(HELPER, COMMON);
    checkSize?.(common);
    await channel.send(HELPER, PROCEED, null);
    return { common, marks: await receiveBytes(channel, HELPER, MARKS, marksFor(items.length)) };
  });
  const positions = await markedPositions(await unshuffleMarks(marks, order));
  if (positions.length !== common) throw badMessage(HELPER, "marks that do not fit their count");
  return positions;
}

/** How many tags a helper holds. */
export interface TagCount {
  held: number;
}

/** The helper's side of the intersection by tags. */
export class TagMatcher {
  readonly #channel: Channel;
  readonly #parties: readonly string[];
  readonly #waiting = new Map<string, { list: Uint8Array; release: () => void }>();
  readonly #tags: TagCount;
  #announced = 0;

  constructor(channel: Channel, parties: readonly string[], tags: TagCount) {
    this.#tags = tags;
    this.#channel = channel;
    this.#parties = parties;
  }

  /**
   * Receives one party's tags, and resolves once the match is over. The last party to join runs the match.
   */
  async join(party: string, tags: number): Promise<void> {
    if (this.#tags.held + tags > LIMITS.matchedIds)
      throw new FedprepError(
        "over-limit",
        `the helper matches at most ${counted(LIMITS.matchedIds, "id")} at once`,
      );
    this.#tags.held += tags;
    this.#announced += tags;
    const list = await receiveList(this.#channel, party, LIST, tags * TAG_BYTES);
    const released = new Promise<void>((release) => this.#waiting.set(party, { list, release }));
    if (this.#waiting.size === this.#parties.length) await this.#match();
    return released;
  }

  /** Removes this job's tags from the helper's count of tags held. */
  release(): void {
    this.#tags.held -= this.#announced;
    this.#announced = 0;
  }

  async #match(): Promise<void> {
    const [channel, parties] = [this.#channel, this.#parties];
    const joined = parties.map((party) => this.#waiting.get(party)!);
    this.#waiting.clear();
    const marks = await markCommon(
      joined.map(({ list }) => list),
      TAG_BYTES,
    );
    await Promise.all(
      parties.flatMap((party, seat) => [
        channel.send(party, COMMON, countMarks(marks[seat])),
        channel.receive(party, PROCEED),
      ]),
    );
    await Promise.all(parties.map((party, seat) => sendBytes(channel, party, MARKS, marks[seat])));
    this.release();
    for (const { release } of joined) release();
  }
}
