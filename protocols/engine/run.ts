import {
  type Disclosure,
  type Feature,
  Ledger,
  type Pipeline,
  type Revealed,
  SETUP_STEP,
  type Table,
  locateError,
  readFeatures,
} from "@fedprep/core";
import { type Host, type JobEvent, createContext } from "./create-context.ts";
import { boundsFor } from "./job-bounds.ts";
import type { Context, Place, Trial } from "./op.ts";
import type { Plan, Step } from "./plan.ts";
import { readTogether } from "./read-columns.ts";
import { lineageOf, repeatedId } from "./repeats.ts";
import { type State, copyOf, runStep } from "./run-step.ts";
import type { SampleReader } from "./setup/samples.ts";
import { setUp, setupDisclosures } from "./setup/setup.ts";

/** A party's data for a job. */
export interface Inputs {
  table: Table;
  /** All that its file has. */
  featureNames: readonly string[];
  sampleReaders: ReadonlyMap<string, SampleReader>;
  /** The pipeline of an earlier job, for `predict`. */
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

/** The step on whose account work is done, and where its events go. */
interface Account {
  step: string;
  ledger: Pick<Ledger, "open">;
  onEvent: Host["onEvent"];
}

/** A state, with the steps as they ran to make it, and what those warned of. */
interface Progress {
  state: State;
  steps: Step[];
  warnings: JobEvent[];
}

class Run {
  readonly outcome: JobOutcome;
  readonly #plan: Plan;
  readonly #host: Host;
  readonly #stored: Pipeline | undefined;
  /** The steps that a later one runs again. Only a job that has some keeps anything for that. */
  readonly #repeated: Set<string>;
  readonly #memory = new Map<string, unknown>();
  /** By repeated step, how things stood before it in the last run. */
  readonly #before = new Map<string, Progress>();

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
      await work({ step, ledger, onEvent });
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

  contextFor(
    state: State,
    account: Account,
    place: Place,
    own: Pick<Context, "features" | "columns" | "alsoRead" | "remember" | "tryAgain">,
  ): Context {
    const { table, samples, unread, fitted, results } = state;
    const { job } = this.#plan;
    const stage = {
      ...own,
      table,
      samples,
      unread,
      fitted,
      place,
      wholeJob: job,
      step: account.step,
      ledger: account.ledger,
      stored: this.#stored,
      labelFigures: this.outcome.labelFigures,
      resultOf: (earlier: string) => results.find(({ name }) => name === earlier)!.result,
      rememberOfSample: <Value>(sample: string, work: () => Promise<Value>) =>
        this.#remember(JSON.stringify(sample), work),
    };
    return createContext(job, { ...this.#host, onEvent: account.onEvent }, stage, this.#host.helper);
  }

  async step(step: Step, state: State, account: Account): Promise<void> {
    const { op, options, name, earlier, partition, columns: named } = step;
    if (this.#repeated.has(name) && !this.#before.has(name))
      this.#before.set(name, { state: copyOf(state), steps: earlier as Step[], warnings: [] });
    const wanted = named && new Set(named);
    const features: Feature[] = state.table.columns.filter(
      ({ name, type }) =>
        wanted?.has(name) ??
        (step.columnTypes.includes(type) && (!step.bounded || boundsFor(this.#plan.job, name) !== undefined)),
    );
    const others = op.alsoReads?.(options) ?? [];
    const lineage = this.#repeated.has(name) ? lineageOf(earlier) : undefined;
    const context = this.contextFor(
      state,
      account,
      { partition, columns: named, earlier },
      {
        features,
        columns: op.readsInTurn
          ? []
          : await readTogether({ spill: this.#host.spill, table: state.table }, features),
        alsoRead: await readFeatures(state.table.columns.filter(({ name }) => others.includes(name))),
        remember: (key, work) =>
          lineage === undefined ? work() : this.#remember(JSON.stringify([name, lineage, key]), work),
        tryAgain: (changes) => this.#tryAgain(step, changes, account),
      },
    );
    const keepsBins = this.#plan.steps
      .flatMap((each) => [each, ...(each.repetition?.variants ?? [])])
      .some((each) => each.op.readsBins?.(each.options));
    await runStep(context, step, state, keepsBins);
  }

  async #remember<Value>(key: string, work: () => Promise<Value>): Promise<Value> {
    if (!this.#memory.has(key)) this.#memory.set(key, await work());
    return this.#memory.get(key) as Value;
  }

  /** Starts at the first step whose options differ from the last run's. The last two, the fit and its judge, always run. */
  async #tryAgain(
    { repetition }: Step,
    changes: Record<string, object>,
    { step: owner, ledger, onEvent }: Account,
  ): Promise<Trial> {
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
        step: owner,
        ledger: { open: (id, learners) => ledger.open(repeatedId(step.name, id), learners) },
        onEvent: (event) => event.type === "warning" && warnings.push(event),
      });
      ran.push(step);
    }
    const adopt = (): void => {
      Object.assign(this.outcome, copyOf(fitted));
      warnings.forEach(onEvent);
    };
    return { judged: state.results.at(-1)!.result, adopt };
  }
}

/** Runs a job's steps at one party, over an open session. */
export async function runSteps(plan: Plan, host: Host, inputs: Inputs): Promise<JobOutcome> {
  const run = new Run(plan, host, inputs);
  const { outcome } = run;
  await run.recorded(SETUP_STEP, setupDisclosures(plan), async (account) => {
    const context = run.contextFor(
      outcome,
      account,
      { partition: plan.job.partition, columns: undefined, earlier: [] },
      {
        features: inputs.table.columns,
        columns: [],
        alsoRead: [],
        remember: (_, work) => work(),
        tryAgain: () => Promise.reject(new TypeError("there is no step to repeat")),
      },
    );
    context.safeguards?.checkRows(inputs.table.sourceRows.length);
    Object.assign(outcome, await setUp(context, plan, inputs.featureNames, inputs.sampleReaders));
  });
  for (const step of plan.steps)
    await run.recorded(step.name, step.disclosures, (account) => run.step(step, outcome, account));
  return outcome;
}
