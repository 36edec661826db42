import { type Disclosure, type Job, labelHolders, partsOf, partyNames } from "@fedprep/core";
import { covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { noisyDisclosure } from "../../primitives/dp/option.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import { bulkDisclosure } from "../../primitives/models/design.ts";
import { countDisclosure, scoresDisclosure } from "../../primitives/models/model.ts";
import { rotationDisclosure, spanDisclosure } from "../../primitives/models/span.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { type Options, protocolOf } from "./options.ts";

const NEWTON_SUMS =
  "the loss, its gradient and its Hessian at each step, which tell each column's product with the label; the loss's slope along a step that went too far; " +
  "and at the end how many rows' scores still move, at how many parties rounding has spoilt them, and, if separation is suspected, unevenly weighted means and covariances of the rows that the model is not yet sure of; " +
  "a row with an extreme value, or one that the columns separate, stands out in these sums, which can show its other values and its label";
const EXTREME_COUNTS =
  "have a value or a numeric label more than 100, 10,000 or 1e14 times as far from its column's median as is usual, or a policy that withholds the span of their columns, which is asked only as far as the fit needs to know";

/** Among the parties that have the same columns. */
function ofColumns(job: Job, { family }: Options): Disclosure[] {
  const bulk = bulkDisclosure(job);
  if (labelHolders(job).length === 0) return [covarianceDisclosure(job), bulk];
  if (family === "logistic") return [covarianceDisclosure(job), bulk, classSizeDisclosure(job)];
  return [covarianceDisclosure(job, "columns and the label"), bulk];
}

function horizontal(job: Job, options: Options): Disclosure[] {
  const { solver, compression, dp } = options;
  if (dp)
    return [
      noisyDisclosure(
        job,
        dp,
        "the number of rows, each column's mean and variance, and the clipped gradients of secret samples of the rows",
      ),
    ];
  const voting = compression !== undefined && compression.method !== "random";
  return [
    ...ofColumns(job, options),
    pooledDisclosure(
      job,
      "gradients",
      solver === "sgd" ? `${NEWTON_SUMS}; and each batch's size and gradient in every epoch` : NEWTON_SUMS,
    ),
    ...(voting
      ? [pooledDisclosure(job, "votes", "how many parties would send each entry of each update")]
      : []),
  ];
}

function vertical(job: Job, options: Options): Disclosure[] {
  const [everyone, [holder]] = [partyNames(job), labelHolders(job)];
  const all = { from: everyone, to: everyone };
  const others = everyone.filter((party) => party !== holder);
  const own: Disclosure[] =
    protocolOf(job, options) === "he"
      ? [
          scoresDisclosure(job, holder, ", in every epoch, which over the epochs can span its columns"),
          {
            id: "gradients",
            from: [holder],
            to: others,
            what: "in every epoch, the product of each of the learner's columns with the residuals, which tells its product with the label",
          },
          spanDisclosure(job, holder, options.l2),
          {
            id: "span-weights",
            from: [holder],
            to: others,
            what: "after the span, the fitted weights of the learner's own columns and how the fit ended",
          },
        ]
      : [
          {
            id: "reach",
            ...all,
            what: "how far its most extreme row lies from the mean, and for the label the log-odds of the positive class, each rounded up to a whole number",
          },
          { id: "weights", ...all, what: "the fitted weights of the learner's own columns" },
        ];
  return [
    countDisclosure(job),
    { id: "extremes", ...all, what: `how many of the parties ${EXTREME_COUNTS}` },
    ...(options.check_collinearity !== false
      ? [
          {
            id: "conditioning",
            ...all,
            what: "how nearly the parties' columns are collinear, as a few sums over the eigenvalues of their correlations",
          },
        ]
      : []),
    ...own,
    {
      id: "progress",
      ...all,
      what: "the inner products of each epoch's whole gradient with the earlier ones",
    },
    {
      id: "offsets",
      from: others,
      to: [holder],
      what: "the mean of their parts of the scores, which the intercept takes in",
    },
    ...(options.family === "linear"
      ? [{ id: "label-scale", from: [holder], to: others, what: "the label's standard deviation" }]
      : []),
  ];
}

export function regressDisclosures(job: Job, options: Options): Disclosure[] {
  if (job.partition === "horizontal") return horizontal(job, options);
  if (job.partition === "vertical") return vertical(job, options);
  return [
    ...partsOf(job, "horizontal").flatMap((counterparts) => [
      ...ofColumns(counterparts, options),
      pooledDisclosure(
        counterparts,
        "weights",
        "how each group would move these columns' weights, in every round; and how nearly collinear the groups' columns are",
      ),
      pooledDisclosure(counterparts, "extremes", `how many parties of the groups ${EXTREME_COUNTS}`),
      ...(labelHolders(counterparts).length > 0
        ? [
            pooledDisclosure(
              counterparts,
              "gradients",
              `if a party has extreme values, for its own columns and the combinations of the others' that it got, their unevenly weighted means and covariances with those rows shrunk; ${NEWTON_SUMS}`,
            ),
          ]
        : [rotationDisclosure(counterparts)]),
    ]),
    ...partsOf(job, "vertical").flatMap((group) => vertical(group, options)),
  ];
}
