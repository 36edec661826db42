/** The public interface to the accountants. It validates the options, and returns only finite answers. */
import { FedprepError, strictObject } from "@fedprep/core";
import { z } from "zod";
import { type Composed, compose } from "./compose.ts";
import { GDP_WARNING, convertGdp } from "./gdp.ts";
import {
  type Accountant,
  type Mechanism,
  type Target,
  checked,
  mechanismList,
  parameter,
  requirePoisson,
  targetFields,
  targetOf,
} from "./mechanisms.ts";
import { DEFAULT_ORDERS, composeRenyi, convertRenyi } from "./rdp.ts";

export type AccountOptions = Target & {
  mechanisms: readonly Mechanism[];
  /** The accountant to use. The default is `pld`. */
  accountant?: Accountant;
  /** The Rényi orders that `rdp` tries. */
  orders?: readonly number[];
};

export interface PrivacyCost {
  epsilon: number;
  delta: number;
  accountant: Accountant;
  /** True for `gdp`, whose figures are not a guarantee. `warning` then explains this. */
  approximate: boolean;
  warning?: string;
  /** The Rényi order that gave the answer, if one did. */
  order?: number;
  /** The parameter of Gaussian differential privacy. */
  mu?: number;
}

/** A bound on the Rényi divergence at each order. */
export interface RenyiCurve {
  orders: readonly number[];
  divergences: readonly number[];
}

function costOf(accountant: Accountant, target: Target, { answer, ...details }: Composed): PrivacyCost {
  if (!Number.isFinite(answer) || details.mu === Infinity)
    throw target.delta === 0
      ? new FedprepError("bad-call", "no finite epsilon holds at a delta of 0", {
          hint: "Ask for a larger delta.",
        })
      : new FedprepError("bad-call", `the ${accountant} accountant finds no finite epsilon`, {
          hint: "Add more noise, or ask for a larger delta.",
        });
  const approximate = accountant === "gdp";
  return {
    epsilon: target.epsilon ?? answer,
    delta: target.delta ?? answer,
    accountant,
    approximate,
    ...(approximate && { warning: GDP_WARNING }),
    ...details,
  };
}

/** What running all the mechanisms on one table costs: epsilon for a given delta, or the reverse. */
export function account(options: AccountOptions): PrivacyCost {
  const schema = strictObject({
    mechanisms: mechanismList,
    accountant: parameter.accountant.default("pld"),
    orders: parameter.orders.optional(),
    ...targetFields,
  });
  const given = checked(schema, options, "account");
  const target = targetOf(given);
  return costOf(given.accountant, target, compose(given.mechanisms, target, given));
}

/** The Rényi divergences of the mechanisms taken together. */
export function renyiCurve(options: {
  mechanisms: readonly Mechanism[];
  orders?: readonly number[];
}): RenyiCurve {
  const schema = strictObject({ mechanisms: mechanismList, orders: parameter.orders.optional() });
  const { mechanisms, orders = [...DEFAULT_ORDERS] } = checked(schema, options, "renyiCurve");
  requirePoisson(mechanisms);
  if (mechanisms.some((step) => step.type === "dp" && step.delta > 0))
    throw new FedprepError("bad-call", "a dp mechanism with a delta has no finite Rényi divergence", {
      hint: "Compose it with account().",
    });
  return { orders, divergences: composeRenyi(mechanisms, orders) };
}

/** Converts a Rényi curve to epsilon for a given delta, or the reverse. */
export function fromRenyi(options: RenyiCurve & Target): PrivacyCost {
  const schema = strictObject({
    orders: parameter.orders,
    divergences: z.array(
      z.union([z.number().min(0), z.literal(Infinity)], "expected a number of at least 0"),
    ),
    ...targetFields,
  }).refine(
    ({ orders, divergences }) => orders.length === divergences.length,
    "expected one divergence for each order",
  );
  const given = checked(schema, options, "fromRenyi");
  const target = targetOf(given);
  return costOf("rdp", target, convertRenyi(given.orders, given.divergences, target));
}

/** Converts mu-GDP to epsilon for a given delta, or the reverse. */
export function fromGdp(options: { mu: number } & Target): PrivacyCost {
  const given = checked(strictObject({ mu: z.number().min(0), ...targetFields }), options, "fromGdp");
  const target = targetOf(given);
  return costOf("gdp", target, { answer: convertGdp(given.mu, target), mu: given.mu });
}
