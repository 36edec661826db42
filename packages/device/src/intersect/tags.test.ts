import { HELPER } from "@fedprep/core";
import fc from "fast-check";
import sodium from "sodium-native";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { runDevice, tagged } from "../../../../test/support/mesh.ts";
import { UNEVEN, times, unevenness } from "../../../../test/support/pooled.ts";
import { tagItems } from "./blinding.ts";
import { packKeys } from "./order.ts";
import { isMarked } from "./shuffle.ts";
import { intersectByTags } from "./tags.ts";

const disclosures = { common: "declared", listSize: "declared", overlapSizes: "declared" };

function run(lists, more = () => ({}), answered = []) {
  const members = lists.map((_, index) => `p${index}`);
  const work = async (runtime) => {
    const items = lists[members.indexOf(runtime.me)];
    const positions = await intersectByTags(runtime, runtime.helper, {
      members,
      items,
      disclosures,
      ...more(runtime.me),
    });
    answered.push(runtime.me);
    return Array.from(positions, (at) => items[at]);
  };
  return runDevice(members, work, { helper: true });
}

test("two to five parties find exactly the items that all hold", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.shuffledSubarray(times(14, String)), { minLength: 2, maxLength: 5 }),
      async (lists) => {
        const { results } = await run(lists);
        expect(Object.values(results)).toEqual(
          lists.map((items) => items.filter((item) => lists.every((other) => other.includes(item)))),
        );
      },
    ),
    { numRuns: sweep(20) },
  );
});

test("a tag is keyed BLAKE2b of the whole item, and only equal items share one", async () => {
  const key = Buffer.alloc(32, 7);
  const tagOf = (item) => {
    const tag = Buffer.alloc(16);
    sodium.crypto_generichash(tag, Buffer.from(item), key);
    return tag.toString("hex");
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(fc.string(), fc.string({ unit: "binary", maxLength: 2 }))),
      async (items) => {
        const positions = Uint32Array.from(items.keys());
        const all = Buffer.from(await tagItems({ key, items: await packKeys(items, positions), positions }));
        const tags = items.map((_, at) => all.toString("hex", 16 * at, 16 * at + 16));
        expect(tags.map((tag) => tags.indexOf(tag))).toEqual(items.map((item) => items.indexOf(item)));
        for (const item of items.filter((each) => /^[ -~]*$/.test(each)))
          expect(tags[items.indexOf(item)]).toBe(tagOf(item));
      },
    ),
  );
});

test("the helper sees shuffled tags under a fresh key that it never gets, and a party sees no list", async () => {
  const lists = [times(2_000, (at) => `id ${at}`), times(1_000, (at) => `id ${at}`)];
  const [first, second] = [await run(lists), await run(lists)];
  const atHelper = first.received[HELPER];
  expect(new Set(atHelper.map(({ tag }) => tag))).toEqual(
    new Set(["confirm", "helper/greeting", "helper/order", "tags/list", "tags/proceed"]),
  );
  const tagsOf = ({ received }) =>
    tagged(received[HELPER], "tags/list").flatMap((list) => list.toString("hex").match(/.{32}/g));
  expect(new Set([...tagsOf(first), ...tagsOf(second)]).size).toBe(4_000);
  expect(unevenness([...tagged(atHelper, "tags/list")[0]].map((byte) => byte / 256))).toBeLessThan(UNEVEN);
  const [marks] = tagged(first.received.p0, "tags/marks");
  expect(times(1_000, (at) => isMarked(marks, at)).filter(Boolean).length).toBeLessThan(600);
  expect(first.received.p1.filter(({ from }) => from === "p0").map(({ tag }) => tag)).toEqual([
    "confirm",
    "helper/commitment",
    "tags/key",
    "helper/which",
    "helper/answered",
    "end",
  ]);
});

test("if one party finds the intersection too small, nobody gets an answer", async () => {
  const answered = [];
  const more = (me) => ({ checkSize: (common) => me === "p1" && expect.fail(`only ${common}`) });
  await expect(run([["a", "b"], ["a"], ["a", "c"]], more, answered)).rejects.toThrow("only 1");
  expect(answered).toEqual([]);
});
