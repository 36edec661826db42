import { HELPER } from "@fedprep/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAST, sweep } from "../../../../test/support/fast.ts";
import { runDevice, tagged } from "../../../../test/support/mesh.ts";
import { UNEVEN, noise, times, unevenness } from "../../../../test/support/pooled.ts";
import { largestGap } from "../../../../test/support/statistics.ts";
import { ORDER } from "../helper/orders.ts";
import { GRAM_LENGTH } from "./gram.ts";
import { Ring } from "./ring.ts";
import { Shares } from "./shares.ts";

const PARTIES = ["a", "b", "c", "d"];
const PRECISION = { fractionBits: 30, largest: 2 ** 24 };
const UNIT = 2 ** -30;

/** `own(party, rows, columns, values)` shares that party's matrix, and `open` gives a secret to all. */
function compute(count, work, { helper = true, precision = PRECISION } = {}) {
  const parties = PARTIES.slice(0, count);
  return runDevice(
    parties,
    (runtime) => {
      const shares = new Shares(runtime, precision);
      const own = (party, rows, columns, values, bound = 1_000) =>
        shares.input({ rows, columns, bound }, runtime.me === party ? values : undefined).within(bound);
      return work({
        shares,
        own,
        me: runtime.me,
        open: (secret) => shares.reveal("declared", secret, parties),
      });
    },
    { helper },
  );
}

/** From 1e-9 to 1e3 in size, of either sign, and zero: each exactly a multiple of the unit. */
const value = fc
  .tuple(fc.integer({ min: -1_000, max: 1_000 }), fc.integer({ min: -30, max: 0 }))
  .map(([digits, exponent]) => digits * 2 ** exponent);
const values = (length) => fc.array(value, { minLength: length, maxLength: length });

describe.each([
  ["the helper", true, [2, 3, 4], sweep(12)],
  ["encryption", false, FAST ? [2] : [2, 3], 1],
])("with triples from %s", (_, helper, counts, numRuns) => {
  test.each(counts)("%i parties' arithmetic is plain arithmetic", async (count) => {
    const size = fc.integer({ min: 1, max: 6 });
    const operands = fc
      .tuple(size, size, size)
      .chain(([rows, inner, columns]) =>
        fc.tuple(
          fc.constant([rows, inner, columns]),
          values(rows * inner),
          values(rows * inner),
          values(inner * columns),
        ),
      );
    await fc.assert(
      fc.asyncProperty(operands, async ([[rows, inner, columns], x, y, z]) => {
        const { results } = await compute(
          count,
          async ({ shares, own, open }) => {
            const [left, other, right] = [
              own("a", rows, inner, x),
              own(PARTIES[count - 1], rows, inner, y),
              own("b", inner, columns, z),
            ];
            return {
              linear: await open(
                left
                  .times(-3)
                  .plus(other)
                  .minus(shares.constant(rows, inner, () => 0.5)),
              ),
              entries: await open(await shares.multiply(left.plus(other), other)),
              matrix: await open(await shares.product(left.minus(other), right)),
              scaled: await open(await shares.scale(left, -0.375)),
              below: await open(await shares.isNegative(left.minus(other).above(left.minus(left)))),
            };
          },
          { helper },
        );
        const cell = (at) =>
          times(inner, (k) => [Math.floor(at / columns) * inner + k, k * columns + (at % columns)]);
        const matrix = times(rows * columns, (at) =>
          cell(at).reduce((sum, [i, j]) => sum + (x[i] - y[i]) * z[j], 0),
        );
        for (const found of Object.values(results)) {
          expect(
            largestGap(
              found.linear,
              x.map((each, at) => -3 * each + y[at] - 0.5),
            ),
          ).toBe(0);
          expect(
            largestGap(
              found.entries,
              x.map((each, at) => (each + y[at]) * y[at]),
            ),
          ).toBeLessThan((count + 1) * UNIT);
          expect(largestGap(found.matrix, matrix)).toBeLessThan((count + 6) * UNIT);
          expect(
            largestGap(
              found.scaled,
              x.map((each) => -0.375 * each),
            ),
          ).toBeLessThan(count * UNIT);
          expect(found.below).toEqual([...x.map((each, at) => Number(each < y[at])), ...x.map(() => 0)]);
        }
      }),
      { numRuns, endOnFailure: true },
    );
  });

  test.skipIf(FAST && !helper)(
    "columns longer than a block give their inner products, with a party that has none",
    async () => {
      const rows = helper ? 300_000 : 9_000;
      const column = (key) =>
        Float64Array.from(
          { length: rows },
          (_, row) => (Math.sin(key * row + key) * GRAM_LENGTH) / Math.sqrt(rows),
        );
      const constant = (sign) => new Float64Array(rows).fill((sign * GRAM_LENGTH) / Math.sqrt(rows));
      const columns = {
        a: [column(1), constant(1)],
        b: [],
        c: [constant(-1), column(1.0001), new Float64Array(rows)],
        d: [constant(1)],
      };
      const { results } = await compute(
        4,
        async ({ shares, me, open }) =>
          open(await shares.gram({ rows, counts: [2, 0, 3, 1], mine: columns[me] })),
        { helper },
      );
      const all = Object.values(columns).flat();
      const expected = all.map((left) =>
        all.map((right) => left.reduce((sum, each, row) => sum + each * right[row], 0)),
      );
      expect(largestGap(results.b, expected)).toBeLessThan(1e-8);
    },
  );

  test("all that a party receives of a product is uniform, even when every value is zero", async () => {
    const { received } = await compute(
      2,
      async ({ shares, own }) =>
        shares.multiply(
          own(
            "a",
            1,
            3_000,
            times(3_000, () => 0),
          ),
          own(
            "b",
            1,
            3_000,
            times(3_000, () => 0),
          ),
        ),
      { helper },
    );
    const ring = new Ring(3);
    const fractions = (bytes, bound) =>
      ring.unpack(Uint8Array.from(bytes)).map((element) => Number(element) / Number(bound));
    for (const party of ["a", "b"])
      expect(unevenness(fractions(tagged(received[party], "shares/masked")[0], ring.modulus))).toBeLessThan(
        UNEVEN,
      );
    expect(unevenness(fractions(tagged(received.a, "shares/truncate")[0], ring.modulus))).toBeLessThan(
      UNEVEN,
    );
  });
});

test("a comparison is exact at the ends of its range and beside zero", async () => {
  const edges = [-1_024, -1_024 + UNIT, -UNIT, 0, UNIT, 1_024 - UNIT, 1_024];
  const { results } = await compute(3, async ({ shares, own, open }) =>
    open(await shares.isNegative(own("b", 1, 7, edges, 1_024))),
  );
  expect(results.a).toEqual([1, 1, 1, 0, 0, 0, 0]);
});

test.each([2, 4])("among %i parties, truncation is never wrong and has no bias", async (count) => {
  const x = times(20_000, (at) => Math.round((2 * noise(at) - 1) * 2 ** 50) * UNIT);
  const { results } = await compute(count, async ({ shares, own, open }) =>
    open(await shares.truncate(own("b", 1, x.length, x, 2 ** 20), 0)),
  );
  expect(largestGap(results.a, x)).toBeLessThan(count);
  expect(Math.abs(results.a.reduce((sum, each, at) => sum + each - x[at], 0) / x.length)).toBeLessThan(0.04);
});

test("what the first party adds up in a truncation or a comparison is far larger than any value", async () => {
  const ring = new Ring(3);
  for (const [tag, work] of [
    ["shares/truncate", (shares, secret) => shares.truncate(secret, 0)],
    ["shares/compare", (shares, secret) => shares.isNegative(secret)],
  ]) {
    const { received } = await compute(2, ({ shares, own }) =>
      work(
        shares,
        own(
          "b",
          1,
          2_000,
          times(2_000, () => 0),
          2 ** -28,
        ),
      ),
    );
    const parts = ["a", "b"]
      .flatMap((party) => tagged(received[party], tag))
      .map((bytes) => ring.unpack(Uint8Array.from(bytes)));
    const masked = parts.reduce((sum, part) => ring.add(sum, part));
    // The sum of one mask, or of two, of 149 bits.
    expect(unevenness(masked.map((element) => Number(element % 2n ** 149n) / 2 ** 149))).toBeLessThan(UNEVEN);
    expect(
      unevenness(
        masked.map((element) => Number(element % 8n) / 8),
        8,
      ),
    ).toBeLessThan(4 * UNEVEN);
  }
});

test.skipIf(FAST)("a product too large for one triple goes in blocks", async () => {
  const [inner, columns] = [600, 520];
  const [x, y] = [times(2 * inner, (at) => (at % 7) - 3), times(inner * columns, (at) => (at % 11) - 5)];
  const { results } = await compute(2, async ({ shares, own, open }) =>
    open(await shares.product(own("a", 2, inner, x, 3), own("b", inner, columns, y, 5))),
  );
  const entry = (at) =>
    times(inner, (k) => x[Math.floor(at / columns) * inner + k] * y[k * columns + (at % columns)]).reduce(
      (a, b) => a + b,
    );
  expect(largestGap(results.a, times(2 * columns, entry))).toBe(0);
});

test("a secret reaches only the parties named, and their view of it shows no party's part", async () => {
  const zeros = times(2_000, () => 0);
  const { results, received } = await compute(3, ({ shares }) =>
    shares.reveal("declared", shares.input({ rows: 1, columns: 2_000, bound: 1 }, zeros), ["b"]),
  );
  expect(results).toEqual({ a: undefined, b: zeros, c: undefined });
  expect([received.a, received.c].flatMap((messages) => tagged(messages, "shares/reveal"))).toEqual([]);
  const ring = new Ring(3);
  for (const bytes of tagged(received.b, "shares/reveal"))
    expect(
      unevenness(
        ring.unpack(Uint8Array.from(bytes)).map((element) => Number(element) / Number(ring.modulus)),
      ),
    ).toBeLessThan(UNEVEN);
  await expect(
    compute(2, ({ shares, own }) => shares.reveal("other", own("a", 1, 1, [1]), ["b"])),
  ).rejects.toMatchObject({ code: "undeclared" });
});

test.each([
  ["an input past its bound", ({ own }) => own("a", 1, 1, [1_001])],
  ["a missing input", ({ own }) => own("a", 1, 1, [NaN])],
  ["a bound past the ring", ({ own }) => own("a", 1, 1, [1], 2 ** 60)],
  [
    "a product that could pass it",
    ({ shares, own }) => shares.multiply(own("a", 1, 1, [1], 2 ** 13), own("b", 1, 1, [1], 2 ** 13)),
  ],
  ["a multiple that could pass it", ({ own }) => own("a", 1, 1, [1]).times(2 ** 50)],
  [
    "a column that is too long",
    ({ shares }) => shares.gram({ rows: 1, counts: [1, 1], mine: [Float64Array.of(1)] }),
  ],
])("%s is an error, before any share is sent", async (_, work) => {
  await expect(compute(2, work)).rejects.toMatchObject({ code: "over-limit" });
});

test("a value past a bound that was promised is not passed on", async () => {
  await expect(compute(2, ({ own, open }) => open(own("a", 1, 1, [500]).within(1)))).rejects.toThrow(
    "out of range",
  );
});

test.each([
  ["another's share", { kind: "cross", members: ["a", "b"], shape: { left: 1, right: 1, inner: 1 } }],
  [
    "too long an operand",
    { kind: "triple", members: ["b", "a"], primes: 5, shape: { left: 1, right: 1, inner: 2 ** 20 } },
  ],
  ["a stranger's masks", { kind: "cross", members: ["z", "a"], shape: { left: 1, right: 1, inner: 1 } }],
  [
    "too much work",
    { kind: "triple", members: ["b", "a"], primes: 1, shape: { left: 999, right: 999, inner: 999 } },
  ],
])("the helper refuses an order for %s", async (_, deal) => {
  const ask = async ({ me, helper }) => {
    if (me === "a") await helper.session.send(HELPER, ORDER, { type: "deal", serial: 0, deal });
    await helper.session.receive(HELPER, ORDER);
  };
  await expect(runDevice(["a", "b"], ask, { helper: true })).rejects.toMatchObject({
    code: "bad-message",
    relayed: true,
  });
});

test("cosines show nothing of a column's exact length", async () => {
  const mine = [
    Float64Array.from({ length: 999 }, (_, row) => ((row % 2 ? 1 : -1) * GRAM_LENGTH) / Math.sqrt(999)),
  ];
  const work = async ({ shares, open }) => open(await shares.cosines({ rows: 999, counts: [1, 1], mine }));
  const { results } = await compute(2, work, { precision: { fractionBits: 50, largest: 8 } });
  expect(largestGap([results.a[0], results.a[3]], [1, 1])).toBeLessThan(2 ** -47);
});

test("no two deals have one key", async () => {
  const deal = { kind: "triple", members: ["a", "b"], primes: 1, shape: { count: 1 } };
  const { results } = await runDevice(
    ["a", "b"],
    async ({ helper }) => {
      const keys = [];
      for (const each of [deal, deal, { ...deal, members: ["b", "a"] }]) {
        const { key, collect } = await helper.order(each);
        await collect?.(8);
        keys.push(Buffer.from(key).toString("hex"));
      }
      return keys;
    },
    { helper: true },
  );
  expect(new Set(Object.values(results).flat()).size).toBe(6);
});
