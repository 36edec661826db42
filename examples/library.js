// Runs the demo's vertical job from a program. Run `npx fedprep demo` first, in the same folder.
import { apply, readPipeline, simulate } from "fedprep";

const { parties } = await simulate(
  {
    version: 1,
    partition: "vertical",
    parties: { bank: { id: "customer", label: "status", positive: "bad" }, telco: { id: "customer" } },
    steps: [{ op: "align" }, { op: "woe", bins: 5 }],
  },
  {
    data: { bank: "fedprep-demo/data/synthetic-bank.csv", telco: "fedprep-demo/data/synthetic-telco.csv" },
    out: "fedprep-demo/library",
  },
);

for (const step of parties.bank.steps) {
  if (step.op === "woe") console.log("strongest column:", step.result.ranking[0].name);
}

const pipeline = await readPipeline(`${parties.telco.folder}/pipeline.json`);
const applicant = {
  customer: "SYN-900001",
  late_bills: 2,
  tenure_months: 14,
  data_gb: null,
  plan: "prepaid",
};
console.log(apply(pipeline, [applicant]).records[0]);
