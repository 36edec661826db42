import { createHash, randomBytes } from "node:crypto";
import { x25519 } from "@noble/curves/ed25519.js";
import fc from "fast-check";
import sodium from "sodium-native";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { runDevice, tagged } from "../../../../test/support/mesh.ts";
import { UNEVEN, times, unevenness } from "../../../../test/support/pooled.ts";
import { blindIds, blindPoints, hashToCurve } from "./blinding.ts";
import { intersect } from "./intersect.ts";
import { isMarked, secretPermutation } from "./shuffle.ts";

const disclosures = { common: "declared", listSize: "declared", overlapSizes: "declared" };
const run = (lists) => {
  const members = lists.map((_, index) => `p${index}`);
  return runDevice(members, (runtime) =>
    intersect(runtime, { members, items: lists[members.indexOf(runtime.me)], disclosures }),
  );
};
const pointsOf = (list) =>
  times(list.length / 32, (index) => Buffer.from(list).toString("hex", 32 * index, 32 * index + 32));

test("two to five parties find exactly the items that all hold", async () => {
  const list = fc.shuffledSubarray(times(14, String));
  await fc.assert(
    fc.asyncProperty(fc.array(list, { minLength: 2, maxLength: 5 }), async (lists) => {
      const { results } = await run(lists);
      for (const [index, items] of lists.entries()) {
        expect(Array.from(results[`p${index}`], (at) => items[at])).toEqual(
          items.filter((item) => lists.every((other) => other.includes(item))),
        );
      }
    }),
    { numRuns: sweep(25) },
  );
});

test("the map to Curve25519 and the blinding agree with libsodium's conversion and noble's X25519", async () => {
  const [ids, key] = [times(20, (index) => `id ${index}`), randomBytes(32)];
  const expected = ids.map((id) => {
    const [edwards, montgomery] = [Buffer.alloc(32), Buffer.alloc(32)];
    sodium.crypto_core_ed25519_from_uniform(
      edwards,
      createHash("sha256").update(`fedprep/id/${id}`).digest(),
    );
    sodium.crypto_sign_ed25519_pk_to_curve25519(montgomery, edwards);
    return x25519.scalarMult(key, montgomery);
  });
  expect(await blindIds({ key, ids })).toEqual(Buffer.concat(expected));
  expect(await blindPoints({ key, points: new Uint8Array(32) })).toBeNull();
});

test("no party can tell which of its items lie in a smaller overlap", async () => {
  // Everyone holds the first 100; p0 and p1 alone share the next 100.
  const shared = times(200, (index) => `shared ${index}`);
  const own = (party, count) => times(count, (index) => `${party} ${index}`);
  const lists = [
    [...shared, ...own(0, 100)],
    [...shared, ...own(1, 101)],
    [...shared.slice(0, 100), ...own(2, 202)],
  ];
  const { received } = await run(lists);

  const unblinded = new Set((await hashToCurve(lists.flat())).map((point) => point.toString("hex")));
  for (const messages of Object.values(received)) {
    // Lists on their way round are under different sets of keys, so nothing in them can be compared.
    const points = tagged(messages, "intersect/blinded").flatMap(pointsOf);
    expect(points.length).toBeGreaterThan(600);
    expect(new Set([...points, ...unblinded]).size).toBe(points.length + unblinded.size);
    for (const marks of tagged(messages, "intersect/marks"))
      expect(times(302, (at) => isMarked(marks, at)).filter(Boolean)).toHaveLength(100);
  }
  expect([received.p1, received.p2].flatMap((messages) => tagged(messages, "intersect/final"))).toEqual([]);

  // The matcher gets its own list back and can count its overlap with p2, but not place it.
  const [ownList, otherList] = tagged(received.p0, "intersect/final")
    .map(pointsOf)
    .sort((a, b) => a.length - b.length);
  const matched = ownList.flatMap((point, at) => (otherList.includes(point) ? [at] : []));
  const [asSent] = tagged(received.p0, "intersect/marks").slice(-1);
  expect(matched).toHaveLength(100);
  expect(matched.filter((at) => at < 100).length).toBeLessThan(70);
  expect(matched.filter((at) => isMarked(asSent, at)).length).toBeLessThan(70);
});

test.each([0, 1, 2])(
  "if member %i finds the intersection too small, nobody gets an answer",
  async (refuser) => {
    const members = ["p0", "p1", "p2"];
    const answered = [];
    const attempt = runDevice(members, async (runtime) => {
      const checkSize = (common) => runtime.me === members[refuser] && expect.fail(`only ${common}`);
      answered.push(
        await intersect(runtime, { members, items: ["a", "b", runtime.me], disclosures, checkSize }),
      );
    });
    await expect(attempt).rejects.toThrow("only 2");
    expect(answered).toEqual([]);
  },
);

test("keys are fresh in each run", async () => {
  const seen = async () => tagged((await run([["a"], ["a"]])).received.p1, "intersect/blinded");
  expect(await seen()).not.toEqual(await seen());
});

test("a shuffle can put an item anywhere", async () => {
  const places = [];
  for (let trial = 0; trial < 3000; trial++) places.push((await secretPermutation(64))[0] / 64);
  expect(unevenness(places)).toBeLessThan(UNEVEN);
});
