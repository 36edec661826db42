// One property, over every op in the registry, through real files and the real cryptography.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { apply } from "@fedprep/core";
import { applyStreaming } from "@fedprep/table";
import fc from "fast-check";
import { expect, test } from "vitest";
import { OPS } from "../protocols/ops/registry.ts";
import { splitRows } from "./support/federation.ts";
import { expectAlike, runFiles } from "./support/file-jobs.ts";
import { ROOT, readCsv, readJson } from "./support/files.ts";
import { HORIZONTAL_EXAMPLES, countsOwnRows, stepsOf, syntheticTable } from "./support/op-examples.ts";
import { noise } from "./support/pooled.ts";

const PARTIES = ["north", "east", "south"];

test.each(Object.keys(OPS))("%s has examples, and a page in its folder", (op) => {
  expect(OPS[op].examples).not.toEqual([]);
  expect(existsSync(join(ROOT, "protocols/ops", op, "README.md"))).toBe(true);
});

test.each(HORIZONTAL_EXAMPLES)(
  "%s %s: any split gives the one-party answer, and apply gives data.csv",
  async (op, _, example, step) => {
    const cut = fc.double({ min: 0, max: 1, noNaN: true });
    const spread = fc.oneof(fc.constant([0.33, 0.67]), fc.tuple(cut, cut), fc.constant([0.01, 0.5]));
    await fc.assert(
      fc.asyncProperty(fc.nat(), fc.integer({ min: 130, max: 200 }), spread, async (seed, rows, cuts) => {
        const [table, steps] = [syntheticTable(`${op}${seed}`, rows), stepsOf(op, example)];
        const fitted =
          step.reads.storedModel &&
          (await runFiles({ all: table }, [
            { op: "auto", columns: ["visits", "flag", "opened"] },
            { op: "regress", l2: 1 },
          ]));
        const stored = fitted ? readJson(fitted.folder, "all/pipeline.json") : undefined;
        // A step that looks only at each party's own rows needs its groups to stay whole.
        const ownerOf = (row) =>
          cuts.filter((each) => noise(seed, example.own_rows ? table[example.by[0]][row] : row) > each)
            .length;
        const [pooled, apart] = await Promise.all([
          runFiles({ all: table }, steps, { stored }),
          runFiles(splitRows(table, PARTIES, ownerOf), steps, { stored }),
        ]);

        if (!countsOwnRows(step)) for (const result of apart.results) expectAlike(result, pooled.results[0]);
        // CatBoost's values rest on the order of the rows.
        if (example.method !== "catboost") expectAlike(apart.table, pooled.table);
        expectAlike(apart.scores, pooled.scores);
        if (step.reads.storedModel) expect(Object.keys(apart.scores)).toHaveLength(rows);
        const heldOut = step.earlier.some(({ writes }) => writes.sample) ? 0.5 * rows : 0;
        if (step.writes.columns)
          expect(Object.keys(apart.table).length).toBeGreaterThanOrEqual(rows - heldOut);
        if (["leave-one-out", "catboost"].includes(example.method)) return;

        for (const party of PARTIES.filter((each) => existsSync(join(apart.folder, each, "data.csv")))) {
          const [name, out] = [`${party}.csv`, "applied.csv"].map((file) => join(apart.folder, file));
          const [pipeline, written] = [
            readJson(apart.folder, party, "pipeline.json"),
            readCsv(apart.folder, party, "data.csv"),
          ];
          const inData = (all) => all.filter(({ id }) => id in apart.table);
          await applyStreaming(pipeline.steps, { name }, out, "csv", { warn() {} });
          expect(JSON.stringify(inData(readCsv(out)))).toBe(JSON.stringify(written));
          const asText = (row) => Object.values(row).map((cell) => String(cell ?? "").replace(/^'=/, "="));
          expect(inData(apply(pipeline, readCsv(name)).records).map(asText)).toEqual(written.map(asText));
        }
      }),
      { numRuns: Number(process.env.FEDPREP_TEST_RUNS ?? 1), endOnFailure: true },
    );
  },
);
