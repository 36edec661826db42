import { FedprepError } from "./errors.ts";

/** Something that each party in `to` learns about the data of each other party in `from`. */
export interface Disclosure {
  id: string;
  from: string[];
  to: string[];
  what: string;
}

export interface Revealed {
  id: string;
  to: string[];
  what: string;
}

export const COORDINATOR_LEARNS =
  "the job file, who took part, the sizes and times of messages, and at which party a job failed";

/** Drops the declarations that, for this job's parties, tell nobody anything about anyone else. */
export function betweenParties(disclosures: readonly Disclosure[]): Disclosure[] {
  return disclosures.filter(({ from, to }) => from.some((owner) => to.some((learner) => learner !== owner)));
}

/** One party's account of one step: it allows what was declared, and remembers what was opened. */
export class Ledger {
  readonly #me: string;
  readonly #declared: readonly Disclosure[];
  readonly #opened = new Map<Disclosure, Set<string>>();

  constructor(me: string, declared: readonly Disclosure[]) {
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
      this.#opened.set(disclosure, (this.#opened.get(disclosure) ?? new Set<string>()).add(learner));
    }
  }

  revealed(): Revealed[] {
    return [...this.#opened].map(([{ id, to, what }, learners]) => ({
      id,
      to: to.filter((party) => learners.has(party)),
      what,
    }));
  }
}
