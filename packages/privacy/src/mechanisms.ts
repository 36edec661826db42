/** The mechanisms that the accountants support, and the valid range of each parameter. */
import { FedprepError, strictObject, validate } from "@fedprep/core";
import { z } from "zod";

export type Accountant = "pld" | "rdp" | "gdp";

/** A mechanism that is run `steps` times, by default once. */
export type Mechanism = { steps?: number } & (
  | {
      type: "gaussian";
      /** The noise multiplier: the noise's standard deviation divided by the L2 sensitivity. */
      noise: number;
      sampleRate?: number;
      /** `uniform` means batches of a fixed size, which only the `gdp` accountant supports. */
      sampling?: "poisson" | "uniform";
    }
  | { type: "laplace"; scale: number; sensitivity?: number }
  | { type: "discrete-laplace"; scale: number; sensitivity?: number }
  | { type: "discrete-gaussian"; variance: number; sensitivity?: number }
  | { type: "dp"; epsilon: number; delta?: number }
);

/** A mechanism with its defaults filled in. */
export type Step = Required<Mechanism>;
export type GaussianStep = Extract<Step, { type: "gaussian" }>;

/** Either a delta or an epsilon. The accountant computes the other. */
export type Target = { delta: number; epsilon?: undefined } | { epsilon: number; delta?: undefined };

export const MOST_ORDER = 2 ** 16;

function between(least: number, most: number): z.ZodNumber {
  const shown = (bound: number): string => (bound > 1e6 ? bound.toExponential() : String(bound));
  const error = `expected a number from ${shown(least)} to ${shown(most)}`.replace("e+", "e");
  return z.number({ error }).min(least).max(most);
}

const whole = (range: z.ZodNumber): z.ZodNumber => range.refine(Number.isInteger, "expected a whole number");

// This range is wide enough for any use, and narrow enough that no square or ratio of parameters overflows.
const magnitude = between(1e-50, 1e50);
const delta = z.number({ error: "expected a number of at least 0 and below 1" }).min(0).lt(1);

export const parameter = {
  accountant: z.enum(["pld", "rdp", "gdp"]),
  count: whole(between(0, 2 ** 32 - 1)),
  delta,
  positiveDelta: z.number({ error: "expected a number above 0 and below 1" }).gt(0).lt(1),
  epsilon: between(0, 1e50),
  magnitude,
  orders: z.array(z.number().gt(1).max(MOST_ORDER)).min(1).max(1024),
  rate: between(0, 1),
  sampling: z.enum(["poisson", "uniform"]),
  steps: whole(between(0, 1e15)),
};

const steps = parameter.steps.default(1);
const wholeSensitivity = whole(between(1, 1e50)).default(1);

export const mechanismList: z.ZodType<Step[]> = z
  .array(
    z.discriminatedUnion("type", [
      strictObject({
        type: z.literal("gaussian"),
        noise: magnitude,
        sampleRate: parameter.rate.default(1),
        sampling: parameter.sampling.default("poisson"),
        steps,
      }),
      strictObject({
        type: z.literal("laplace"),
        scale: magnitude,
        sensitivity: magnitude.default(1),
        steps,
      }),
      strictObject({
        type: z.literal("discrete-laplace"),
        scale: magnitude,
        sensitivity: wholeSensitivity,
        steps,
      }),
      strictObject({
        type: z.literal("discrete-gaussian"),
        variance: magnitude,
        sensitivity: wholeSensitivity,
        steps,
      }),
      strictObject({ type: z.literal("dp"), epsilon: parameter.epsilon, delta: delta.default(0), steps }),
    ]),
  )
  .max(256)
  // A mechanism that never runs, or samples no row, costs nothing.
  .transform((list) =>
    list.filter((step) => step.steps > 0 && (step.type !== "gaussian" || step.sampleRate > 0)),
  );

export function checked<Output>(schema: z.ZodType<Output>, input: unknown, subject: string): Output {
  return validate(schema, input, "bad-call", subject);
}

export const targetFields = { epsilon: parameter.epsilon.optional(), delta: delta.optional() };

export function targetOf({ epsilon, delta }: { epsilon?: number; delta?: number }): Target {
  if (epsilon === undefined && delta !== undefined) return { delta };
  if (delta === undefined && epsilon !== undefined) return { epsilon };
  throw new FedprepError("bad-call", "give exactly one of epsilon and delta", {
    hint: "The other is the answer.",
  });
}

export function requirePoisson(list: readonly Step[]): void {
  if (list.some((step) => step.type === "gaussian" && step.sampling === "uniform"))
    throw new FedprepError("bad-call", "only the gdp accountant takes uniform sampling", {
      hint: "For a guarantee, take each row independently, which is Poisson sampling.",
    });
}

/** The greatest privacy loss of one run, leaving aside the delta of a `dp` mechanism. */
export function worstLoss(step: Step): number {
  if (step.type === "dp") return step.epsilon;
  return "scale" in step ? step.sensitivity / step.scale : Infinity;
}

export function sumOver<Item extends { steps: number }>(
  list: readonly Item[],
  each: (item: Item) => number,
): number {
  return list.reduce((sum, item) => sum + item.steps * each(item), 0);
}
