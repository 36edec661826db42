import { FedprepError } from "../errors.ts";
import { type Job, partyNames } from "./job.ts";

/** Something that each party in `to` learns about the data of each other party in `from`. */
export interface Disclosure {
  id: string;
  from: string[];
  to: string[];
  what: string;
  /** Set if the value is a sum over two parties, from which each can work out the other's figures. */
  two_party_sum?: true;
  /** The guarantee, if the value is differentially private. */
  dp?: Guarantee;
}

export interface Guarantee {
  epsilon: number;
  delta: number;
}

export function addGuarantees(all: readonly Guarantee[]): Guarantee {
  return all.reduce((sum, each) => ({ epsilon: sum.epsilon + each.epsilon, delta: sum.delta + each.delta }), {
    epsilon: 0,
    delta: 0,
  });
}

export function showGuarantee({ epsilon, delta }: Guarantee): string {
  return `ε ${Number(epsilon.toPrecision(6))}, δ ${delta === 0 ? 0 : Number(delta.toPrecision(6)).toExponential()}`;
}

export interface Revealed {
  id: string;
  to: string[];
  what: string;
  dp?: Guarantee;
}

const COORDINATOR_LEARNS =
  "the job file, who took part, which step each party is in, the party, step and kind of any failure, " +
  "and the times and rounded sizes of messages, " +
  "from which it can estimate the numbers of ids, common rows, columns, categories and bins";

/** Whether the coordinator takes part in the job as its helper. */
export function usesHelper(job: Job): boolean {
  return job.coordinator === "helper" && job.partition !== "mixed" && partyNames(job).length > 1;
}

export function coordinatorLearns(job: Job): string {
  if (!usesHelper(job)) return COORDINATOR_LEARNS;
  return (
    `${COORDINATOR_LEARNS}; and as the helper, the exact numbers of rows and columns in each product. ` +
    "Together with any one party it could read the others' columns in those products, and test for their ids"
  );
}

/** Drops the declarations that, for this job's parties, tell nobody anything about anyone else. */
export function betweenParties(disclosures: readonly Disclosure[]): Disclosure[] {
  return disclosures.filter(({ from, to }) => from.some((owner) => to.some((learner) => learner !== owner)));
}

/**
 * One party's disclosures in one step. It allows only those that were declared, and records those that were
 * made.
 */
export class Ledger {
  readonly #me: string;
  readonly #declared: readonly Disclosure[];
  readonly #onOpen: (id: string, learner: string) => void;
  readonly #opened = new Map<Disclosure, Set<string>>();

  /** `onOpen` is called once for each disclosure and learner, before anything is sent. */
  constructor(me: string, declared: readonly Disclosure[], onOpen: (id: string, learner: string) => void) {
    this.#onOpen = onOpen;
    this.#me = me;
    this.#declared = declared;
  }

  /** Call before the first message that lets `learners` work the value out. */
  open(id: string, learners: readonly string[]): void {
    for (const learner of learners) {
      if (learner === this.#me) continue;
      const disclosure = this.#declared.find(
        (entry) => entry.id === id && entry.from.includes(this.#me) && entry.to.includes(learner),
      );
      if (disclosure === undefined) {
        throw new FedprepError("undeclared", `opening "${id}" to ${learner} was not declared`);
      }
      const told = this.#opened.get(disclosure) ?? new Set<string>();
      if (!told.has(learner)) this.#onOpen(id, learner);
      this.#opened.set(disclosure, told.add(learner));
    }
  }

  revealed(): Revealed[] {
    return [...this.#opened].map(([{ id, to, what, dp }, learners]) => ({
      id,
      to: to.filter((party) => learners.has(party)),
      what,
      ...(dp && { dp }),
    }));
  }
}
