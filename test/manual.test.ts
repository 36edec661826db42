// The manual's commands, code and jobs, as they stand on its pages. test/deployment runs the walk-through.
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { planJob } from "@fedprep/protocols";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { configSchema as coordinatorSchema } from "../packages/coordinator/src/home.ts";
import { configSchema } from "../packages/party/src/home/config.ts";
import { PLAIN_ENV, ROOT, readCsv, readJson, scratch, start } from "./support/files.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, "protocols/ops")).map((name) => `protocols/ops/${name}/README.md`),
  "protocols/engine/setup/README.md",
].filter((page) => page.endsWith(".md") && existsSync(join(ROOT, page)));
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page, kind) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${kind}\\n(.*?)^\`\`\``, "gms"))].map(([, block]) => block);

/** A project that has fedprep installed, and a way to run a script in it. */
function project() {
  const cwd = scratch({ "package.json": { type: "module" } });
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/fedprep"));
  symlinkSync(join(ROOT, "dist/fedprep.js"), join(cwd, "node_modules/.bin/fedprep"));
  const env = {
    ...PLAIN_ENV,
    PATH: [join(cwd, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(":"),
  };
  const run = async (script) => {
    const { status, stdout, stderr } = await start("bash", ["-euc", script], { cwd, env }).done;
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const node = (code) => (writeFileSync(join(cwd, "program.js"), code), run("node program.js"));
  return { cwd, run, node };
}

test(
  "the tutorial, the README, the examples and the pages on export and the library run as written",
  { timeout: 400_000 },
  async () => {
    const { cwd, run, node } = project();
    const here = (...path) => join(cwd, "fedprep-demo", ...path);
    const inDemo = (script) => run(`cd fedprep-demo\n${script}`);
    expect(await run(blocksOf("docs/tutorial.md", "sh").join(""))).toMatch(/^evaluate: AUC 0\.7/m);
    const card = readJson(here("selection/telco/scorecard.json"));
    expect(card.variables.map(({ name }) => name)).toEqual(["late_bills", "tenure_months", "plan"]);
    const rises = card.variables[1].points.map((points, at, all) => at === 0 || points > all[at - 1]);
    expect(rises).toEqual([true, true, true, true, true]);
    expect(readCsv(here("scores/bank/scores.csv"))).toHaveLength(200);

    for (const example of ["statistics", "private"])
      await inDemo(/^# {3}(fedprep .*)/m.exec(textOf(`examples/${example}.yaml`))[1]);
    expect(readJson(here("private/east/woe.json")).dp).toEqual({ epsilon: 0.6, delta: 1e-6 });

    writeFileSync(here("job.yaml"), blocksOf("README.md", "yaml")[0]);
    await inDemo(
      [
        "cp data/synthetic-bank.csv loans.csv; cp data/synthetic-telco.csv usage.csv; cp usage.csv applicants.csv",
        ...blocksOf("README.md", "sh").slice(1),
        ...blocksOf("docs/export.md", "sh"),
      ].join("\n"),
    );
    expect(readFileSync(here("encode.sql"), "utf8")).toContain('FROM "mart"."usage"');

    const pipeline =
      'import { readFileSync } from "node:fs"; const pipelineText = readFileSync("fedprep-demo/results/telco/pipeline.json", "utf8");';
    const compiled = await node(
      `${pipeline}\n${blocksOf("docs/export.md", "js")[0]}console.log(JSON.stringify(record));`,
    );
    const applied = await node(
      `${pipeline} import { apply } from "fedprep"; const pipeline = JSON.parse(pipelineText);\n${blocksOf("docs/library.md", "js")[0]}console.log(JSON.stringify(records[0]));`,
    );
    expect([JSON.parse(compiled).plan, applied]).toEqual([
      readJson(here("results/telco/woe.json")).variables.at(-1).woes.at(-1),
      compiled,
    ]);
  },
);

test("the page on privacy prints what it says", async () => {
  const { run, node } = project();
  const [transcript] = blocksOf("docs/privacy.md", "console");
  expect(await run(transcript.match(/(?<=^\$ ).*\n/gm).join(""))).toBe(transcript.replace(/^\$ .*\n/gm, ""));
  expect(Number(await node(`${blocksOf("docs/privacy.md", "js")[0]}console.log(epsilon);`))).toBeGreaterThan(
    2,
  );
});

const party = { id: "id", label: "y" };

test.each(PAGES.flatMap((page) => blocksOf(page, "yaml").map((block, at) => [page, at, parse(block)])))(
  "%s: YAML block %i is valid",
  (_, __, written) => {
    if (written.postgres)
      return void expect(
        coordinatorSchema.safeParse({
          version: 1,
          url: "https://example.org",
          listen: "0.0.0.0:443",
          tls: "generated",
          ...written,
        }).error,
      ).toBeUndefined();
    if (written.datasets ?? written.cluster ?? written.memory_limit)
      return void expect(
        configSchema.safeParse({ version: 1, name: "bank", ...written }).error,
      ).toBeUndefined();
    // A part of a job gets the least that it lacks.
    const part = Array.isArray(written) ? { steps: written } : written;
    const parties = Object.fromEntries((part.groups?.flat() ?? ["a", "b"]).map((name) => [name, party]));
    expect(
      planJob({ version: 1, partition: "horizontal", parties, steps: [{ op: "bin" }], ...part }).steps,
    ).not.toEqual([]);
  },
);

test.each(PAGES)("%s links only to what is there", (page) => {
  const anchorsOf = (target) =>
    [...textOf(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...textOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
