/** Rescales numeric features, linearly or by a function such as the logarithm. README.md has who learns what. */
import { type Disclosure, FedprepError, type Job, type NumericColumn, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { derive } from "../../primitives/features/new-columns.ts";
import { extremesDisclosure } from "../../primitives/quantiles/extremes.ts";
import { orderDisclosure } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { examples } from "./examples.ts";
import { LINEAR_METHODS, type LinearMethod, scaleLinearly } from "./linear.ts";
import type { PowerMethod } from "./log-spread.ts";
import { type Options, POWERS, options } from "./options.ts";
import { scaleByPower } from "./power.ts";
import type { ScaleVariable, Scaled } from "./variable.ts";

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

function disclosures(job: Job, { method, lambda: given }: Options): Disclosure[] {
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
}

export const scale: Op<typeof options, ScaleResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples,

  plan(job, chosen) {
    const implied = typeof chosen.lambda === "object" ? Object.keys(chosen.lambda) : undefined;
    return {
      reads: { features: { types: ["numeric"], implied } },
      writes: { columns: isLinear(chosen.method) ? "replaced" : "reshaped" },
      privacy: { disclosures: disclosures(job, chosen) },
    };
  },

  async run(context, chosen) {
    const columns = context.data.columns.filter((column) => column.type === "numeric");
    const scaled = await scaleColumns(context, columns, chosen);
    return {
      result: { variables: scaled.map(({ variable }) => variable) },
      rules: scaled.flatMap(({ rules }) => rules),
    };
  },
};
