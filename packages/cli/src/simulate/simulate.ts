import { randomUUID } from "node:crypto";

import { FedprepError, locateError } from "@fedprep/core";
import type { Binding } from "@fedprep/party";
import type { JobEvent, JobInput, Plan, StepResult } from "@fedprep/protocols";
import { loadPlan } from "../user-files.ts";
import { type Files, bindData, bindModels } from "./bindings.ts";
import { rootCause } from "./root-cause.ts";
import { Child } from "./child.ts";

const START_MS = 60_000;
/** After one failure, how long the other processes have to report their own errors. */
const ERROR_REPORT_MS = 3_000;

export type SimulationEvent = JobEvent & { party: string };

export interface SimulateOptions extends Files {
  /** For `predict`: the path of each party's `pipeline.json` from the job that fitted the model. */
  pipelines?: Record<string, string>;

  onEvent?: (event: SimulationEvent) => void;
  /** Cancels the job. */
  signal?: AbortSignal;
}

export interface Simulation {
  parties: Record<string, { folder: string; steps: StepResult[] }>;
}

/** Settles as `work` does, or as `late` does once the time is up. */
async function within<Result>(ms: number, work: Promise<Result>, late: () => Result): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, ms))).then(late)]);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Distributes the parties' fingerprints, as people would in a deployment, and waits until every party has
 * connected.
 */
async function introduce(
  coordinator: Child,
  parties: Map<string, Child>,
  bindings: Map<string, Binding>,
): Promise<void> {
  const [{ url }, ...fingerprints] = await Promise.all([
    coordinator.next("listening"),
    ...[...parties].map(async ([name, child]): Promise<[string, string]> => [
      name,
      (await child.next("identity")).fingerprint,
    ]),
  ]);
  coordinator.order({ type: "admit", fingerprints });
  await coordinator.next("ready");
  for (const [name, child] of parties)
    child.order({ type: "join", url, fingerprints, binding: bindings.get(name)! });
  await Promise.all([...parties.values()].map((child) => child.next("ready")));
}

async function runOnChildren(
  plan: Plan,
  runId: string,
  coordinator: Child,
  parties: Map<string, Child>,
  bindings: Map<string, Binding>,
): Promise<Simulation> {
  await within(START_MS, introduce(coordinator, parties, bindings), () => {
    throw new FedprepError("connection-lost", `the nodes did not start within ${START_MS / 1000} s`);
  });
  coordinator.order({ type: "run", runId, job: plan.text });
  const children = [...parties.values(), coordinator];
  const endings = children.map((child) => child.next("finished"));
  try {
    const ended = await Promise.all(endings);
    const entries = [...bindings].map(
      ([name, { folder }], index) => [name, { folder, steps: ended[index].results }] as const,
    );
    return { parties: Object.fromEntries(entries) };
  } catch (error) {
    await within<unknown>(ERROR_REPORT_MS, Promise.allSettled(endings), () => undefined);
    throw rootCause(children, locateError(error));
  }
}

export async function simulatePlan(
  plan: Plan,
  { pipelines = {}, onEvent, signal, ...files }: SimulateOptions,
): Promise<Simulation> {
  const bindings = bindData(plan.job, files);
  await bindModels(plan, pipelines, bindings);
  const cancelled = new FedprepError("cancelled", "the job was cancelled");
  if (signal?.aborted) throw cancelled;

  let interrupt: (reason: unknown) => void;
  const interruption = new Promise<never>((_, reject) => (interrupt = reject));
  const cancel = (): void => interrupt(cancelled);
  const notify = (event: SimulationEvent): void => {
    try {
      onEvent?.(event);
    } catch (error) {
      interrupt(error);
    }
  };
  const runId = randomUUID();
  const coordinator = new Child(undefined, () => undefined);
  const parties = new Map(
    [...bindings.keys()].map((party) => [party, new Child(party, (event) => notify({ ...event, party }))]),
  );
  let simulation: Simulation | undefined;
  signal?.addEventListener("abort", cancel);
  try {
    return (simulation = await Promise.race([
      runOnChildren(plan, runId, coordinator, parties, bindings),
      interruption,
    ]));
  } finally {
    signal?.removeEventListener("abort", cancel);
    await Promise.all([...parties.values(), coordinator].map((child) => child.stop()));
    if (simulation === undefined) {
      // A party that was killed could not clean up after itself.
      const { ResultFolder } = await import("@fedprep/party");
      for (const { folder } of bindings.values()) await new ResultFolder(folder, runId).discard();
    }
  }
}

/** Runs a job, given as an object or a file's path: a coordinator and one process per party, on loopback. */
export async function simulate(job: JobInput | string, options: SimulateOptions): Promise<Simulation> {
  return simulatePlan(await loadPlan(job), { ...options });
}
