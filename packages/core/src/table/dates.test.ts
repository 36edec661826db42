import fc from "fast-check";
import { expect, test } from "vitest";
import { isoDate, knownDate, sureDate } from "../index.ts";

test("whatever Intl writes for a day reads back", () => {
  const [short, long] = [{ year: "numeric", month: "numeric", day: "numeric" }, { dateStyle: "long" }];
  const forms = [
    ...["en-GB", "fr-FR", "de-DE", "ja-JP", "sv-SE"].map((locale) => [locale, short, "dmy"]),
    ...["en-GB", "en-US", "zh-CN"].map((locale) => [locale, long, "dmy"]),
    ["en-US", { dateStyle: "medium" }, "dmy"],
    ["en-US", { dateStyle: "short" }, "mdy"],
  ];
  const days = fc.date({ min: new Date("1930-01-01"), max: new Date("2029-12-31"), noInvalidDate: true });
  fc.assert(
    fc.property(fc.constantFrom(...forms), days, ([locale, style, order], day) => {
      const text = day.toLocaleDateString(locale, { ...style, timeZone: "UTC" });
      expect(isoDate(text, order), text).toBe(day.toISOString().slice(0, 10));
    }),
    { numRuns: 500 },
  );
});

test.each([
  ["2024-01-31T09:30:00.250", "2024-01-31 09:30:00.25"],
  ["1/31/2024 12:05 AM", "2024-01-31 00:05:00"],
  ["2024-01-01 03:00:00+05:30", "2023-12-31 21:30:00+00"],
  ["2024-01-31T00:00:00Z", "2024-01-31 00:00:00+00"],
  ["Jul  4 2021 12:00AM", "2021-07-04"],
  ["29-JUL-04 10.30.00.000000 PM", "2004-07-29 22:30:00"],
  ["29-JUL-2004 10.30.00.5 AM +02:00", "2004-07-29 08:30:00.5+00"],
  ["2004-07-29-10.30.00.000000", "2004-07-29 10:30:00"],
  ["2004-07-29-10.30", undefined],
  ["2023-02-29", undefined],
  ["2024-01-31 24:00", undefined],
  ["1.2.10", undefined],
  ["12 Foo 2024", undefined],
])("%s is %s", (text, expected) => expect(isoDate(text, "mdy")).toBe(expected));

test("short forms read back in a column of dates, and are no dates elsewhere", () => {
  const days = fc.date({ min: new Date("1930-01-01"), max: new Date("2029-12-31"), noInvalidDate: true });
  fc.assert(
    fc.property(days, (date) => {
      const iso = date.toISOString().slice(0, 10);
      const [year, month, day] = iso.split("-");
      const [short, long] = ["short", "long"].map((style) =>
        date.toLocaleString("en-US", { month: style, timeZone: "UTC" }),
      );
      const [yy, first] = [year.slice(2), `${year}-${month}-01`];
      for (const [text, order, expected] of [
        [`${year}${month}${day}`, "mdy", iso],
        [`${year}${month}${day}.0`, "dmy", iso],
        [`${day}-${month}-${yy}`, "dmy", iso],
        [`${month}.${day}.${yy}`, "mdy", iso],
        [`${yy}-${month}-${day}`, "ymd", iso],
        ...[
          `${short}-${year}`,
          `${long} ${year}`,
          `${short.toUpperCase()}${year}`,
          `${short}-${yy}`,
          `${year}-${month}`,
          `${month}/${year}`,
        ].map((text) => [text, "dmy", first]),
      ])
        expect([knownDate(text, order), isoDate(text, order)], text).toEqual([expected, undefined]);
      for (const written of [year, yy])
        expect(isoDate(`${day}${short.toUpperCase()}${written}:10:30`, "mdy")).toBe(`${iso} 10:30:00`);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ["15MAR1987:10:30:00.50", "1987-03-15 10:30:00.5"],
  ["25-03-87", "1987-03-25"],
  ["87.03.25", "1987-03-25"],
  ["25-03-87 10:30", "1987-03-25 10:30:00"],
  ["13/02/24", "2024-02-13"],
  ["25-03-21", undefined],
  ["01-02-87", undefined],
  ["25-03.87", undefined],
  ["19870230", undefined],
  ["15031987", undefined],
  ["198703", undefined],
  ["1987-13", undefined],
  ["Feb 12 10:30", undefined],
  ["May", undefined],
])("by itself, the date %s is %s", (text, expected) => expect(sureDate(text)).toBe(expected));
