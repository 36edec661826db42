import { FedprepError } from "../errors.ts";
import type { Pipeline } from "../rules/pipeline.ts";
import { flowOf } from "../rules/flow.ts";
import { listed, quoted } from "../text.ts";

export interface Exported {
  text: string;
  warnings: string[];
}

export function cannotExport(columns: readonly string[], target: string, reason: string): FedprepError {
  return new FedprepError(
    "bad-pipeline",
    `${target} cannot express the rule for ${listed(columns.map(quoted))}: ${reason}`,
    {
      hint: "Use fedprep apply, or fit again without that column.",
    },
  );
}

/**
 * Returns a warning for each model or scorecard that an export leaves out. Throws if there is no rule to
 * export.
 */
export function modelWarnings({ steps }: Pipeline): string[] {
  if (flowOf(steps).outputs.length === 0)
    throw new FedprepError("bad-pipeline", "the pipeline changes no column, so there is nothing to export", {
      hint: 'Its steps fit no rule, drop every column that they fit, or say "apply": false. You may set that to true in a copy.',
    });
  return steps
    .filter(({ model, scorecard }) => model ?? scorecard)
    .map(
      ({ name, model }) =>
        `the ${model ? "model" : "scorecard"} of step ${quoted(name)} is left out: only rules for columns are exported`,
    );
}
