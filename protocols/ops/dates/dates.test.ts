import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { reshaped } from "../../../test/support/federation.ts";

async function featuresOf(d, options) {
  const { table } = await reshaped({ d }, { op: "dates", columns: ["d"], drop: true, ...options });
  return Object.values(table);
}

// Most are worked examples of the gators library.
test.each(["UTC", "Pacific/Kiritimati", "America/St_Johns"])(
  "features are the same on a machine in %s",
  async (zone) => {
    vi.stubEnv("TZ", zone);
    onTestFinished(() => vi.unstubAllEnvs());
    const monday = (...hours) => hours.map((hour) => `2024-01-15 ${hour}:00`);
    for (const [d, options, expected] of [
      [
        ["2023-01-01", "2023-02-01 12:00:00", null],
        { features: ["month", "weekend", "day_of_week"] },
        [
          [1, 2, null],
          [1, 0, null],
          [7, 3, null],
        ],
      ],
      [
        ["2021-01-03", "2024-12-30", "2000-12-31"],
        { features: ["week", "leap_year", "century", "day_of_year"] },
        [
          [53, 1, 52],
          [0, 1, 1],
          [21, 21, 20],
          [3, 365, 366],
        ],
      ],
      [
        ["2023-03-01", "2023-06-01"],
        { method: "cyclic", features: ["month"] },
        [
          [1, 0],
          [0, -1],
        ],
      ],
      [
        ["2023-01-01", "2023-06-15", "2023-12-31 01:00:00"],
        { method: "difference", since: "2024-01-01" },
        [[-365, -200, 0]],
      ],
      [
        [86_400, 90_000.5],
        { method: "offset", since: "2017-11-30", unit: "seconds" },
        [["2017-12-01", "2017-12-01 01:00:00.5"]],
      ],
      [
        [...monday("08:00", "10:30", "18:00"), "2024-01-20 10:00:00"],
        { method: "business" },
        [
          [0, 1, 0, 1],
          [1, 1, 1, 0],
          ["before_hours", "during_hours", "after_hours", "weekend"],
        ],
      ],
      [
        [...monday("06:00", "14:00", "20:00"), "2024-07-15"],
        { method: "bins", features: ["part_of_day", "season"] },
        [
          ["morning", "afternoon", "evening", "night"],
          ["winter", "winter", "winter", "summer"],
        ],
      ],
      [
        ["2024-01-01", "2024-01-15 23:00:00", "2024-07-03", "2024-07-05"],
        { method: "holidays", country: "US", years: [2024, 2024] },
        [
          [1, 1, 0, 0],
          [0, 0, 1, 59],
          [0, 0, 14, 1],
        ],
      ],
      [
        ["2024-03-29", "2024-01-06"],
        { method: "holidays", country: "de-by", years: [2024, 2024], features: ["is_holiday"] },
        [[1, 1]],
      ],
      [
        ["2024-03-31 00:30:00+00", "2024-03-31 01:30:00+00", "2024-03-31 01:30:00"],
        { features: ["hour"], zone: "Europe/Berlin" },
        [[1, 3, 1]],
      ],
    ])
      expect(await featuresOf(d, options), JSON.stringify(options)).toEqual(expected);
  },
);

test.each([
  [
    ["2024-01-31", "1/2/2024"],
    {},
    /"d" has 1 value outside the domain of date-part.*read option dates.*data row 2/,
  ],
  [
    ["1999-12-31"],
    { method: "holidays", country: "US", years: [2000, 2000] },
    /dates within the step's years/,
  ],
  [["2024-01-31"], { method: "holidays", country: "XX" }, /no calendar for "XX"/],
  [["2024-01-31"], { method: "cyclic", features: ["year"] }, /features: expected some of semester/],
  [["2024-01-31"], { method: "difference" }, /needs since or since_column/],
  [["2024-01-31"], { zone: "Mars/Olympus" }, /expected a time zone/],
  [[1e30], { method: "offset", since: "2024-01-01" }, /within the years 0 to 9999/],
])("refuses %j with %j", (d, options, message) => expect(featuresOf(d, options)).rejects.toThrow(message));

test("a window holds what a scan of all the rows finds", async () => {
  const row = fc.record({
    x: fc.option(fc.oneof(fc.integer({ min: -9, max: 9 }), fc.constant(1e9))),
    hour: fc.option(fc.nat(12)),
    card: fc.constantFrom("a", "b", null),
  });
  const mean = (all) => all.reduce((a, b) => a + b) / all.length;
  const statistics = {
    sum: (all) => mean(all) * all.length,
    mean,
    std: (all) =>
      all.length > 1
        ? Math.sqrt((mean(all.map((x) => (x - mean(all)) ** 2)) * all.length) / (all.length - 1))
        : null,
    median: (all) => (all[(all.length - 1) >> 1] + all[all.length >> 1]) / 2,
    min: (all) => all[0],
    max: (all) => all.at(-1),
  };
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 40, size: "max" }), async (some) => {
      const rows = [{ x: 1, hour: 0, card: "a" }, ...some];
      const columns = {
        x: rows.map(({ x }) => x),
        card: rows.map(({ card }) => card),
        at: rows.map(({ hour }) => (hour === null ? null : `2024-01-01 ${hour}:00`)),
      };
      const { table } = await reshaped(columns, {
        op: "window",
        columns: ["x"],
        time: "at",
        by: ["card"],
        windows: ["3h"],
        statistics: ["count", ...Object.keys(statistics)],
      });
      for (const [at, { hour, card }] of rows.entries()) {
        const seen = rows
          .filter(
            (other) =>
              other.card === card &&
              other.x !== null &&
              other.hour !== null &&
              other.hour < hour &&
              other.hour >= hour - 3,
          )
          .map(({ x }) => x)
          .sort((a, b) => a - b);
        const isKnown = hour !== null && card !== null;
        expect(table.x__count_3h[at]).toBe(isKnown ? seen.length : null);
        for (const [name, of] of Object.entries(statistics)) {
          const value = isKnown && seen.length > 0 ? of(seen) : null;
          expect(table[`x__${name}_3h`][at], name).toEqual(value === null ? null : expect.closeTo(value, 4));
        }
      }
    }),
    { numRuns: 30 },
  );
});
