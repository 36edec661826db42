/** JSON Schemas for editors, from the schemas that fedprep itself checks with. */
import { jobSchema, pipelineSchema, stepSchema } from "@fedprep/core";
import { z } from "zod";
import { OPS } from "../ops/registry.ts";
import type { Op } from "./op.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

const described = (schema: z.ZodType): JsonSchema =>
  z.toJSONSchema(schema, { target: "draft-7", io: "input" });

function stepsSchema(): JsonSchema {
  const { properties: common, ...step } = described(stepSchema);
  return {
    type: "object",
    required: step.required,
    properties: { ...common, op: { enum: Object.keys(OPS) } },
    allOf: Object.entries<Op>(OPS).map(([name, { options }]) => {
      const { properties, required } = described(options);
      return {
        if: { properties: { op: { const: name } }, required: ["op"] },
        then: { properties: { ...common, ...properties }, required, additionalProperties: false },
      };
    }),
  };
}

export function jsonSchemaOf(kind: "job" | "pipeline"): JsonSchema {
  if (kind === "pipeline") return { title: "fedprep pipeline", ...described(pipelineSchema) };
  const { properties, ...job } = described(jobSchema);
  const steps = { ...(properties!.steps as JsonSchema), items: stepsSchema() };
  // A party with no settings may be left blank.
  Object.assign((properties!.parties as JsonSchema).additionalProperties!, { type: ["object", "null"] });
  return { title: "fedprep job", ...job, properties: { $schema: { type: "string" }, ...properties, steps } };
}
