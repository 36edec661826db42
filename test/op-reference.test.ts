// docs/ops.md is made here, from the ops' own schemas and declarations. `npm run docs` writes it anew.
import { join } from "node:path";
import { jsonSchemaOf } from "@fedprep/protocols";
import { STEP_KEYS } from "@fedprep/core";
import { expect, test } from "vitest";
import { OPS } from "../protocols/ops/registry.ts";
import { ROOT } from "./support/files.ts";
import { PARTIES, plannedStep } from "./support/op-examples.ts";

const INTRODUCTION = `# Ops

The options of each op, and what it discloses. Every step also takes [\`name\`, \`columns\` and \`apply\`](jobs.md#steps).
Each op's own page has its definitions and results. \`npm run docs\` makes this one from the schemas.

The disclosures are those of a vertical job of a bank, which has the label, and a telco; and of a horizontal job of three
parties. Other options, and \`dp\`, can change them: \`fedprep explain\` gives those of any job.`;

const CAVEAT = "; where only one other party has values in a column, these are its own figures";
const SUMS = "from sums over all parties, ";

const code = (value) =>
  `\`${typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "").replaceAll(",", ", ")}\``;
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");

function valuesOf(schema) {
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return [...new Set(choices.map(valuesOf))].join(", or ");
  if (schema.enum) return schema.enum.map(code).join(", ");
  if (schema.type === "array")
    return Array.isArray(schema.items)
      ? "a pair"
      : `a list${schema.items.enum ? ` of ${valuesOf(schema.items)}` : ""}`;
  if (schema.type !== "integer" && schema.type !== "number")
    return { object: "a map", string: "text", boolean: "`true`, `false`" }[schema.type];
  const bounds = Object.entries({
    minimum: "from",
    exclusiveMinimum: "over",
    maximum: "up to",
    exclusiveMaximum: "under",
  }).flatMap(([key, words]) => (Math.abs(schema[key]) < 1e9 ? `${words} ${schema[key]}` : []));
  return [schema.type === "integer" ? "a whole number" : "a number", ...bounds].join(" ");
}

function optionTable(op, { properties, required = [] }) {
  const rows = Object.entries(properties)
    .filter(([name]) => !STEP_KEYS.includes(name))
    .map(([name, schema]) => {
      expect(schema.description, `${op}: ${name}`).toBeTruthy();
      const usual = required.includes(name) ? "required" : "default" in schema ? code(schema.default) : "";
      return [code(name), valuesOf(schema), usual, schema.description];
    });
  return rows.length === 0 ? "It has no options." : table(["option", "values", "default", "meaning"], rows);
}

function disclosureTable(op) {
  const found = new Map();
  const usual = OPS[op].options.safeParse({}).data?.method;
  const methods = new Set(OPS[op].examples.map(({ method = usual }) => method));
  for (const partition of OPS[op].partitions.filter((each) => each in PARTIES))
    for (const method of methods) {
      const example = OPS[op].examples.find((each) => (each.method ?? usual) === method);
      // With the default sizes.
      const plain = Object.fromEntries(
        Object.entries(example).filter(([key]) => !/bins|min_count/.test(key)),
      );
      const { disclosures } = plannedStep(op, plain, partition);
      for (const { id, to, what } of disclosures) {
        const cells = [
          partition,
          code(id),
          to.length === 1 ? to[0] : "all",
          what.replace(CAVEAT, "").replace(SUMS, "Σ "),
        ];
        found.set(JSON.stringify(cells), [...(found.get(JSON.stringify(cells)) ?? []), method]);
      }
    }
  const rows = [...found].map(([key, some]) => {
    const [partition, ...rest] = JSON.parse(key);
    return [some.length === methods.size ? partition : `${partition}: ${some.map(code).join(", ")}`, ...rest];
  });
  return rows.length === 0
    ? "Nothing leaves any party."
    : table(["job", "disclosure", "learner", "learns"], rows);
}

test("the op reference is what the schemas and the declarations give", async () => {
  const sections = jsonSchemaOf("job").properties.steps.items.allOf.map((branch) => {
    const op = branch.if.properties.op.const;
    const page = `../protocols/ops/${op}/README.md`;
    return [
      `## ${op}`,
      `[Its page](${page}). For jobs that are ${OPS[op].partitions.join(", ").replace(/, (?=\w+$)/, " or ")}.`,
      optionTable(op, branch.then),
      disclosureTable(op),
    ];
  });
  const sums = `Σ marks a secure sum over all parties${CAVEAT}. With two parties that is always so.`;
  await expect(`${[`${INTRODUCTION}\n${sums}`, ...sections.flat()].join("\n\n")}\n`).toMatchFileSnapshot(
    join(ROOT, "docs/ops.md"),
  );
});
