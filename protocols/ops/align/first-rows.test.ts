import fc from "fast-check";
import { expect, test } from "vitest";
import { times } from "../../../test/support/pooled.ts";
import { firstRows } from "./first-rows.ts";

const pause = async () => {};

test("each id that is not blank keeps its first row, and each repeat names that row", async () => {
  const id = fc.string({ unit: fc.constantFrom("a", "b", "\0", "é", "\u{10000}"), maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.array(id, { maxLength: 200, size: "max" }), async (all) => {
      const repeats = [];
      const { rows, ids } = await firstRows(all, (...pair) => repeats.push(pair), pause);
      expect(ids).toEqual([...new Set(all)].filter(Boolean));
      expect([...rows]).toEqual(ids.map((each) => all.indexOf(each)));
      expect(repeats).toEqual(
        all.flatMap((each, row) => (each && all.indexOf(each) < row ? [[all.indexOf(each), row]] : [])),
      );
    }),
  );
});

test("among so many ids that hashes collide, only a true repeat is one", async () => {
  const all = [...times(400_000, (row) => `${row * 7_919}-${row}`), "0-0"];
  const repeats = [];
  const { ids } = await firstRows(all, (...pair) => repeats.push(pair), pause);
  expect([ids.length, ids.at(-1), repeats]).toEqual([400_000, all[399_999], [[0, 400_000]]]);
});
