import { createHash } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { FedprepError, systemReason } from "@fedprep/core";
import type { Simulation } from "../simulate/simulate.ts";
import { command } from "../terminal/layout.ts";
import { runJobFile } from "../terminal/run-job.ts";
import { syntheticTables } from "./synthetic.ts";
import { printResult, say } from "../terminal/output.ts";

const JOBS = [
  {
    name: "vertical",
    parties: ["bank", "telco"],
    title: "Vertical: a bank and a telco know different things about the same customers.",
  },
  {
    name: "predict",
    parties: ["bank", "telco"],
    title: "A later job scores new applicants with that model, for the bank alone.",
    model: "vertical",
  },
  {
    name: "horizontal",
    parties: ["north", "east", "south"],
    title: "Horizontal: three lenders know the same things about different customers.",
  },
];

/** Example jobs that the demo copies for the user, but does not run. */
const MORE_JOBS = ["selection", "statistics", "private"];

/** The SHA-256 of each outdated file from an earlier release's demo. Such files may be overwritten. */
const OUTDATED = ["edbbb6c28bfac54f9aabb29262c66eb0a046764e35c8a3aeb3137337a241d20a"];

/** Writes a demo file. It refuses to overwrite one with different contents, which may be the user's work. */
async function place(path: string, text: string): Promise<void> {
  const hint = "Choose another folder with --out.";
  const present = await readFile(path, "utf8").catch(() => undefined);
  if (present === text) return;
  if (present !== undefined && !OUTDATED.includes(createHash("sha256").update(present).digest("hex")))
    throw new FedprepError("cannot-write", `the demo would replace ${path}, which has been changed`, {
      hint,
    });
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  } catch (error) {
    throw new FedprepError("cannot-write", `cannot write ${path}: ${systemReason(error)}`, { hint });
  }
}

export async function runDemo(
  out: string,
  options: { signal: AbortSignal; progress?: boolean },
): Promise<void> {
  const dataFile = (party: string): string => join(out, "data", `synthetic-${party}.csv`);
  const jobFile = (name: string): string => join(out, `${name}.yaml`);
  for (const [party, text] of Object.entries(syntheticTables())) await place(dataFile(party), text);
  for (const name of [...JOBS.map((job) => job.name), ...MORE_JOBS])
    await place(jobFile(name), await readFile(new URL(`../examples/${name}.yaml`, import.meta.url), "utf8"));
  say(`All data here is synthetic, generated in ${join(out, "data")}.`);

  const jobs: Record<string, Simulation> = {};
  for (const { name, parties, title, model } of JOBS) {
    say(`\n${title}`);
    const byParty = (path: (party: string) => string): Record<string, string> =>
      Object.fromEntries(parties.map((party) => [party, path(party)]));
    const data = byParty((party) => dataFile(model ? `${party}-applicants` : party));
    const pipelines = model ? byParty((party) => join(out, model, party, "pipeline.json")) : {};
    jobs[name] = await runJobFile(jobFile(name), { data, pipelines, out: join(out, name), ...options });
  }

  printResult({ jobs });
  const next = [
    ["explain", jobFile("vertical")],
    [
      "apply",
      join(out, "vertical", "telco", "pipeline.json"),
      dataFile("telco"),
      "--out",
      join(out, "encoded.csv"),
    ],
  ];
  say(
    `\nNext, open ${join(out, "vertical", "bank", "report.html")} in a browser. Then see who learnt what, or encode new rows:`,
  );
  for (const words of next) say(`  ${command(...words)}`);
}
