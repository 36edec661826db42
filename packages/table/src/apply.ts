import {
  type Column,
  type Feature,
  type Flow,
  type Origin,
  type PipelineStep,
  Transform,
  emptyColumn,
  findName,
  flowOf,
  inputsOf,
  listed,
  looksBack,
  quoted,
  readFeatures,
  setAside,
  sliceColumn,
  strayWarning,
  typeOf,
  takeFeature,
} from "@fedprep/core";
import { setImmediate } from "node:timers/promises";
import { ColumnReader, type ColumnSlice, type Wanted, sliceOf } from "./columns/column-reader.ts";
import { badFile } from "./faults.ts";
import { positionOf, contextOf } from "./opened.ts";
import { parquetStream } from "./parquet/parquet-stream.ts";
import {
  type Cells,
  type OutputKind,
  type StreamedColumn,
  type Reading,
  type Stream,
  type Written,
  writtenColumns,
} from "./source.ts";
import { storedTexts } from "./stored-texts.ts";
import { TableFile } from "./table-file.ts";
import { openRows } from "./text/rows.ts";
import { textStream } from "./text/text-stream.ts";
import { mentioningTotals } from "./totals.ts";
import { writeWhole } from "./whole-file.ts";

/** Lists a pipeline's input columns, each to be read with the type and spellings that it was fitted with. */
export function fittedColumns({ inputs, rules }: Pick<Flow, "inputs" | "rules">): Wanted[] {
  const stored = storedTexts(rules);
  return inputs.map((input) => ({
    name: input.column,
    type: typeOf(input),
    ...(input.type !== "numeric" && {
      categories: input.words ?? [],
      dates: input.type === "date",
      keepsPointZero: !input.plain_whole_numbers,
      stored: stored.get(input.column),
    }),
  }));
}

/** Warns of the file's columns that the output overwrites with new columns made from other columns. */
export function shadowed(file: string, names: readonly string[], { inputs, outputs }: Flow): string[] {
  const read = new Set(inputs.map(({ column }) => findName(column, names)));
  const lost = outputs
    .flatMap(({ column }) => findName(column, names) ?? [])
    .filter((name) => !read.has(name));
  return lost.length === 0
    ? []
    : [`${file}: the output has new columns in place of its ${listed(lost.map(quoted))}`];
}

function report(file: string, transform: Transform, warn: Reading["warn"], rows?: Uint32Array): void {
  for (const { first, ...strays } of transform.strays)
    warn(`${file}: ${strayWarning({ ...strays, first: rows?.[first] ?? first })}`);
}

/** Runs all the rows of a table, or only the given `rows`, through fitted rules, one rule after another. */
export async function applyToFile(
  flow: Flow,
  file: TableFile,
  { warn, spill }: Reading,
  rows?: Uint32Array,
): Promise<Feature[]> {
  for (const { column } of flow.inputs) file.require(column, "fitted column");
  const transform = new Transform(flow);
  const read = await file.readFeatures(fittedColumns(flow));
  const columns = new Map(
    flow.inputs.map(({ column }, at) => [column, rows ? takeFeature(read[at], rows) : read[at]]),
  );
  for (const rule of flow.rules) {
    if (rule.kind === "drop") continue;
    const inputs = await readFeatures(inputsOf(rule).map(({ column }) => columns.get(column)!));
    columns.set(rule.column, setAside(spill, transform.runRule(rule, inputs)));
    await setImmediate();
  }
  report(file.name, transform, warn, rows);
  return flow.outputs.map(({ column }) => columns.get(column)!);
}

/**
 * For rules with a window, which need other rows: transforms the whole table, and returns a function that
 * gives each batch's outputs.
 */
async function allAtOnce(
  flow: Flow,
  origin: Origin,
  reading: Reading,
): Promise<(batch: Cells) => Promise<Column[]>> {
  const file = await TableFile.open(origin, { ...reading, warn: () => undefined });
  const outputs = await applyToFile(flow, file, reading)
    .then(readFeatures)
    .finally(() => file.close());
  let done = 0;
  return ({ rows }) => {
    if ((done += rows) > file.rows)
      throw badFile(origin.name, "it changed while it was being read", "Try again once it is complete.");
    return Promise.resolve(outputs.map((column) => sliceColumn(column, done - rows, done)));
  };
}

async function rewrite(
  flow: Flow,
  origin: Origin,
  stream: Stream,
  out: string,
  kind: OutputKind,
  reading: Reading,
): Promise<number> {
  let first: Cells | undefined;
  const context = contextOf(origin, stream, reading, () => first);
  const columns = fittedColumns(flow).map((wanted) => ({
    column: positionOf(origin.name, stream.names, wanted.name, "fitted column"),
    asText: wanted.type === "string",
    reader: new ColumnReader(context, wanted),
  }));
  if (new Set(columns.map(({ column }) => column)).size < columns.length)
    throw badFile(
      origin.name,
      "one of its columns stands for two fitted ones",
      "Spell its names exactly as they were fitted.",
    );

  /** Returns a function that takes each batch in turn and gives its slices of these columns. */
  const cutter = (some: readonly StreamedColumn[]): ((batch: Cells) => Promise<ColumnSlice[]>) => {
    let firstRow = 0;
    return async (batch) => {
      const plain = await batch.numbers(some.filter(({ asText }) => !asText).map(({ column }) => column));
      const slices = some.map(({ column, asText }) =>
        sliceOf(context, firstRow, asText ? undefined : plain.shift(), [batch, column]),
      );
      firstRow += batch.rows;
      return slices;
    };
  };

  // The first pass finds each column's number and date formats, which may depend on its very last row.
  const open = columns.filter(({ column, reader }) => reader.needsSurvey(stream.declared[column]));
  const cutOpen = cutter(open);
  for await (const batch of open.length > 0 ? stream.batches(open) : []) {
    first ??= batch;
    for (const [index, slice] of (await cutOpen(batch)).entries()) await open[index].reader.survey(slice);
  }

  const cutAll = cutter(columns);
  const transform = new Transform(flow);
  const byBatch = async (batch: Cells): Promise<Column[]> => {
    first ??= batch;
    const inputs: Column[] = [];
    for (const [index, slice] of (await cutAll(batch)).entries())
      inputs.push(await columns[index].reader.read(slice));
    return transform.run(inputs);
  };
  const make = looksBack(flow) ? await allAtOnce(flow, origin, reading) : byBatch;
  const empty = flow.outputs.map(({ column, type }) => emptyColumn(column, type, 0));
  const shape: Written[] = writtenColumns(stream.names, { replaced: empty, dropped: flow.dropped });
  if (shape.length === 0)
    throw badFile(
      origin.name,
      "the pipeline drops all its columns",
      "Add one that it keeps, such as the id.",
    );
  for (const warning of shadowed(origin.name, stream.names, flow)) reading.warn(warning);
  const rows = await writeWhole(out, (partial) =>
    stream.rewrite(partial, kind, { read: columns, empty, shape, make }),
  );
  report(origin.name, transform, reading.warn);
  return rows;
}

/**
 * Copies a table of any length with fitted rules applied, a few rows at a time. Returns the number of rows
 * written.
 */
export async function applyStreaming(
  steps: readonly PipelineStep[],
  origin: Origin,
  out: string,
  kind: OutputKind,
  reading: Reading,
): Promise<number> {
  const rows = await openRows(origin, reading);
  const stream =
    rows === "parquet" ? await parquetStream(origin.name, reading) : textStream(origin, rows, reading);
  try {
    return await rewrite(flowOf(steps), origin, stream, out, kind, reading);
  } catch (error) {
    throw mentioningTotals(error, origin.name, stream.totalsRow?.());
  } finally {
    stream.close();
  }
}
