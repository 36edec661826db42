/** The Box-Cox and Yeo-Johnson methods of `scale`. */
import { FUNCTIONS, FedprepError, type NumericColumn, entryFor, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { runChecked } from "../../engine/working-table.ts";
import { derive } from "../../primitives/features/new-columns.ts";
import { finiteValues } from "../../primitives/moments/moments.ts";
import { MOST_LAMBDA, fitLambdas } from "./lambda.ts";
import { type LogSpread, type PowerMethod, ownLogSpread } from "./log-spread.ts";
import { losesValues, relativeForm, suitsTextbookForm } from "./power-form.ts";
import { type Scaled, affineRule, snapRule } from "./variable.ts";

const inTextbookForm = (method: PowerMethod, column: NumericColumn, lambda: number): Scaled => ({
  variable: { name: column.name, lambda },
  rules: [derive(column.name, [column], method, { lambda })],
});

function lossError(method: PowerMethod, { name }: NumericColumn, hint: string): FedprepError {
  const fault = `under this λ, ${method} would overflow or make distinct values of column ${quoted(name)} equal`;
  return new FedprepError("over-limit", fault, { hint });
}

/** Uses the shifted and rescaled form of the transform, and warns about that. `column` must hold only finite values. */
function inRelativeForm(
  context: Context,
  method: PowerMethod,
  column: NumericColumn,
  lambda: number,
  spread: LogSpread,
): Scaled {
  const { name, values } = column;
  const { settings, scale } = relativeForm(method, lambda, spread);
  if (losesValues(method, settings, values, spread.deviation))
    throw lossError(method, column, "Cap its extreme values with clip, or use method: arcsinh.");
  context.node.warn(
    `the textbook ${method} would lose the differences in column ${quoted(name)} or grow too large, so its result is shifted and rescaled`,
  );
  return {
    variable: { name, lambda, reference: settings.reference },
    rules: [derive(name, [column], `relative-${method}`, settings), affineRule(column, 0, scale)],
  };
}

async function withFittedLambdas(
  context: Context,
  method: PowerMethod,
  columns: NumericColumn[],
): Promise<Scaled[]> {
  const present = await mapPausing(context, columns, (column) => ({
    ...column,
    values: finiteValues(column),
  }));
  const fits = await fitLambdas(context, method, present);
  return mapPausing(context, present, (column, at): Scaled => {
    const { name } = column;
    const fit = fits[at];
    const textbook = inTextbookForm(method, column, fit?.lambda ?? 1);
    if (fit === undefined) return { ...textbook, variable: { name, lambda: null, reason: "empty" } };
    const { lambda, spread, constant } = fit;
    if (constant)
      return { ...textbook, rules: [snapRule(column, constant.mean, constant.rounding), ...textbook.rules] };
    if (Math.abs(lambda) === MOST_LAMBDA)
      context.node.warn(`the best λ for column ${quoted(name)} is past ±${MOST_LAMBDA}, and is held there`);
    return suitsTextbookForm(method, lambda, spread)
      ? textbook
      : inRelativeForm(context, method, column, lambda, spread);
  });
}

/** Whether the textbook form is so flat at all these values that it does not notice a change of one part in a million. */
function isFlatAtEveryValue(method: PowerMethod, lambda: number, values: Float64Array): boolean {
  const curve = FUNCTIONS[method].make({ lambda });
  return values.every((x) => x !== 0 && curve(x) === curve(x * (1 + 1e-6)));
}

/** With a given λ the step opens nothing, so parties that share a column cannot agree on a reference value. */
function withGivenLambda(
  context: Context,
  method: PowerMethod,
  column: NumericColumn,
  lambda: number,
): Scaled {
  const textbook = inTextbookForm(method, column, lambda);
  const values = column.values.filter(Number.isFinite);
  if (values.length === 0) return textbook;
  const spread = ownLogSpread(method, values);
  const loses = losesValues(method, { lambda }, values, spread.deviation);
  if (!isPooled(context.job))
    return loses ? inRelativeForm(context, method, { ...column, values }, lambda, spread) : textbook;
  if (loses)
    throw lossError(
      method,
      column,
      "Leave out lambda. A fitted one comes with a form that keeps them distinct.",
    );
  if (isFlatAtEveryValue(method, lambda, values))
    context.node.warn(
      `under this λ, ${method} may make this party's values of column ${quoted(column.name)} equal to other parties' different ones; to prevent that, leave out lambda`,
    );
  return textbook;
}

function givenLambda(given: number | Record<string, number>, name: string): number {
  const found = typeof given === "number" ? given : entryFor(given, name);
  if (found !== undefined) return found;
  throw new FedprepError("bad-column", `lambda has no number for ${quoted(name)}`, {
    hint: "Add one, or take it out of the step's columns.",
  });
}

export async function scaleByPower(
  context: Context,
  method: PowerMethod,
  columns: NumericColumn[],
  given: number | Record<string, number> | undefined,
): Promise<Scaled[]> {
  // This refuses a value outside the domain, before any logarithm is taken of it.
  if (method === "box-cox")
    await mapPausing(context, columns, (column) => {
      runChecked(derive(column.name, [column], method, { lambda: 1 }), [column], context.data.table);
    });
  if (given === undefined) return withFittedLambdas(context, method, columns);
  return mapPausing(context, columns, (column) =>
    withGivenLambda(context, method, column, givenLambda(given, column.name)),
  );
}
