import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { planJob } from "@fedprep/protocols";
import { expect } from "vitest";
import { runJob } from "../../packages/party/src/node/job-run.ts";
import { csv, readCsv, scratch } from "./files.ts";
import { atEveryParty, createMesh, inlineWorkers } from "./mesh.ts";

/** Runs a horizontal job in this process, from each party's file to its results. Every party gets the `samples`. */
export async function runFiles(data, steps, { stored, types, samples = {} } = {}) {
  const names = Object.keys(data);
  const files = Object.entries({ ...data, ...samples }).map(([name, table]) => [`${name}.csv`, csv(table)]);
  const folder = scratch(Object.fromEntries(files));
  const parties = Object.fromEntries(names.map((party) => [party, { id: "id", label: "y", types }]));
  const plan = planJob({ version: 1, partition: "horizontal", parties, steps });
  const results = await atEveryParty(createMesh(names), (session) => {
    // The mesh opens and closes the session itself.
    const bound = (key) => (typeof session[key] === "function" ? session[key].bind(session) : session[key]);
    const lent = new Proxy(
      {},
      { get: (_, key) => (key === "open" || key === "close" ? () => {} : bound(key)) },
    );
    const binding = {
      file: { name: join(folder, `${session.me}.csv`) },
      samples: Object.fromEntries(
        Object.keys(samples).map((name) => [name, { name: join(folder, `${name}.csv`) }]),
      ),
      folder: join(folder, session.me),
      inputs: [],
      stored,
    };
    return runJob(plan, binding, { runId: "run", session: lent, workers: inlineWorkers(), onEvent() {} });
  });
  for (const party of names)
    expect(readFileSync(join(folder, party, "report.html"), "utf8")).not.toMatch(/NaN|undefined|\[object/);
  const rowsIn = (file) =>
    Object.fromEntries(
      names
        .flatMap((party) => (existsSync(join(folder, party, file)) ? readCsv(folder, party, file) : []))
        .map((row) => [row.id, row]),
    );
  return {
    folder,
    results: names.map((party) => results[party].at(-1).result),
    table: rowsIn("data.csv"),
    scores: rowsIn("scores.csv"),
  };
}

/** Numbers, as such or as text, may differ by rounding. */
export function expectAlike(actual, expected, path = "") {
  if (typeof expected === "object" && expected !== null) {
    if (Object.keys(actual).sort().join() !== Object.keys(expected).sort().join())
      expect(actual, path).toEqual(expected);
    for (const key of Object.keys(expected)) expectAlike(actual[key], expected[key], `${path}.${key}`);
  } else if (
    actual !== expected &&
    !(actual !== "" && expected !== "" && Math.abs(actual - expected) <= 1e-7 * (1 + Math.abs(expected)))
  )
    expect(actual, path).toBe(expected);
}
