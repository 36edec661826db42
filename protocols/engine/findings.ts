/** Lets an op ask for an earlier result by what it is, such as a model, and not by the op that made it. */
import type { Context } from "./context.ts";
import type { EarlierStep, Finding } from "./step-plan.ts";

/** An earlier step whose result is of the kind that was asked for. */
export interface Found<Terms> {
  step: EarlierStep;
  terms: Terms;
  /** The name of a later step that filtered the rows. The result then describes rows that are gone. */
  outdatedBy: string | undefined;
}

/** `Result` is the part of a step's result that others may read, and `Terms` is what they know while planning. */
export class FindingKind<Result extends object, Terms = void> {
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  /** Gives the value for `writes.finding` in the plan of a step that has such a result. */
  offer(terms: Terms): Finding<Result> {
    return { kind: this.#name, terms };
  }

  /** The steps that offer this kind, in job order. */
  allIn(steps: readonly EarlierStep[]): Found<Terms>[] {
    return steps.flatMap((step, position) => {
      const { finding } = step.writes;
      if (finding?.kind !== this.#name) return [];
      const outdatedBy = steps.slice(position + 1).find(({ writes }) => writes.rows === "filtered")?.name;
      return { step, terms: finding.terms as Terms, outdatedBy };
    });
  }

  lastIn(steps: readonly EarlierStep[]): Found<Terms> | undefined {
    return this.allIn(steps).at(-1);
  }

  /** The result that this party got from the step. */
  read({ history }: Context, { step }: Found<Terms>): Result {
    return history.resultOf(step.name) as Result;
  }
}
