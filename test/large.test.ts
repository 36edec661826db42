// Past one DuckDB row group, one message and one batch of ciphertexts, through the real command.
import { expect, test } from "vitest";
import { splitRows } from "./support/federation.ts";
import { csv, fedprep, readJson, scratch, simulateArgs } from "./support/files.ts";
import { noise, pooledWoe, times } from "./support/pooled.ts";

const x = times(300_000, (row) => Math.round(1e6 * noise("x", row)));
const y = x.map((value, row) => Number(3e6 * noise("y", row) < value));
const band = x.map((value) => `band ${Math.floor(value / 3e5)}`);
const expected = [x, band].map((cells) => pooledWoe(cells, y, 4).variable);

test.each([
  ["vertical", { bank: { y }, telco: { x, band } }],
  ["horizontal", splitRows({ x, band, y }, ["bank", "telco"], (row) => row % 2)],
])("a %s job on 300,000 rows gives the pooled WOEs", async (partition, { bank, telco }) => {
  const parties = { bank: { label: "y" }, telco: { label: telco.y && "y" } };
  const job = { version: 1, partition, parties, steps: [{ op: "woe", bins: 4 }] };
  const cwd = scratch({ "job.json": job, "bank.csv": csv(bank), "telco.csv": csv(telco) });
  expect(await fedprep(cwd, ...simulateArgs("bank", "telco"))).toMatchObject({ status: 0 });
  expect(readJson(cwd, "out/telco/woe.json").variables).toMatchObject(expected);
});
