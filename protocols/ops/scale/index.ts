/** Linear scalings and curves. README.md has who learns what. */
import {
  FedprepError,
  type NumericColumn,
  STEP_KEYS,
  columnName,
  mapOf,
  quoted,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Context, Op } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { extremesDisclosure } from "../../primitives/binning/splitting.ts";
import { derive, onlyFor } from "../../primitives/features/new-columns.ts";
import { orderDisclosure } from "../../primitives/moments/moments.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { LINEAR_METHODS, type LinearMethod, scaleLinearly } from "./linear.ts";
import type { PowerMethod } from "./log-spread.ts";
import { scaleByPower } from "./power.ts";
import type { ScaleVariable, Scaled } from "./variable.ts";

const POWERS = ["box-cox", "yeo-johnson"] as const;
const lambda = z.number().min(-100).max(100);

const options = strictObject(
  {
    method: z
      .enum([...LINEAR_METHODS, "log", "power", "arcsinh", "arcsin-sqrt", ...POWERS])
      .default("standard")
      .describe("See the op's page."),
    base: z.literal(["e", 2, 10]).optional().describe("For `log`; `e` by default."),
    power: z.number().min(-100).max(100).optional().describe("For `power`; 0.5 by default."),
    lambda: z
      .union([lambda, mapOf(columnName, lambda)], "expected a number, or one for each column")
      .optional()
      .describe(
        "For `box-cox` and `yeo-johnson`: one λ, or one by column, which then are the step's columns. By default it is fitted.",
      ),
  },
  STEP_KEYS,
).superRefine(onlyFor({ base: ["log"], power: ["power"], lambda: POWERS }));

type Options = z.output<typeof options>;

export interface ScaleResult {
  variables: ScaleVariable[];
}

const isLinear = (method: string): method is LinearMethod => LINEAR_METHODS.some((each) => each === method);
const isPower = (method: string): method is PowerMethod => POWERS.some((each) => each === method);

function checkPowerFits({ name, values }: NumericColumn, power: number): void {
  // A negative power of 0 is infinite too, but the rule refuses that as outside its domain.
  if (!values.some((x) => x !== 0 && Number.isFinite(x) && Math.abs(x ** power) === Infinity)) return;
  throw new FedprepError("over-limit", `column ${quoted(name)} overflows under that power`, {
    hint: "Cap it with clip, or use a power nearer to 0.",
  });
}

async function scaleColumns(context: Context, columns: NumericColumn[], chosen: Options): Promise<Scaled[]> {
  const { method, base = "e", power = 0.5 } = chosen;
  if (isLinear(method)) return scaleLinearly(context, method, columns);
  if (isPower(method)) return scaleByPower(context, method, columns, chosen.lambda);
  if (method === "power") await mapPausing(context, columns, (column) => checkPowerFits(column, power));
  const settings = method === "log" ? { base } : method === "power" ? { power } : {};
  return columns.map((column) => ({
    variable: { name: column.name },
    rules: [derive(column.name, [column], method, settings)],
  }));
}

export const scale: Op<typeof options, ScaleResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  inMixed: "horizontal",
  columnTypes: ["numeric"],
  fitsRules: true,
  options,
  reshapes: ({ method }) => !isLinear(method),
  columnsFrom: (chosen) => (typeof chosen.lambda === "object" ? Object.keys(chosen.lambda) : undefined),

  disclosures(job, { method, lambda: given }) {
    if (job.partition === "vertical") return [];
    if (method === "standard")
      return [pooledDisclosure(job, "moments", "each column's number of values, mean and variance")];
    if (isLinear(method))
      return [method === "minmax" ? extremesDisclosure(job) : orderDisclosure(job, "quartiles")];
    if (!isPower(method) || given !== undefined) return [];
    return [
      pooledDisclosure(job, "moments", "each column's number of values, and the mean of their logarithms"),
      pooledDisclosure(
        job,
        "power-sums",
        "each column's mean and variance under 90 values of λ, which outline its distribution, place its extremes closely, and in a small table give its values",
      ),
    ];
  },

  async run(context, chosen) {
    const columns = context.columns.filter((column) => column.type === "numeric");
    const scaled = await scaleColumns(context, columns, chosen);
    return {
      result: { variables: scaled.map(({ variable }) => variable) },
      rules: scaled.flatMap(({ rules }) => rules),
    };
  },
};
