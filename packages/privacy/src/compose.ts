/** Runs a checked list of mechanisms through an accountant. */
import { FedprepError } from "@fedprep/core";
import { convertGdp, muSquared } from "./gdp.ts";
import { type Accountant, type Step, type Target, requirePoisson, sumOver, worstLoss } from "./mechanisms.ts";
import { UPWARD, pldBound } from "./pld/pld.ts";
import { DEFAULT_ORDERS, composeRenyi, convertRenyi } from "./rdp.ts";

export interface Method {
  accountant: Accountant;
  orders?: readonly number[];
}

/**
 * An accountant's result. `answer` is epsilon if the target gave delta, and delta otherwise. An epsilon may
 * be infinite.
 */
export interface Composed {
  answer: number;
  order?: number;
  mu?: number;
}

function byGdp(list: readonly Step[], target: Target): Composed {
  const squares = sumOver(list, (step) => {
    if (step.type === "gaussian") return muSquared(step);
    throw new FedprepError("bad-call", `the gdp accountant cannot take a ${step.type} mechanism`, {
      hint: "Use the pld or rdp accountant.",
    });
  });
  const mu = Math.sqrt(squares);
  return { answer: convertGdp(mu, target), mu };
}

/** Bounds the composition by rdp or pld, ignoring the deltas of `dp` mechanisms, which `compose` adds. */
function bound(
  list: readonly Step[],
  target: Target,
  { accountant, orders = DEFAULT_ORDERS }: Method,
): Composed {
  const worst = sumOver(list, worstLoss);
  if (worst <= (target.epsilon ?? 0)) return { answer: 0 };
  if (target.delta === 0) return { answer: worst };

  const renyi = convertRenyi(orders, composeRenyi(list, orders), target);
  const loose = target.delta !== undefined && worst < renyi.answer ? { answer: worst } : renyi;
  if (accountant === "rdp") return loose;

  // Unsampled Gaussians add up to one Gaussian, for which there is a closed form.
  const squares = sumOver(list, (step) =>
    step.type === "gaussian" && step.sampleRate === 1 ? step.noise ** -2 : Infinity,
  );
  if (squares === Infinity) return { answer: pldBound(list, target, loose.answer) };
  return { answer: Math.min(loose.answer, convertGdp(UPWARD * Math.sqrt(squares), target)) };
}

export function compose(list: readonly Step[], target: Target, method: Method): Composed {
  if (method.orders !== undefined && method.accountant !== "rdp")
    throw new FedprepError("bad-call", `the ${method.accountant} accountant takes no orders`, {
      hint: "Leave out the orders, or choose the rdp accountant.",
    });
  if (method.accountant === "gdp") return byGdp(list, target);
  requirePoisson(list);

  // At worst, an (ε, δ) mechanism reveals everything with probability δ, and is otherwise ε-DP.
  const deltaOf = (step: Step): number => (step.type === "dp" ? step.delta : 0);
  const failure = Math.min(
    sumOver(list, deltaOf),
    -Math.expm1(sumOver(list, (step) => Math.log1p(-deltaOf(step)))) * (1 + 1e-13),
  );
  if (target.delta === undefined) {
    const rest = bound(list, target, method);
    return { ...rest, answer: Math.min(1, failure + (1 - failure) * rest.answer) };
  }
  if (failure > target.delta)
    throw new FedprepError(
      "bad-call",
      `the mechanisms' own deltas come to ${failure}, more than ${target.delta}`,
      {
        hint: "Ask for a larger delta.",
      },
    );
  return bound(list, { delta: (target.delta - failure) / (1 - failure) }, method);
}
