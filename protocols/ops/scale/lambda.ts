/** Fits the λ of a Box-Cox or Yeo-Johnson transform by maximum likelihood, in a grid search over secure sums. */
import { FedprepError, type NumericColumn, powerCurve, preciseSum, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type MeanAndDeviation, judgeSpread, pooledMeans } from "../../primitives/moments/moments.ts";
import { ROUNDING } from "../../primitives/sums/summable.ts";
import { type LogSpread, type PowerMethod, logOf, logOffsets, valueOfLog } from "./log-spread.ts";

export const MOST_LAMBDA = 8;
/** Each round tries these steps from the best λ so far, and the next takes steps a quarter as long. */
const STEPS = [0, -1, 1, -2, 2, -3, 3, -4, 4];
const ROUNDS = 10;
/** Transformed values are capped at this size, whose square still fits a secure sum. */
const LARGEST = 1e30;
/** If the variances under all λ of the first round agree to this share, only rounding could choose among them. */
const FLAT = 1e-11;
/** The logarithms of any two doubles are closer than this. */
const WIDEST_OFFSET = 1_500;
/** This many halvings narrow `WIDEST_OFFSET` down to the least offset whose square a secure sum can hold. */
const HALVINGS = 160;

/** One λ, with the pooled sums of the normalised values and of their squares. */
interface Trial {
  lambda: number;
  sum: number;
  squares: number;
}

export interface PowerFit {
  /** It is 1 for a column on which λ has no effect, such as a constant one. */
  lambda: number;
  spread: LogSpread;
  /** It is set only for a constant column whose values differ by rounding. */
  constant?: Required<MeanAndDeviation>;
}

/**
 * Gives the transform minus its value at `centre`, divided by its slope there. The function takes a logarithm minus
 * `centre`. If `centre` is the mean of the logarithms, the likeliest λ is the one whose results vary least.
 */
function normalised(method: PowerMethod, lambda: number, centre: number): (offset: number) => number {
  if (method === "yeo-johnson" && centre < 0) {
    const mirrored = normalised(method, 2 - lambda, -centre);
    return (offset) => mirrored(-offset);
  }
  return (offset) => {
    const value =
      method === "yeo-johnson" && centre + offset < 0
        ? powerCurve(-centre, lambda) - Math.exp(-lambda * centre) * powerCurve(-centre - offset, 2 - lambda)
        : powerCurve(offset, lambda);
    return Math.abs(value) < LARGEST ? value : value > 0 ? LARGEST : -LARGEST;
  };
}

/** The sums of a trial in which a value was capped say nothing about the likelihood. */
const isCapped = ({ squares }: Trial): boolean => squares >= LARGEST * LARGEST;

const centredSquares = (trial: Trial, count: number): number =>
  isCapped(trial) ? Infinity : trial.squares - trial.sum ** 2 / count;

/** Gives the round's λ with the least variance. If huge values of both signs cap every trial, the best λ is near 1. */
function bestLambda(round: readonly Trial[], count: number): number {
  const squares = round.map((trial) => centredSquares(trial, count));
  return round.every(isCapped) ? 1 : round[squares.indexOf(Math.min(...squares))].lambda;
}

/** Bounds how far the logarithms reach from the centre in one direction, given that no square exceeds the sum of all squares. */
function farthestOffset(
  method: PowerMethod,
  trials: readonly Trial[],
  centre: number,
  direction: 1 | -1,
): number {
  const limits = trials
    .filter((trial) => !isCapped(trial))
    .map(({ lambda, squares }) => ({ curve: normalised(method, lambda, centre), squares }));
  let [near, far] = [0, direction * WIDEST_OFFSET];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (near + far) / 2;
    if (limits.every(({ curve, squares }) => curve(middle) ** 2 <= squares)) near = middle;
    else far = middle;
  }
  return far;
}

/** Reads a column's fit from its trials, which are listed round by round. */
function fitFrom(
  method: PowerMethod,
  name: string,
  rounds: readonly Trial[][],
  { count, mean: centre }: { count: number; mean: number },
): PowerFit {
  if (rounds.at(-1)!.every(isCapped))
    throw new FedprepError("over-limit", `column ${quoted(name)} is too large to fit λ`, {
      hint: "Scale it linearly first, or give lambda.",
    });
  // Under this λ the values on the centre's side of 0 become their logarithms.
  const ofLogs = rounds[0].find(({ lambda }) => lambda === (method === "yeo-johnson" && centre < 0 ? 2 : 0))!;
  const squares = centredSquares(ofLogs, count);
  const deviation = squares > ROUNDING * ofLogs.squares ? Math.sqrt(squares / count) : 0;
  const reach = (direction: 1 | -1): number =>
    centre + farthestOffset(method, rounds.flat(), centre, direction);
  const spread: LogSpread = { centre, deviation, ends: [reach(-1), reach(1)] };

  // In a narrow column a small step in the logarithm is a step `slope` times as long in the value.
  const reference = valueOfLog(method, centre);
  const slope = method === "box-cox" ? reference : 1 + Math.abs(reference);
  const meanOffset = (ofLogs.sum / count) * (method === "yeo-johnson" && centre < 0 ? -1 : 1);
  const { mean, std, rounding } = judgeSpread(count, reference + meanOffset * slope, deviation * slope);
  if (rounding !== undefined) return { lambda: 1, spread, constant: { mean, std, rounding } };

  const first = rounds[0].map((trial) => centredSquares(trial, count));
  const isFlat = deviation === 0 || Math.max(...first) - Math.min(...first) < FLAT * Math.min(...first);
  return { lambda: isFlat ? 1 : bestLambda(rounds.at(-1)!, count), spread };
}

/** `columns` must hold only finite values. A column that is empty at all parties gets `undefined`. */
export async function fitLambdas(
  context: Context,
  method: PowerMethod,
  columns: readonly NumericColumn[],
): Promise<(PowerFit | undefined)[]> {
  const centres = await pooledMeans(
    context,
    await mapPausing(context, columns, ({ values }) => values.map((x) => logOf(method, x))),
  );
  const offsets = await mapPausing(context, columns, ({ values }, column) =>
    logOffsets(method, values, centres[column].mean),
  );
  const { devices } = ownPart(context, "horizontal");
  const rounds = columns.map((): Trial[][] => []);
  for (let round = 0; round < ROUNDS; round++) {
    const length = MOST_LAMBDA / 4 ** (round + 1);
    const tried = rounds.flatMap((earlier, column) => {
      const { count } = centres[column];
      const from = round === 0 || count === 0 ? 0 : bestLambda(earlier[round - 1], count);
      return STEPS.map((step) => ({
        column,
        lambda: Math.max(-MOST_LAMBDA, Math.min(MOST_LAMBDA, from + step * length)),
      }));
    });
    const own = await mapPausing(context, tried, ({ column, lambda }) => {
      const values = offsets[column].map(normalised(method, lambda, centres[column].mean));
      return [preciseSum(values, (value) => value), preciseSum(values, (value) => value * value)];
    });
    const sums = await devices.sumReals("power-sums", own.flat());
    const trials = tried.map(({ lambda }, at) => ({ lambda, sum: sums[2 * at], squares: sums[2 * at + 1] }));
    for (const [column, earlier] of rounds.entries())
      earlier.push(trials.slice(column * STEPS.length, (column + 1) * STEPS.length));
    context.node.progress("fitting λ", (round + 1) / ROUNDS);
  }
  return mapPausing(context, columns, ({ name }, column) =>
    centres[column].count === 0 ? undefined : fitFrom(method, name, rounds[column], centres[column]),
  );
}
