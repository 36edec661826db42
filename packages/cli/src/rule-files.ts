import { dirname, join } from "node:path";
import {
  type Exported,
  type Pipeline,
  type SqlSource,
  fromSecretFlow,
  plainName,
  toSecretFlow,
  toSql,
} from "@fedprep/core";
import { readJson, readPipeline } from "./user-files.ts";

export { jsonSchemaOf } from "@fedprep/protocols";

export async function exportSql(path: string, source: SqlSource): Promise<Exported> {
  return toSql(await readPipeline(path), source);
}

export async function exportSecretFlow(path: string): Promise<Exported> {
  const pipeline = await readPipeline(path);
  // The result of a step that made lookups may hold their counts and IVs.
  const steps = pipeline.steps.filter(
    ({ name, rules }) => rules.some(({ kind }) => kind === "lookup") && plainName.safeParse(name).success,
  );
  const results = steps.map(({ name }) =>
    readJson(join(dirname(path), `${name}.json`), "").catch(() => undefined),
  );
  return toSecretFlow(pipeline, await Promise.all(results));
}

/** Python's json.dump writes NaN, which is not JSON, for a rate over no rows. Quoted text is left alone. */
const withoutNaN = (text: string): string =>
  text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|\bNaN\b/g, (found) => (found === "NaN" ? "null" : found));

export async function importSecretFlow(path: string, warn: (warning: string) => void): Promise<Pipeline> {
  return fromSecretFlow(
    await readJson(path, "Write one party's rules with json.dump.", withoutNaN),
    path,
    warn,
  );
}
