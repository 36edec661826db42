import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { federate } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";
import { lostIdWarnings } from "./lost-ids.ts";

const ALL = { op: "align", ignore: ["zeros", "case", "point-zero"] };
const rowsOf = ({ table }) => [...table.sourceRows];
const padded = (number, width = 6) => String(number).padStart(width, "0");

describe("ignore", () => {
  test.each(["untrusted", "helper"])("gives one row order with an %s coordinator", async (coordinator) => {
    const data = {
      bank: { id: ["010", "000", "9", "aB", "", "A07", "5.0", "1.50"] },
      telco: { id: ["Ab", "10", "A7", "0.0", "009", "", "05", "1.5"] },
    };
    const { outcomes } = await federate("vertical", data, [ALL], { coordinator });
    // They are 0, 10, 5, 9 and ab.
    expect(Object.values(outcomes).map(rowsOf)).toEqual([
      [1, 0, 6, 2, 3],
      [3, 1, 6, 4, 0],
    ]);
  });

  test.each([
    ["zeros", [0]],
    ["case", [1]],
    ["point-zero", [2]],
  ])("%s ignores nothing else, in any part of an id", async (ignored, rows) => {
    const data = {
      bank: { a: ["01", "x", "3"], b: ["002", "y", "4.0"] },
      telco: { a: ["1", "X", "3"], b: ["2", "Y", "4"] },
    };
    const specs = { bank: { id: ["a", "b"] }, telco: { id: ["a", "b"] } };
    const { outcomes } = await federate("vertical", data, [{ op: "align", ignore: [ignored] }], { specs });
    expect(rowsOf(outcomes.bank)).toEqual(rows);
  });

  test("ids that become equal are repeats", async () => {
    const data = { bank: { id: ["7"] }, telco: { id: ["1", "007", "7"] } };
    const step = { op: "align", ignore: ["zeros"] };
    await expect(federate("vertical", data, [step])).rejects.toMatchObject({
      message: 'data rows 2 and 3 have a duplicate id in "id", since the step is ignoring leading zeros',
    });
    const { outcomes, warnings } = await federate("vertical", data, [{ ...step, duplicates: "first" }]);
    expect(rowsOf(outcomes.telco)).toEqual([1]);
    expect(warnings).toEqual([expect.stringContaining("1 of them as a result of ignoring leading zeros")]);
  });

  test("a later split holds out the same people at all parties of a mixed job", async () => {
    const half = (start, spell) => ({ id: times(40, (row) => spell(start + row)) });
    const data = { a: half(0, padded), b: half(0, String), c: half(40, String), d: half(40, padded) };
    const groups = [
      ["a", "b"],
      ["c", "d"],
    ];
    const { outcomes } = await federate("mixed", data, [ALL, { op: "split" }], { groups });
    for (const [one, other] of groups) {
      expect(rowsOf(outcomes[one])).toEqual(rowsOf(outcomes[other]));
      expect(rowsOf(outcomes[one]).length + outcomes[one].samples.get("test").sourceRows.length).toBe(40);
    }
  });

  test("a sample is aligned by the same rule", async () => {
    const y = times(60, (row) => Number(noise(row) < 0.5));
    const x = y.map((label, row) => label + 2 * noise(row, 1));
    const run = async (spell) => {
      const data = { bank: { id: times(60, (row) => spell(row)), y }, telco: { id: times(60, String), x } };
      const samples = { bank: { later: data.bank }, telco: { later: data.telco } };
      const steps = [ALL, { op: "woe", method: "carve", sample: "later" }];
      return (await federate("vertical", data, steps, { samples })).resultOf("telco");
    };
    expect(await run(padded)).toEqual(await run(String));
  });

  test("the disclosures name it, and a job without it has the text that it always had", async () => {
    const data = { bank: { id: ["1"] }, telco: { id: ["1"] } };
    const { plan } = await federate("vertical", data, [{ op: "align", ignore: ["zeros", "case"] }]);
    expect(plan.steps[0].disclosures[0].what).toMatch(/hold, ignoring leading zeros and letter case$/);
    expect(JSON.parse((await federate("vertical", data, [{ op: "align" }])).plan.text).steps).toEqual([
      { op: "align", name: "align", apply: true, duplicates: "error" },
    ]);
  });
});

describe("the warning of lost ids", () => {
  const warningsOf = (own, theirs, columns = ["id"]) => {
    const held = new Set(theirs);
    const positions = Uint32Array.from([...own.keys()].filter((at) => held.has(own[at])));
    return lostIdWarnings(own, positions, columns, []);
  };
  const numbers = times(400, (row) => 500 * row + 7);

  test("reaches the party that has zeros, and the one that lost them, in a partial overlap too", async () => {
    const some = (salt) => numbers.filter((_, row) => noise(row, salt) < 0.7);
    const data = { bank: { id: some(1).map((each) => padded(each)) }, telco: { id: some(2).map(String) } };
    expect((await federate("vertical", data, [{ op: "align" }])).warnings.toSorted()).toEqual([
      expect.stringMatching(/fewer than 6 digits did not match.*ignore: \[zeros\]/),
      expect.stringMatching(/start with a zero did not match.*ignore: \[zeros\]/),
    ]);
    expect((await federate("vertical", data, [ALL])).warnings).toEqual([]);
  });

  test.each([
    ["X", "x", /a capital letter.*\[case\]/],
    ["x", "X", /a lower-case letter.*\[case\]/],
    [".0", "", /end in \.0.*\[point-zero\]/],
  ])("finds ids that end in %s where the others have '%s'", (own, theirs, message) => {
    const ids = (ending) => numbers.map((number, row) => `${number}${row % 11 === 3 ? ending : ""}`);
    expect(warningsOf(ids(own), ids(theirs))).toEqual([expect.stringMatching(message)]);
  });

  test("names the part of a composite id", () => {
    const ids = (spell) => numbers.map((number) => JSON.stringify(["01", spell(number)]));
    expect(warningsOf(ids(padded), ids(String), ["branch", "account"])).toEqual([
      expect.stringContaining('in "account" that start with a zero'),
    ]);
  });

  test("is not given for a random overlap, or for two ranges that overlap", () => {
    const spellings = [
      String,
      (number) => padded(number, 4),
      (number) => number.toString(16),
      (number) => `C${number}`,
    ];
    const overlaps = fc.oneof(
      fc.tuple(fc.nat(999), fc.integer({ min: 20, max: 99 })).map(
        ([salt, share]) =>
          (row) =>
            100 * noise(row, salt) < share,
      ),
      fc
        .integer({ min: 2, max: 1_500 })
        .filter((start) => !/^10+$/.test(start))
        .map((start) => (row) => row >= start),
      fc.integer({ min: 250, max: 2_000 }).map((end) => (row) => row < end),
    );
    fc.assert(
      fc.property(fc.constantFrom(...spellings), overlaps, (spell, isShared) => {
        const own = times(2_000, (row) => spell(row));
        expect(
          warningsOf(
            own,
            own.filter((_, row) => isShared(row)),
          ),
        ).toEqual([]);
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});
