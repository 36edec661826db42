import { message } from "@fedprep/channel";
import { expect, test } from "vitest";
import { z } from "zod";
import { federate } from "../../test/support/federation.ts";
import { explainPlan, planJob } from "../index.ts";

const parties = { bank: { id: "id", label: "y" }, telco: { id: "id" } };
const job = (steps, rest) => ({ version: 1, partition: "vertical", parties, steps, ...rest });
const ALIGN = { op: "align" };

test("steps get their default names, and a plan's text plans to itself", () => {
  const plan = planJob(
    job([ALIGN, { op: "woe" }, { op: "bin", name: "woe-2" }, { op: "woe", method: "chimerge" }]),
  );
  expect(plan.steps.map(({ name }) => name)).toEqual(["align", "woe", "woe-2", "woe-3"]);
  expect(planJob(JSON.parse(plan.text)).text).toBe(plan.text);
});

test.each([
  [job([{ op: "woe", binz: 5 }]), /unknown option "binz". Did you mean "bins"\?/],
  [job([{ op: "woe", colums: ["x"] }]), /Did you mean "columns"\?/],
  [job([{ op: "constructor" }]), /unknown op "constructor"/],
  [job([{ op: "woe", bins: 1 }]), /step 1 \(woe\): bins: /],
  [job([{ op: "woe", p_value: 0.05 }]), /needs method: chimerge/],
  [job([{ op: "woe" }, ALIGN]), /before the rows are aligned/],
  [job([{ op: "bin", name: "../up" }]), /steps\[0\].name: a name is/],
  [job([{ op: "bin", name: "Pipeline" }]), /"Pipeline" is taken/],
  [job([ALIGN], { parties: JSON.parse('{"__proto__": {}}') }), /__proto__ cannot be a key/],
  [job([ALIGN], { version: 3 }), /a job of version 3 needs a later release/],
  [job([ALIGN], { version: "2" }), /reads jobs that say version: 1 or 2/],
  [job([ALIGN], { partition: undefined }), /partition: this is required/],
  [job([ALIGN], { partition: "horizontal" }), /does not work in a horizontal job/],
  [job([ALIGN], { parties: { ...parties, "../x": {} } }), /a name is/],
  [job([ALIGN], { parties: { ...parties, Bank: {} } }), /differ only in case/],
  [job([ALIGN], { parties: { ...parties, bureau: null } }), /needs an id at bureau/],
  [job([ALIGN], { parties: { ...parties, bureau: { id: ["a", "b"] } } }), /different numbers of columns/],
  [job([ALIGN], { parties: { ...parties, bureau: { id: "id", dataset: "/data/x.csv" } } }), /not a path/],
  [
    job([{ op: "woe" }], { parties: { ...parties, bureau: { label: "y" } } }),
    /one party with a label, and there are bank and bureau/,
  ],
  [job([{ op: "woe" }], { partition: "horizontal" }), /needs a label at telco/],
])("refuses job %#", (input, fault) => {
  expect(() => planJob(input)).toThrow(fault);
});

test("explain warns of two-party sums, overlap sizes and a guard that is off", () => {
  const text = (...args) => JSON.stringify(explainPlan(planJob(job(...args))));
  const three = { ...parties, bureau: { id: "id" } };
  expect(text([{ op: "bin" }], { partition: "horizontal" })).toContain("only two parties");
  expect(text([{ op: "bin" }], { partition: "horizontal", parties: three })).not.toContain(
    "only two parties",
  );
  expect(text([ALIGN], { parties: three })).toContain("overlap-sizes");
  expect(text([ALIGN])).not.toContain("overlap-sizes");
  expect(text([{ op: "woe", min_class_rows: 0 }])).toContain("gives away its rows' labels");
});

const vertical = {
  bank: { id: ["a", "b"], y: [0, 1] },
  telco: { id: ["a", "b"], x: [1, 2] },
  bureau: { id: ["a", "b"], z: [1, 2] },
};
const north = { x: [1, 2], home: ["own", "rent"], y: [0, 1] };

test.each([
  ["vertical", vertical, [ALIGN, { op: "woe" }]],
  ["horizontal", { north, south: north }, [{ op: "bin", apply: false }, { op: "woe" }]],
])("in a %s job each declaration is used, and without it the step throws", async (partition, data, steps) => {
  const { plan, outcomes } = await federate(partition, data, steps);
  for (const [index, step] of plan.steps.entries()) {
    for (const { id, from, to } of step.disclosures) {
      for (const party of from) {
        const learners =
          outcomes[party].records[index + 1].revealed.find((entry) => entry.id === id)?.to ?? [];
        expect(learners).toEqual(to.filter((learner) => learner !== party));
      }
      const alter = (copy) => (
        (copy.steps[index].disclosures = step.disclosures.filter((other) => other.id !== id)),
        copy
      );
      await expect(federate(partition, data, steps, { alter })).rejects.toMatchObject({
        code: "undeclared",
        step: step.name,
      });
    }
  }
});

test("a value declared for one party cannot be opened to another", async () => {
  const run = (context) =>
    context.parties.me === "telco"
      ? context.channel.reveal("bin-layout", "bureau", message("leak", z.int()), 1)
      : context.channel.barrier("never");
  const alter = (plan) => ((plan.steps[0].op = { ...plan.steps[0].op, run }), plan);
  await expect(federate("vertical", vertical, [{ op: "woe" }], { alter })).rejects.toThrow(
    'opening "bin-layout" to bureau was not declared',
  );
});
