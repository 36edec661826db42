/** JSON Schemas for editors, from the schemas that fedprep itself checks with. */
import { jobSchema, pipelineSchema, stepSchema } from "@fedprep/core";
import { z } from "zod";
import type { Catalogue } from "./catalogue.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Describes what a user may write, before any defaults are filled in. */
export const toJsonSchema = (schema: z.ZodType): JsonSchema =>
  z.toJSONSchema(schema, { target: "draft-7", io: "input" });

function stepsSchema({ ops }: Catalogue): JsonSchema {
  const { properties: common, ...step } = toJsonSchema(stepSchema);
  return {
    type: "object",
    required: step.required,
    properties: { ...common, op: { enum: Object.keys(ops) } },
    allOf: Object.entries(ops).map(([name, { options }]) => {
      const { properties, required } = toJsonSchema(options);
      return {
        if: { properties: { op: { const: name } }, required: ["op"] },
        then: { properties: { ...common, ...properties }, required, additionalProperties: false },
      };
    }),
  };
}

export function jsonSchemaWith(catalogue: Catalogue, kind: "job" | "pipeline"): JsonSchema {
  if (kind === "pipeline") return { title: "fedprep pipeline", ...toJsonSchema(pipelineSchema) };
  const { properties, ...job } = toJsonSchema(jobSchema);
  const steps = { ...(properties!.steps as JsonSchema), items: stepsSchema(catalogue) };
  // A party with no settings may be left blank.
  Object.assign((properties!.parties as JsonSchema).additionalProperties!, { type: ["object", "null"] });
  return { title: "fedprep job", ...job, properties: { $schema: { type: "string" }, ...properties, steps } };
}
