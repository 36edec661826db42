import {
  FedprepError,
  type MissingOptions,
  type NumericColumn,
  type Origin,
  type Pipeline,
  SETUP_STEP,
  type Table,
  alsoMissing,
  coordinatorLearns,
  createPipeline,
  flowOf,
  locateError,
  rowRange,
} from "@fedprep/core";
import {
  type Host,
  type JobEvent,
  type JobOutcome,
  type Plan,
  type SampleReader,
  type StepResult,
  bytesSentBy,
  filtersSamples,
  madeSamples,
  runSteps,
} from "@fedprep/protocols";
import { SpillFolder, TableFile, applyToFile, shadowed } from "@fedprep/table";
import { featureNames, readSample, readTable } from "./dataset.ts";
import { MANIFEST, ResultFolder } from "./result-folder.ts";

export const [PIPELINE, REPORT] = ["pipeline.json", "report.html"];
const [DATA, SCORES] = ["data.csv", "scores.csv"];
const sampleFile = (sample: string): string => `data-${sample}.csv`;

type Warning = Extract<JobEvent, { type: "warning" }>;

/** Where a party finds its data for a job, and puts its results. */
export interface Binding {
  file: Origin;
  samples: Record<string, Origin>;
  folder: string;
  /** Every file that the job reads on this machine. Its results must replace none of them. */
  inputs: string[];
  /** The only columns that the job may take as features. By default, all. */
  features?: string[];
  /** The features whose numbers may not be read as dates, since those count as categories. */
  neverAsText?: string[];
  /** The pipeline of an earlier job, if a step reads a model. */
  stored?: Pipeline;
  /** In bytes. */
  memoryLimit?: number;
}

async function writeResults(
  plan: Plan,
  host: Host,
  folder: ResultFolder,
  file: TableFile,
  samples: Map<string, TableFile>,
  outcome: JobOutcome,
  {
    missing,
    warnings,
    spill,
  }: { missing: MissingOptions | undefined; warnings: Warning[]; spill: SpillFolder | undefined },
): Promise<void> {
  const { session } = host;
  const { table, fitted } = outcome;
  for (const { name, result } of outcome.results) await folder.writeJson(`${name}.json`, result);
  await folder.writeJson(PIPELINE, createPipeline(plan.job.name, session.me, fitted, missing));
  const flow = flowOf(fitted);
  const made = new Set(flow.outputs.map(({ column }) => column));
  const writeRows = (name: string, { sourceRows, columns }: Table, source = file): Promise<void> => {
    host.onEvent({ type: "progress", step: plan.steps.at(-1)!.name, activity: `writing ${name}` });
    const byName = new Map(columns.map((column) => [column.name, column]));
    const replaced = [...made].map((column) => byName.get(column)!);
    return source.writeCsv(folder.pathOf(name), { sourceRows, replaced, dropped: flow.dropped });
  };
  for (const warning of shadowed(file.name, file.names, flow))
    host.onEvent({ type: "warning", step: plan.steps.at(-1)!.name, message: warning });
  if (outcome.changed) await writeRows(DATA, table);
  for (const name of madeSamples(plan)) await writeRows(sampleFile(name), outcome.samples.get(name)!);
  if (outcome.scores) {
    const { sourceRows, columns } = outcome.scores;
    const { id } = plan.job.parties[session.me];
    const row: NumericColumn = {
      type: "numeric",
      name: "row",
      values: Float64Array.from(sourceRows, (at) => at + 1),
    };
    await file.writeCsv(folder.pathOf(SCORES), {
      sourceRows,
      only: id ?? [],
      replaced: id ? columns : [row, ...columns],
    });
  }
  for (const [name, sample] of samples) {
    const warn = (message: string): void =>
      host.onEvent({ type: "warning", step: `sample ${name}`, message });
    const filtered = filtersSamples(plan) ? outcome.samples.get(name) : undefined;
    const replaced = await applyToFile(flow, sample, { warn, spill }, filtered?.sourceRows);
    // A window's values depend on which rows were left when its step ran, so a filtered sample keeps the job's own.
    if (filtered) await writeRows(sampleFile(name), filtered, sample);
    else
      await sample.writeCsv(folder.pathOf(sampleFile(name)), {
        sourceRows: rowRange(sample.rows),
        replaced,
        dropped: flow.dropped,
      });
  }
  const { renderReport } = await import("@fedprep/report");
  const { results, records, labelFigures } = outcome;
  const about = { job: plan.job, party: session.me, finishedAt: Date.now(), warnings };
  await folder.writeText(
    REPORT,
    renderReport({ ...about, steps: results as StepResult[], records, labelFigures }),
  );
  await folder.writeJson(MANIFEST, {
    format: "fedprep-disclosures",
    version: 1,
    job: plan.job.name,
    party: session.me,
    steps: outcome.records,
    label_figures: Object.fromEntries(outcome.labelFigures),
    coordinator: coordinatorLearns(plan.job),
    bytes_sent: bytesSentBy(host),
    files: await folder.staged(),
  });
}

/** Roughly the memory that one thread's shards take. */
const THREAD_BYTES = 128e6;

/** A cluster's workers are lean already, and have memory of their own. */
const withinLimit = (workers: Host["workers"], limit: number): Host["workers"] =>
  workers.lean
    ? workers
    : {
        lean: true,
        threads: Math.min(workers.threads, Math.ceil(limit / THREAD_BYTES)),
        run: (task, input) => workers.run(task, input),
      };

/** Lets the file that a refusal is about add its own hint. A refusal that names no file is about the job's table. */
async function explained(error: unknown, files: readonly TableFile[]): Promise<unknown> {
  if (!(error instanceof FedprepError)) return error;
  const file = files.find(({ name }) => error.message.startsWith(`${name}:`)) ?? files.at(0);
  // If the file can no longer be read, the refusal stands as it is.
  return file ? file.explain(error).catch(() => error) : error;
}

/** One party's whole part in one run. Whatever goes wrong ends the job at its peers too. */
export async function runJob(plan: Plan, binding: Binding, given: Host): Promise<JobOutcome["results"]> {
  const warnings: Warning[] = [];
  const host: Host = {
    ...given,
    onEvent(event) {
      if (event.type === "warning") warnings.push(event);
      given.onEvent(event);
    },
  };
  const { runId, session, onEvent } = host;
  const spec = plan.job.parties[session.me];
  const folder = new ResultFolder(binding.folder, runId);
  const opened: TableFile[] = [];
  let spill: SpillFolder | undefined;
  const open = async (origin: Origin): Promise<TableFile> => {
    const warn = (message: string): void => onEvent({ type: "warning", step: SETUP_STEP, message });
    opened.push(await TableFile.open(origin, { signal: session.signal, warn, spill }));
    return opened[opened.length - 1];
  };

  try {
    await (host.helper ?? session).open();
    const outputs = [
      DATA,
      PIPELINE,
      MANIFEST,
      REPORT,
      ...plan.steps.map(({ name }) => `${name}.json`),
      ...[...Object.keys(binding.samples), ...madeSamples(plan)].map(sampleFile),
      ...(binding.stored ? [SCORES] : []),
    ];
    await folder.prepare(outputs, binding.inputs);
    if (binding.memoryLimit !== undefined) {
      host.spill = spill = new SpillFolder(folder.spillPath, binding.memoryLimit);
      host.workers = withinLimit(given.workers, binding.memoryLimit);
    }
    const source = alsoMissing(binding.file, binding.stored);
    const missing: MissingOptions | undefined = source.read;
    const file = await open(source);
    const features = featureNames(file, plan, spec, binding);
    const table = await readTable(file, plan, spec, { ...binding, features }, (fraction) => {
      session.signal.throwIfAborted();
      onEvent({ type: "progress", step: SETUP_STEP, activity: "reading columns", fraction });
    });
    const samples = new Map<string, TableFile>();
    for (const [name, origin] of Object.entries(binding.samples)) {
      const sample = await open(alsoMissing(origin, missing));
      for (const column of table.columns) sample.require(column.name);
      samples.set(name, sample);
    }

    const readers = new Map(
      [...samples].map(([name, sample]): [string, SampleReader] => [
        name,
        (like, keyed) => readSample(sample, spec, like, keyed, plan),
      ]),
    );
    const outcome = await runSteps(plan, host, {
      table,
      featureNames: features,
      sampleReaders: readers,
      stored: binding.stored,
    });
    await writeResults(plan, host, folder, file, samples, outcome, { missing, warnings, spill });
    await folder.flush();
    // No party keeps its results unless all have theirs on disk.
    await session.barrier("results-staged");
    host.helper?.dismiss();
    session.close();
    await folder.commit();
    return outcome.results;
  } catch (thrown) {
    const error = await explained(thrown, opened);
    session.abort(error);
    // Once the job has failed, whatever else was under way fails too, and the first reason is the real
    // one. A step's own refusal stands all the same: several parties can find one fault at once.
    if (error instanceof FedprepError && error.refused && error.step !== undefined) throw error;
    throw locateError(session.signal.reason ?? error, session.me);
  } finally {
    for (const file of opened) file.close();
    spill?.close();
    await folder.discard();
  }
}
