import { expect, test } from "vitest";
import { formatExplanation } from "../../packages/cli/src/terminal/explanation.ts";
import { renderReport } from "../../packages/report/src/index.ts";
import { federate } from "../../test/support/federation.ts";
import { HORIZONTAL_EXAMPLES, PARTIES, stepsOf } from "../../test/support/op-examples.ts";
import { explainPlan, jsonSchemaOf, planJob } from "../index.ts";
import { VERSIONED_DEFAULTS } from "../ops/defaults.ts";
import { OPS } from "../ops/registry.ts";
import { planWith } from "./plan.ts";

const job = (version, steps, partition = "vertical") => ({
  version,
  partition,
  parties: PARTIES[partition],
  steps,
});

const CATALOGUE = {
  ops: OPS,
  defaults: [
    {
      op: "bin",
      option: "bins",
      values: { 1: () => 10, 2: ({ parties }) => 2 + Object.keys(parties).length },
    },
    {
      op: "bin",
      option: "init_bins",
      appliesTo: (_, { method }) => method === "tree",
      values: { 1: () => 100, 2: () => 20 },
    },
  ],
};

test.each([
  [1, {}, { bins: 10 }],
  [2, {}, { bins: 4 }],
  [2, { bins: 7 }, { bins: 7 }],
  [2, { method: "tree" }, { bins: 4, init_bins: 20 }],
])("in version %i, a step with %j gets %j from the table", (version, written, expected) => {
  const plan = planWith(CATALOGUE, job(version, [{ op: "bin", ...written }, { op: "woe" }]));
  expect(plan.steps[0].options).toEqual({ method: "quantile", ...written, ...expected });
  expect(plan.steps[1].options.bins).toBe(10);
  // The text holds the values in force, so a node with another table would still run the same job.
  expect(planJob(JSON.parse(plan.text)).text).toBe(plan.text);
});

test("a default from the table is checked like an option that the job gives", () => {
  const defaults = [{ op: "bin", option: "bins", values: { 2: () => 1 } }];
  expect(() => planWith({ ops: OPS, defaults }, job(2, [{ op: "bin" }]))).toThrow("step 1 (bin): bins:");
});

test("every row of the table names an option of its op, and has a value for every version", () => {
  const { version, steps } = jsonSchemaOf("job").properties;
  for (const { op, option, values } of VERSIONED_DEFAULTS) {
    const branch = steps.items.allOf.find((each) => each.if.properties.op.const === op);
    expect(branch.then.properties).toHaveProperty(option);
    expect(Object.keys(values).map(Number)).toEqual(version.enum);
  }
});

test.each(HORIZONTAL_EXAMPLES)(
  "%s %s: both versions plan alike once the options are given",
  (op, _, example) => {
    const first = planJob(job(1, stepsOf(op, example), "horizontal"));
    const second = planJob({ ...JSON.parse(first.text), version: 2 });
    const disclosures = (plan) => plan.steps.map((step) => step.disclosures);
    expect(disclosures(second)).toEqual(disclosures(first));
  },
);

test("explain shows the version and the values in force", () => {
  const explanation = explainPlan(planJob(job(1, [{ op: "regress" }])));
  expect(explanation).toMatchObject({
    version: 1,
    steps: [{}, { options: { family: "logistic", protocol: "he" } }],
  });
  expect(formatExplanation(explanation)).toMatch(
    /version 1[^]*options: family: logistic, protocol: he, l2: 0/,
  );
});

test("a version 2 job's results and report show the values in force, and version 1 keeps its fields", async () => {
  const run = (version) =>
    federate("horizontal", { only: { x: [1, 2, 3] } }, [{ op: "bin", bins: 2 }], { version });
  const [first, second] = [await run(1), await run(2)];
  expect(Object.keys(first.resultOf("only"))).toEqual(["variables"]);
  expect(second.resultOf("only")).toEqual({
    ...first.resultOf("only"),
    options: { method: "quantile", bins: 2 },
  });
  const { results: steps, records, labelFigures } = second.outcomes.only;
  const about = { job: second.plan.job, party: "only", finishedAt: 0, warnings: [] };
  expect(renderReport({ ...about, steps, records, labelFigures })).toContain("method: quantile, bins: 2");
});
