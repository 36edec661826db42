import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../../test/support/fast.ts";
import {
  associations,
  fitCarved,
  fitMonotonic,
  fitTree,
  followsTrend,
  total,
  treeCuts,
} from "../../index.ts";

const bin = fc.tuple(fc.nat(30), fc.nat(30));
const countsOf = (bins) => ({
  totals: bins.map(([good, bad]) => good + bad),
  positives: bins.map(([, bad]) => bad),
});
const hasBoth = (bins) => [0, 1].every((side) => bins.some((each) => each[side] > 0));
/** The else bin is last. */
const column = fc.array(bin, { minLength: 2, maxLength: 9 }).filter(hasBoth);

const added = (bins) => [0, 1].map((side) => total(bins.map((each) => each[side])));
const subsets = (size) =>
  Array.from({ length: 2 ** size }, (_, mask) => [...Array(size).keys()].filter((at) => (mask >> at) & 1));
const merged = (bins, cuts) =>
  [-1, ...cuts].map((cut, at) => added(bins.slice(cut + 1, (cuts[at] ?? bins.length) + 1)));
const rate = ([good, bad]) => bad / (good + bad);
const rows = ([good, bad]) => good + bad;

const SHAPES = { either: /^(u*|d*)$/, rising: /^u*$/, falling: /^d*$/, peak: /^u*d*$/, valley: /^d*u*$/ };
const shapeOf = (bins) =>
  bins
    .slice(1)
    .map((each, at) => "d=u"[1 + Math.sign(each[1] * rows(bins[at]) - bins[at][1] * rows(each))])
    .join("");

test("monotonic equals the best of every merge", () => {
  fc.assert(
    fc.property(
      column,
      fc.integer({ min: 2, max: 6 }),
      fc.constantFrom(0, 0.05, 0.25),
      fc.constantFrom(...Object.keys(SHAPES)),
      (all, bins, minShare, trend) => {
        const [present, [goods, bads]] = [all.slice(0, -1), added(all)];
        const allowed = (each) =>
          each.length <= bins &&
          SHAPES[trend].test(shapeOf(each)) &&
          each.every((one) => Math.min(...one) > 0 && rows(one) >= minShare * rows(added(present)) - 1e-9);
        const iv = (each) =>
          total(
            each.map(([good, bad]) => (bad / bads - good / goods) * Math.log(bad / bads / (good / goods))),
          );
        const merges = subsets(present.length - 1)
          .map((cuts) => merged(present, cuts))
          .filter(allowed);
        const found = merged(
          present,
          fitMonotonic(countsOf(all), { bins, minShare, minClassRows: 0 }, trend).cuts,
        );
        if (merges.length === 0) return void expect(found).toHaveLength(1);
        expect(allowed(found)).toBe(true);
        expect(iv(found)).toBeCloseTo(Math.max(...merges.map(iv)), 10);
      },
    ),
    { numRuns: sweep(600) },
  );
});

test("under the guard a trend still holds, and no WOE is that of too few rows", () => {
  const rare = fc
    .tuple(fc.array(bin, { minLength: 3, maxLength: 8 }), fc.tuple(fc.nat(12), fc.nat(2)))
    .map(([bins, missing]) => [...bins, missing]);
  fc.assert(
    fc.property(
      rare.filter((all) => Math.min(...added(all)) >= 3),
      (all) => {
        const { woes, cuts, ivs } = fitMonotonic(
          countsOf(all),
          { bins: 6, minShare: 0, minClassRows: 3 },
          "either",
        );
        expect(followsTrend(woes.slice(0, -1), "either")).toBe(true);
        const bins = [...merged(all.slice(0, -1), cuts), all.at(-1)];
        for (const [at, woe] of woes.entries())
          if (rows(bins[at]) > 0)
            expect(Math.min(...added(bins.filter((_, other) => woes[other] === woe)))).toBeGreaterThanOrEqual(
              3,
            );
        expect(ivs.every(Number.isFinite)).toBe(true);
      },
    ),
    { numRuns: sweep(1_000) },
  );
});

/** From the 2 × k table, cell by cell. */
function measured(measure, bins) {
  const sides = added(bins);
  const chi2 = total(
    bins.flatMap((each) =>
      sides.map(
        (side, at) =>
          (each[at] - (rows(each) * side) / rows(sides)) ** 2 / ((rows(each) * side) / rows(sides)),
      ),
    ),
  );
  return bins.length < 2
    ? 0
    : Math.sqrt(chi2 / rows(sides) / (measure === "cramers_v" ? 1 : Math.sqrt(bins.length - 1))) || 0;
}

test("carve equals the best of every merge whose order holds on the second sample", () => {
  const both = fc
    .array(fc.tuple(bin, bin), { minLength: 2, maxLength: 8 })
    .filter((pairs) => hasBoth(pairs.map(([first]) => first)));
  fc.assert(
    fc.property(
      both,
      fc.integer({ min: 2, max: 5 }),
      fc.constantFrom("cramers_v", "tschuprows_t"),
      fc.boolean(),
      fc.boolean(),
      (pairs, bins, measure, checked, wanted) => {
        const samples = [0, 1].map((side) => pairs.map((pair) => pair[side]));
        const groupMissing = wanted && rows(samples[0].at(-1)) > 0;
        const layouts = (cuts) => {
          const places = groupMissing ? [...Array(cuts.length + 2).keys()] : [-1];
          return places.map((place) =>
            samples.map((all) => {
              const groups = merged(all.slice(0, -1), cuts);
              return place < 0
                ? groups
                : groups.toSpliced(place, 1, added([groups[place] ?? [0, 0], all.at(-1)]));
            }),
          );
        };
        const least = Math.max(1, 0.1 * rows(added(samples[0].slice(0, -1))) - 1e-9);
        const order = (groups) =>
          groups.flatMap((one) => groups.map((other) => Math.sign(rate(one) - rate(other)))).join();
        const allowed = ([first, second]) =>
          first.length <= bins &&
          first.every((each) => rows(each) >= least) &&
          (!checked || order(first) === order(second));
        const best = Math.max(
          0,
          ...subsets(pairs.length - 2)
            .flatMap(layouts)
            .filter(allowed)
            .map(([first]) => measured(measure, first)),
        );

        const { cuts, woes } = fitCarved(
          countsOf(samples[0]),
          true,
          { bins, minShare: 0.1, minClassRows: 0 },
          { measure, groupMissing, sample: checked ? countsOf(samples[1]) : undefined },
        );
        const candidates = layouts(cuts).filter(
          (layout, place) => allowed(layout) && (!groupMissing || woes[place] === woes.at(-1)),
        );
        expect(Math.max(0, ...candidates.map(([first]) => measured(measure, first)))).toBeCloseTo(best, 7);
      },
    ),
    { numRuns: sweep(600) },
  );
});

test.each(["gini", "entropy"])(
  "each split of a %s tree is the best of all that could come next",
  (criterion) => {
    const impurity = (bins) =>
      total(
        bins.map((each) =>
          total(
            each.map((count) =>
              count === 0
                ? 0
                : criterion === "gini"
                  ? count * (1 - count / rows(each))
                  : -count * Math.log(count / rows(each)),
            ),
          ),
        ),
      );
    fc.assert(
      fc.property(column, fc.integer({ min: 2, max: 6 }), (all, bins) => {
        const grown = (most) => treeCuts(countsOf(all), { bins: most, rows: 10, classRows: 0 }, criterion);
        const [before, after] = [grown(bins - 1), grown(bins)];
        const next = subsets(all.length - 1).filter(
          (cuts) => cuts.length === before.length + 1 && before.every((cut) => cuts.includes(cut)),
        );
        const choices = [
          merged(all, before),
          ...next.map((cuts) => merged(all, cuts)).filter((each) => each.every((one) => rows(one) >= 10)),
        ];
        expect(impurity(merged(all, after))).toBeCloseTo(Math.min(...choices.map(impurity)), 9);
      }),
    );
  },
);

test("a rare category's label does not decide where it goes", () => {
  const how = { bins: 3, minShare: 0, minClassRows: 3 };
  const partners = (rare) => {
    const { woes } = fitTree(countsOf([[90, 10], rare, [40, 40], [20, 90], [0, 0]]), false, how, "gini");
    return woes.map((woe) => woe === woes[1]);
  };
  expect([partners([1, 0]), partners([0, 1])]).toEqual([0, 1].map(() => [false, true, true, false, false]));
});

test("Snee's table of hair and eye colours has its published χ² and Cramér's V", () => {
  const { chi2, cramers_v } = associations([
    [68, 20, 15, 5],
    [119, 84, 54, 29],
    [26, 17, 14, 14],
    [7, 94, 10, 16],
    [0, 0, 0, 0],
  ]);
  expect([chi2, cramers_v]).toEqual([expect.closeTo(138.29, 2), expect.closeTo(0.279, 3)]);
});
