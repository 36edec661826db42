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
import { readCsv, readJson } from "./support/files.ts";
import { EXAMPLES, stepsOf, syntheticTable } from "./support/op-examples.ts";
import { noise } from "./support/pooled.ts";

const PARTIES = ["north", "east", "south"];

test("every op has examples", () => expect(Object.keys(EXAMPLES)).toEqual(Object.keys(OPS)));

const cases = Object.entries(EXAMPLES)
  .filter(([op]) => OPS[op].partitions.includes("horizontal"))
  .flatMap(([op, examples]) => examples.map((example, at) => [op, example.method ?? at + 1, example]));

test.each(cases)(
  "%s %s: any split gives the one-party answer, and apply gives data.csv",
  async (op, _, example) => {
    const cut = fc.double({ min: 0, max: 1, noNaN: true });
    const spread = fc.oneof(fc.constant([0.33, 0.67]), fc.tuple(cut, cut), fc.constant([0.01, 0.5]));
    await fc.assert(
      fc.asyncProperty(fc.nat(), fc.integer({ min: 130, max: 200 }), spread, async (seed, rows, cuts) => {
        const [table, steps] = [syntheticTable(`${op}${seed}`, rows), stepsOf(op, example)];
        const fitted =
          op === "predict" &&
          (await runFiles({ all: table }, [
            { op: "auto", columns: ["visits", "flag", "opened"] },
            { op: "regress", l2: 1 },
          ]));
        const stored = fitted ? readJson(fitted.folder, "all/pipeline.json") : undefined;
        // A window holds one party's rows, so its groups stay whole.
        const ownerOf = (row) =>
          cuts.filter((each) => noise(seed, op === "window" ? table.home[row] : row) > each).length;
        const [pooled, apart] = await Promise.all([
          runFiles({ all: table }, steps, { stored }),
          runFiles(splitRows(table, PARTIES, ownerOf), steps, { stored }),
        ]);

        const isOwnCount = op === "split" || op === "predict";
        if (!isOwnCount) for (const result of apart.results) expectAlike(result, pooled.results[0]);
        // CatBoost's values rest on the order of the rows.
        if (example.method !== "catboost") expectAlike(apart.table, pooled.table);
        expectAlike(apart.scores, pooled.scores);
        if (op === "predict") expect(Object.keys(apart.scores)).toHaveLength(rows);
        const heldOut = steps.some((step) => step.op === "split") ? 0.5 * rows : 0;
        if (OPS[op].fitsRules) expect(Object.keys(apart.table).length).toBeGreaterThanOrEqual(rows - heldOut);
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
