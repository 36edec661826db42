/**
 * The label counts in the crossed bins of sets of columns, on the working table and the held-out rows.
 *
 * Flow: each party crosses its own columns of a set. In a horizontal job one secure sum adds the tables up.
 * In a vertical one, the label holder takes each of its cells and classes in turn as the labels of a label sum
 * over the other owner's cells. Where a set has columns of several other parties, their cells are multiplied
 * under sharing.
 */
import { badMessage } from "@fedprep/channel";
import {
  type Cells,
  FedprepError,
  LIMITS,
  type RowBins,
  counted,
  labelHolders,
  total,
  unflatten,
} from "@fedprep/core";
import type { Secret } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { sumLists } from "../../primitives/sums/pooled-sums.ts";

const PRECISION = { fractionBits: 32, largest: 2 * LIMITS.sharedRows };
/** In one round of a vertical job. */
const MOST_LABEL_SUMS = 2_000;

export interface Crossing {
  /** For each column of all parties: its number of bins, and its owner. */
  sizes: number[];
  owners: string[];
  /** For this party's columns. The held-out rows come after the table's, here and in `labels`. */
  bins: Map<number, RowBins>;
  rows: number;
  tableRows: number;
  labels: Uint8Array | undefined;
  /** Called before the label holder gets `equations` sums over each of this party's cells, or before a pooled table leaves. */
  guard(equations: number): void;
}

export const cellCount = ({ sizes }: Crossing, set: readonly number[]): number =>
  set.reduce((cells, column) => cells * sizes[column], 1);

/** Each row's cell. With `parted`, twice that, and one more for a held-out row. */
function cellsOf(
  { sizes, bins, rows, tableRows }: Crossing,
  set: readonly number[],
  parted = false,
): Uint16Array {
  const cells = new Uint16Array(new SharedArrayBuffer(2 * rows));
  for (const column of set) {
    const [size, own] = [sizes[column], bins.get(column)!];
    for (let row = 0; row < rows; row++) cells[row] = cells[row] * size + own[row];
  }
  if (parted) for (let row = 0; row < rows; row++) cells[row] = 2 * cells[row] + Number(row >= tableRows);
  return cells;
}

function countOwn(crossing: Crossing, set: readonly number[]): number[] {
  const counts = new Array<number>(4 * cellCount(crossing, set)).fill(0);
  cellsOf(crossing, set, true).forEach((cell, row) => counts[2 * cell + crossing.labels![row]]++);
  return counts;
}

/** The sets all have the label holder's columns `held`, and others of `owner` alone. */
async function countWithOwner(
  context: Context,
  crossing: Crossing,
  owner: string,
  held: number[],
  parts: number[][],
): Promise<Cells[]> {
  const [
    {
      devices,
      job,
      parties: { me },
    },
    { labels },
  ] = [context, crossing];
  const [cells, widths] = [cellCount(crossing, held), parts.map((part) => 2 * cellCount(crossing, part))];
  if (me === owner) {
    crossing.guard(2 * cells);
    const columns = await mapPausing(context, parts, (part, at) => ({
      bins: cellsOf(crossing, part, true),
      binCount: widths[at],
    }));
    for (let sum = 0; sum < 2 * cells; sum++)
      await devices.serveLabelSums("cell-counts", labelHolders(job)[0], columns);
  }
  if (labels === undefined) return [];
  const [own, tables] = [cellsOf(crossing, held), widths.map((width) => new Float64Array(2 * cells * width))];
  for (let cell = 0; cell < cells; cell++) {
    for (const label of [0, 1]) {
      const chosen = labels.map((each, row) => Number(each === label && own[row] === cell));
      const rows = chosen.reduce((sum, bit) => sum + bit, 0);
      for (const [at, sums] of unflatten(
        await devices.requestLabelSums(owner, chosen, total(widths)),
        widths,
      ).entries()) {
        if (total(sums) !== rows) throw badMessage(owner, "label sums that do not add up");
        sums.forEach((sum, theirs) => (tables[at][2 * (cell * widths[at] + theirs) + label] = sum));
      }
    }
  }
  return tables;
}

async function countUnderSharing(
  context: Context,
  crossing: Crossing,
  parts: Map<string, number[]>,
): Promise<Cells> {
  const [{ rows, tableRows, labels }, [holder]] = [crossing, labelHolders(context.job)];
  const shares = context.devices.shares(PRECISION);
  const flags = (owner: string, columns: number, cellOf: () => Uint16Array): Secret => {
    const mine = owner === context.parties.me ? new Float64Array(rows * columns) : undefined;
    if (mine) cellOf().forEach((cell, row) => (mine[row * columns + cell] = 1));
    return shares.input({ rows, columns, bound: 1 }, mine).within(1);
  };
  const held = parts.get(holder) ?? [];
  if (!labels && parts.has(context.parties.me))
    crossing.guard(
      2 *
        cellCount(
          crossing,
          [...parts].flatMap(([owner, part]) => (owner === context.parties.me ? [] : part)),
        ),
    );
  let crossed: Secret | undefined;
  for (const [owner, part] of [...parts].filter(([party]) => party !== holder)) {
    const next = flags(owner, cellCount(crossing, part), () => cellsOf(crossing, part));
    const [left, right] = [crossed?.columns ?? 1, next.columns];
    crossed = crossed
      ? await shares.multiply(
          crossed.pick(rows, left * right, (row, cell) => row * left + Math.floor(cell / right)),
          next.pick(rows, left * right, (row, cell) => row * right + (cell % right)),
        )
      : next;
  }
  const kinds = flags(holder, 4 * cellCount(crossing, held), () =>
    cellsOf(crossing, held).map((cell, row) => 4 * cell + 2 * Number(row >= tableRows) + labels![row]),
  );
  const counts = await shares.product(crossed!.transposed(), kinds);
  return (await shares.reveal("cell-counts", counts, [holder]))?.map((count) => Math.round(count) + 0) ?? [];
}

function refuse(fault: string): never {
  throw new FedprepError("over-limit", `a round would take ${fault}`, {
    hint: "Lower bins, at_once or max_columns, or put a select step first.",
  });
}

/** Only a party with labels gets the tables. */
export async function countCells(
  context: Context,
  crossing: Crossing,
  sets: readonly number[][],
): Promise<Cells[]> {
  const { job } = context;
  const { me } = context.parties;
  if (job.partition === "horizontal") {
    const own = await mapPausing(context, sets, (set) => countOwn(crossing, set));
    crossing.guard(
      total(
        own.map((counts) => counts.filter((rows, at) => at % 2 === 0 && rows + counts[at + 1] > 0).length),
      ),
    );
    return sumLists(context, "cell-counts", own);
  }
  const [holder] = labelHolders(job);
  const tables: Cells[] = sets.map(() => []);
  const paired = new Map<string, { owner: string; held: number[]; parts: number[][]; places: number[] }>();
  const spread: [place: number, parts: Map<string, number[]>][] = [];
  for (const [place, set] of sets.entries()) {
    const parts = new Map(
      set.map((column) => [
        crossing.owners[column],
        set.filter((each) => crossing.owners[each] === crossing.owners[column]),
      ]),
    );
    const [held, others] = [parts.get(holder) ?? [], [...parts.keys()].filter((party) => party !== holder)];
    if (others.length > 1) spread.push([place, parts]);
    else if (others.length === 1) {
      const key = `${others[0]} ${held.join()}`;
      if (!paired.has(key)) paired.set(key, { owner: others[0], held, parts: [], places: [] });
      paired.get(key)!.parts.push(parts.get(others[0])!);
      paired.get(key)!.places.push(place);
    } else if (me === holder) tables[place] = countOwn(crossing, set);
    await context.node.pause();
  }
  if (total([...paired.values()].map(({ held }) => 2 * cellCount(crossing, held))) > MOST_LABEL_SUMS)
    refuse(`over ${counted(MOST_LABEL_SUMS, "label sum")}`);
  if (
    spread.length > 0 &&
    (crossing.rows > LIMITS.sharedRows ||
      crossing.rows * total(spread.map(([place]) => cellCount(crossing, sets[place]))) > LIMITS.sharedCells)
  )
    refuse(
      `over ${counted(LIMITS.sharedCells, "shared value")}, for sets that span two parties without the label`,
    );
  for (const [done, { owner, held, parts, places }] of [...paired.values()].entries()) {
    context.node.progress("crossing bins", done / paired.size);
    (await countWithOwner(context, crossing, owner, held, parts)).forEach(
      (table, at) => (tables[places[at]] = table),
    );
  }
  for (const [place, parts] of spread) tables[place] = await countUnderSharing(context, crossing, parts);
  return tables;
}
