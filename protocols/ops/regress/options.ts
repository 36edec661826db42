import { type Job, STEP_KEYS, isRange, partyNames, strictObject } from "@fedprep/core";
import { z } from "zod";
import { boundsFor } from "../../engine/job-bounds.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { dpOption } from "../../primitives/dp/option.ts";

export const SIGMOIDS = ["real", "t1", "t3", "t5", "seg3", "df", "sr", "mix"] as const;

export const MOST_EPOCHS = 200;

const compression = z.discriminatedUnion("method", [
  strictObject({
    method: z.enum(["topk", "random", "ternary"]),
    share: z.number().gt(0).max(1).default(0.25),
  }),
  strictObject({ method: z.literal("threshold"), threshold: z.number().gt(0).default(0.05) }),
]);

export const options = strictObject(
  {
    family: z.enum(["logistic", "linear"]).default("logistic").describe("The kind of model."),
    protocol: z
      .enum(["aggregate", "he", "ss", "hess"])
      .optional()
      .describe("By default `aggregate` in a horizontal job, and `he` in others."),
    l2: z
      .number()
      .min(0)
      .max(1e12)
      .default(0)
      .describe(
        "Adds l2/2 times the sum of the squared weights to the summed loss. The intercept is not penalised.",
      ),
    epochs: z
      .int()
      .min(1)
      .max(500)
      .optional()
      .describe("At most this many passes over the rows; by default 200, or 40 for `sgd`, or 20 with `dp`."),
    solver: z.enum(["newton", "sgd"]).optional().describe("Horizontal; `newton` by default."),
    batch_size: z
      .int()
      .min(1)
      .optional()
      .describe(
        "For `sgd`: the least rows in a batch, over all parties. The rows are divided into equal batches once, so the last batch is not smaller. By default a 25th of the rows, and at least 256 and 40 per column.",
      ),
    learning_rate: z
      .number()
      .gt(0)
      .max(1e6)
      .optional()
      .describe(
        "For `sgd`: the rate of the first step, on columns of variance 1; it then falls to 0. The default suits any data, and too high a rate gives the error `diverged`.",
      ),
    compression: compression
      .optional()
      .describe(
        "For `sgd`: `{method: topk, random or ternary, share: 0.25}`, or `{method: threshold, threshold: 0.05}`.",
      ),
    sigmoid: z
      .enum(SIGMOIDS)
      .optional()
      .describe("For a logistic model under `ss` or `hess`: how the sigmoid is approximated."),
    agg_epochs: z
      .int()
      .min(1)
      .max(100)
      .optional()
      .describe("Mixed: the epochs between averagings of the groups' weights."),
    check_collinearity: z
      .boolean()
      .optional()
      .describe(
        "`false` skips the check across parties, which takes at most 400 columns. Nearly collinear columns can then stop the fit early, unnoticed.",
      ),
    dp: dpOption,
  },
  STEP_KEYS,
);

export type Options = z.output<typeof options>;
export type Protocol = NonNullable<Options["protocol"]>;
export type Compression = z.output<typeof compression>;

export const protocolOf = (job: Job, { protocol }: Options): Protocol =>
  protocol ?? (job.partition === "horizontal" ? "aggregate" : "he");

/** Refuses options that do not suit the job, or that would have no effect. */
export function checkOptions(job: Job, chosen: Options): void {
  const protocol = protocolOf(job, chosen);
  const allowed = { horizontal: ["aggregate"], vertical: ["he", "ss", "hess"], mixed: ["he"] }[job.partition];
  if (!allowed.includes(protocol))
    refuseStep(`cannot use protocol: ${protocol} in a ${job.partition} job`, `Use ${allowed.join(" or ")}.`);
  const parties = partyNames(job).length;
  const usesShares = protocol === "ss" || protocol === "hess";
  if ((usesShares && parties < 2) || (protocol === "hess" && parties > 2))
    refuseStep(
      `needs two${protocol === "ss" ? " or more" : ""} parties for protocol: ${protocol}`,
      "Use another protocol.",
    );

  if (chosen.dp && chosen.solver === "newton")
    refuseStep("cannot honour dp with solver: newton", "Leave solver out.");
  const labelBounds = Object.values(job.parties).map(({ label = "" }) => boundsFor(job, label));
  if (
    chosen.dp &&
    chosen.family === "linear" &&
    !labelBounds.every((each) => each && isRange(each) && each.join() === labelBounds[0]!.join())
  )
    refuseStep("needs one range for every party's label", "Add it under bounds.");

  const usesSgd = chosen.solver === "sgd" || chosen.dp !== undefined;
  const onlyForSgd =
    "It is for solver: sgd in a horizontal job. Every other fit takes all rows as one batch, and finds its own steps.";
  const rules: [keyof Options, applies: boolean, hint: string][] = [
    ["solver", protocol === "aggregate", "It is for a horizontal job."],
    ["batch_size", usesSgd, onlyForSgd],
    ["learning_rate", usesSgd, onlyForSgd],
    ["compression", usesSgd && !chosen.dp, "It is for solver: sgd, without dp."],
    [
      "sigmoid",
      usesShares && chosen.family === "logistic",
      "It is for a logistic model under protocol: ss or hess.",
    ],
    ["agg_epochs", job.partition === "mixed", "It is for a mixed job."],
    ["check_collinearity", protocol !== "aggregate", "A horizontal job always checks."],
  ];
  const ineffective = rules.find(([option, applies]) => chosen[option] !== undefined && !applies);
  if (ineffective) refuseStep(`has the option ${ineffective[0]}, which would have no effect`, ineffective[2]);
}
