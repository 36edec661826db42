import { ROUTES, type Route, errorBody } from "@fedprep/api";
import { z } from "zod";

const schemaOf = (schema: z.ZodType): object => ({
  ...z.toJSONSchema(schema, { io: "input" }),
  $schema: undefined,
});
const json = (schema: object): object => ({ content: { "application/json": { schema } } });

function operation(operationId: string, { method, summary, access, input, output }: Route): object {
  const { id, ...fields } = input.shape as Record<string, z.ZodType>;
  const inQuery = method === "GET" ? Object.entries(fields) : [];
  return {
    operationId,
    summary,
    ...(access !== "open" && { description: `For the roles ${access.join(", ")}.` }),
    security: access === "open" ? [] : [{ token: [] }],
    parameters: [
      ...(id ? [{ name: "id", in: "path", required: true, schema: schemaOf(id) }] : []),
      ...inQuery.map(([name, schema]) => ({ name, in: "query", schema: schemaOf(schema) })),
    ],
    ...(method === "POST" &&
      Object.keys(fields).length > 0 && {
        requestBody: { required: true, ...json(schemaOf(z.strictObject(fields))) },
      }),
    responses: {
      200: { description: "Done.", ...json(schemaOf(output)) },
      default: { description: "Refused or failed.", ...json({ $ref: "#/components/schemas/Error" }) },
    },
  };
}

/** Builds the OpenAPI document. Responses allow unknown fields, since a later release may add some. */
export function describeApi(url: string): Record<string, unknown> {
  const paths: Record<string, Record<string, object>> = {};
  for (const [name, route] of Object.entries(ROUTES))
    (paths[route.path] ??= {})[route.method.toLowerCase()] = operation(name, route);
  return {
    openapi: "3.1.0",
    info: { title: "fedprep coordinator", version: "1" },
    servers: [{ url }],
    paths,
    components: {
      schemas: { Error: schemaOf(errorBody) },
      securitySchemes: { token: { type: "http", scheme: "bearer", bearerFormat: "JWT" } },
    },
  };
}
