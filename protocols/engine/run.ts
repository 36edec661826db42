/** Runs a job's steps in order at one party, and runs some again when a later step asks. */

import {
  type Disclosure,
  Ledger,
  type Pipeline,
  type Revealed,
  SETUP_STEP,
  type Table,
  locateError,
} from "@fedprep/core";
import type { Context, SampleOrder, Trial } from "./context.ts";
import { type Account, type Host, type JobEvent, createContext } from "./create-context.ts";
import { SampleAligner } from "./on-sample.ts";
import { everyStep, sampleOrder } from "./plan-queries.ts";
import { type Plan, type Step, aligningStep, canTake } from "./planned-step.ts";
import { readTogether } from "./read-columns.ts";
import { lineageOf, repeatedId } from "./repeats.ts";
import { type State, copyOf, runStep } from "./run-step.ts";
import { type SampleReader, checkSampleSizes } from "./setup/samples.ts";
import { setUp, setupDisclosures } from "./setup/setup.ts";
import type { StepInfo } from "./step-plan.ts";

/** A party's data for a job. */
export interface Inputs {
  table: Table;
  /** Every feature in the party's file, including those that the table leaves out. */
  featureNames: readonly string[];
  sampleReaders: ReadonlyMap<string, SampleReader>;
  /** The pipeline of an earlier job, if a step reads a stored model. */
  stored?: Pipeline;
}

export interface StepRecord {
  step: string;
  revealed: Revealed[];
  bytes_sent: number;
  rounds: number;
}

export interface JobOutcome extends State {
  records: StepRecord[];
  /** By learner, the figures about this party's labels that were sent to it. */
  labelFigures: Map<string, number>;
}

export const bytesSentBy = ({ session, helper }: Host): number =>
  session.bytesSent + (helper?.bytesSent ?? 0);

/** How things stood before a step: the state, the steps that had run, and what those had warned of. */
interface Checkpoint {
  state: State;
  steps: readonly Step[];
  warnings: JobEvent[];
}

class Run {
  readonly outcome: JobOutcome;
  readonly #plan: Plan;
  readonly #host: Host;
  readonly #stored: Pipeline | undefined;
  /** The names of the steps that a later step runs again. */
  readonly #repeated: Set<string>;
  /** The values that repeated steps have cached. */
  readonly #remembered = new Map<string, unknown>();
  /** For each repeated step, how things stood before it in the last run. */
  readonly #before = new Map<string, Checkpoint>();
  readonly #sampleAligner: SampleAligner;

  constructor(plan: Plan, host: Host, { table, featureNames, stored }: Inputs) {
    const read = new Set(table.columns.map(({ name }) => name));
    const unread = featureNames.filter((name) => !read.has(name));
    this.outcome = {
      table,
      samples: new Map(),
      unread,
      changed: false,
      results: [],
      fitted: [],
      records: [],
      labelFigures: new Map(),
    };
    this.#plan = plan;
    this.#host = host;
    this.#stored = stored;
    this.#sampleAligner = new SampleAligner(aligningStep(plan.steps));
    this.#repeated = new Set(
      plan.steps.flatMap(({ repetition }) => repetition?.steps.map(({ name }) => name) ?? []),
    );
  }

  /** Does a step's work, and records what it revealed and sent. */
  async recorded(
    step: string,
    disclosures: Disclosure[],
    work: (account: Account) => Promise<void>,
  ): Promise<void> {
    const host = this.#host;
    const { session, onEvent } = host;
    const ledger = new Ledger(session.me, disclosures, (disclosure, to) =>
      onEvent({ type: "revealing", step, disclosure, to }),
    );
    const [sentBefore, roundsBefore] = [bytesSentBy(host), session.rounds];
    try {
      await work({ step, ledger, labelFigures: this.outcome.labelFigures, onEvent });
    } catch (error) {
      throw locateError(error, session.me, step);
    }
    this.outcome.records.push({
      step,
      revealed: ledger.revealed(),
      bytes_sent: bytesSentBy(host) - sentBefore,
      rounds: session.rounds - roundsBefore,
    });
    onEvent({ type: "step-done", step });
  }

  /** The context of the checks before the first step. A step's own context adds its features and its cache. */
  contextFor({ table, samples, unread, fitted, results }: State, account: Account, step: StepInfo): Context {
    const orderOf = (sample: string): SampleOrder => sampleOrder(this.#plan, sample);
    return createContext(this.#host, account, {
      step,
      data: { table, features: table.columns, columns: [], samples, orderOf, unread },
      history: {
        fitted,
        stored: this.#stored,
        resultOf: (earlier) => results.find(({ name }) => name === earlier)!.result,
        remember: (_, work) => work(),
        tryAgain: () => Promise.reject(new TypeError("there is no step to repeat")),
        alignSample: (context) => this.#sampleAligner.align(context),
      },
    });
  }

  async step(step: Step, state: State, account: Account): Promise<void> {
    const { name, earlier, reads } = step;
    if (this.#repeated.has(name) && !this.#before.has(name))
      this.#before.set(name, { state: copyOf(state), steps: earlier, warnings: [] });
    const context = this.contextFor(state, account, step);
    const { data, history } = context;

    const wanted = step.columns && new Set(step.columns);
    data.features = state.table.columns.filter(
      (feature) => wanted?.has(feature.name) ?? canTake(step, feature),
    );
    if (!reads.features?.oneAtATime) data.columns = await readTogether(context, data.features);

    const lineage = this.#repeated.has(name) ? lineageOf(earlier) : undefined;
    if (lineage !== undefined)
      history.remember = (key, work) => this.#remember(JSON.stringify([name, lineage, key]), work);
    if (step.repetition) history.tryAgain = (changes) => this.#tryAgain(step, changes, account);

    const keepsBins = everyStep(this.#plan).some((each) => each.reads.earlierBins);
    await runStep(context, step, state, keepsBins);
  }

  async #remember<Value>(key: string, work: () => Promise<Value>): Promise<Value> {
    if (!this.#remembered.has(key)) this.#remembered.set(key, await work());
    return this.#remembered.get(key) as Value;
  }

  /** Runs the repeated steps again, from the first whose options have changed. The fit and its judge always run. */
  async #tryAgain({ repetition }: Step, changes: Record<string, object>, account: Account): Promise<Trial> {
    const steps = repetition!.steps.map((step) =>
      Object.hasOwn(changes, step.name) ? step.vary(changes[step.name]) : step,
    );
    const ranAlike = (at: number): boolean =>
      JSON.stringify(this.#before.get(steps[at + 1].name)!.steps.at(-1)!.options) ===
      JSON.stringify(steps[at].options);
    let first = 0;
    while (first < steps.length - 2 && ranAlike(first)) first++;
    const start = this.#before.get(steps[first].name)!;
    const [state, ran, warnings] = [copyOf(start.state), [...start.steps], [...start.warnings]];
    let fitted = state;
    for (const step of steps.slice(first)) {
      fitted = copyOf(state);
      this.#before.set(step.name, { state: fitted, steps: [...ran], warnings: [...warnings] });
      await this.step({ ...step, earlier: [...ran] }, state, {
        ...account,
        ledger: { open: (id, learners) => account.ledger.open(repeatedId(step.name, id), learners) },
        onEvent: (event) => event.type === "warning" && warnings.push(event),
      });
      ran.push(step);
    }
    const adopt = (): void => {
      Object.assign(this.outcome, copyOf(fitted));
      warnings.forEach(account.onEvent);
    };
    return { judged: state.results.at(-1)!.result, adopt };
  }
}

/** Runs a job's steps at one party, over an open session. */
export async function runSteps(plan: Plan, host: Host, inputs: Inputs): Promise<JobOutcome> {
  const run = new Run(plan, host, inputs);
  const { outcome } = run;
  await run.recorded(SETUP_STEP, setupDisclosures(plan), async (account) => {
    const start = { wholeJob: plan.job, columns: undefined, apply: true, earlier: [], rowsAreAligned: false };
    const context = run.contextFor(outcome, account, start);
    context.safeguards?.checkRows(inputs.table.sourceRows.length);
    Object.assign(outcome, await setUp(context, plan, inputs.featureNames, inputs.sampleReaders));
  });
  for (const [position, step] of plan.steps.entries())
    await run.recorded(step.name, step.disclosures, async (account) => {
      await run.step(step, outcome, account);
      if (step.writes.rows === "filtered")
        checkSampleSizes(host.safeguards, plan.steps.slice(position + 1), outcome.samples);
    });
  return outcome;
}
