/**
 * Gives the label holder of a vertical job the label counts in the cells of sets of columns.
 *
 * Each party first crosses its own columns of a set. The rest depends on how many feature holders own columns in it:
 * - None: the label holder counts locally.
 * - One: the label holder makes a label sum over that party's cells for each of its own cells and each class.
 * - Several: their cells are multiplied under secret sharing.
 */
import { badMessage } from "@fedprep/channel";
import { type Cells, FedprepError, LIMITS, counted, total, unflatten } from "@fedprep/core";
import type { Secret } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { judgeOf } from "../../primitives/selection/judge.ts";
import { type Crossing, cellCount, cellsOf, countOwnCells } from "./crossed-scorer.ts";

const PRECISION = { fractionBits: 32, largest: 2 * LIMITS.sharedRows };
/** One round of the search may take at most this many label sums. */
const MOST_LABEL_SUMS = 2_000;

export interface JointCrossing extends Crossing {
  /** The owner of every column in `sizes`. */
  owners: string[];
  /** A feature holder calls this before the label holder gets `equations` more sums over each of its cells. */
  guard(equations: number): void;
}

/** The columns of one set, by their owner. */
type Parts = Map<string, number[]>;

/** Sets that can share label sums: they have the same columns of the label holder, and their others have one owner. */
interface Batch {
  owner: string;
  labelHolderColumns: number[];
  /** For each set, the columns that `owner` holds. */
  ownerColumns: number[][];
  /** For each set, its index among the round's sets. */
  places: number[];
}

/** A batch takes one label sum for each class in each of the label holder's cells. */
const labelSumsIn = (crossing: Crossing, batch: Batch): number =>
  2 * cellCount(crossing, batch.labelHolderColumns);

/** Gives each set's number of the owner's cells, which count the table's rows and the held-out rows separately. */
const widthsIn = (crossing: Crossing, batch: Batch): number[] =>
  batch.ownerColumns.map((columns) => 2 * cellCount(crossing, columns));

async function serveBatch(context: Context, crossing: JointCrossing, batch: Batch): Promise<void> {
  const labelSums = labelSumsIn(crossing, batch);
  const widths = widthsIn(crossing, batch);
  crossing.guard(labelSums);
  const columns = await mapPausing(context, batch.ownerColumns, (set, at) => ({
    bins: cellsOf(crossing, set, { markHeldOut: true }),
    binCount: widths[at],
  }));
  for (let sum = 0; sum < labelSums; sum++)
    await context.devices.serveLabelSums("cell-counts", judgeOf(context.job), columns);
}

async function requestBatch({ devices }: Context, crossing: Crossing, batch: Batch): Promise<Cells[]> {
  const { owner, labelHolderColumns } = batch;
  const cells = cellCount(crossing, labelHolderColumns);
  const ownCells = cellsOf(crossing, labelHolderColumns);
  const widths = widthsIn(crossing, batch);
  const tables = widths.map((width) => new Float64Array(2 * cells * width));
  for (let cell = 0; cell < cells; cell++) {
    for (const label of [0, 1]) {
      const chosen = crossing.labels!.map((each, row) => Number(each === label && ownCells[row] === cell));
      const rows = chosen.reduce((sum, bit) => sum + bit, 0);
      const bySet = unflatten(await devices.requestLabelSums(owner, chosen, total(widths)), widths);
      for (const [at, sums] of bySet.entries()) {
        if (total(sums) !== rows) throw badMessage(owner, "label sums that do not add up");
        sums.forEach((sum, theirs) => (tables[at][2 * (cell * widths[at] + theirs) + label] = sum));
      }
    }
  }
  return tables;
}

/** Every party calls this. Each shares a 0/1 column for each of its cells, and the products of those are the counts. */
async function countUnderSharing(context: Context, crossing: JointCrossing, parts: Parts): Promise<Cells> {
  const { me } = context.parties;
  const { rows, tableRows, labels } = crossing;
  const labelHolder = judgeOf(context.job);
  const shares = context.devices.shares(PRECISION);
  const shareIndicators = (owner: string, columns: number, ownCells: () => Uint16Array): Secret => {
    const mine = owner === me ? new Float64Array(rows * columns) : undefined;
    if (mine) ownCells().forEach((cell, row) => (mine[row * columns + cell] = 1));
    return shares.input({ rows, columns, bound: 1 }, mine).within(1);
  };
  if (me !== labelHolder && parts.has(me)) {
    const othersColumns = [...parts].flatMap(([owner, columns]) => (owner === me ? [] : columns));
    crossing.guard(2 * cellCount(crossing, othersColumns));
  }

  let crossed: Secret | undefined;
  for (const [owner, columns] of [...parts].filter(([party]) => party !== labelHolder)) {
    const next = shareIndicators(owner, cellCount(crossing, columns), () => cellsOf(crossing, columns));
    const [left, right] = [crossed?.columns ?? 1, next.columns];
    crossed = crossed
      ? await shares.multiply(
          crossed.pick(rows, left * right, (row, cell) => row * left + Math.floor(cell / right)),
          next.pick(rows, left * right, (row, cell) => row * right + (cell % right)),
        )
      : next;
  }
  // The label holder divides each of its cells in four: by table or held-out row, and by class.
  const columns = parts.get(labelHolder) ?? [];
  const labelled = shareIndicators(labelHolder, 4 * cellCount(crossing, columns), () =>
    cellsOf(crossing, columns).map((cell, row) => 4 * cell + 2 * Number(row >= tableRows) + labels![row]),
  );
  const counts = await shares.product(crossed!.transposed(), labelled);
  return (
    (await shares.reveal("cell-counts", counts, [labelHolder]))?.map((count) => Math.round(count) + 0) ?? []
  );
}

function checkRoundSize(crossing: Crossing, batches: Batch[], sharedSets: number[][]): void {
  const refuse = (fault: string): never => {
    throw new FedprepError("over-limit", `a round would take ${fault}`, {
      hint: "Lower bins, at_once or max_columns, or put a select step first.",
    });
  };
  if (total(batches.map((batch) => labelSumsIn(crossing, batch))) > MOST_LABEL_SUMS)
    refuse(`over ${counted(MOST_LABEL_SUMS, "label sum")}`);
  const sharedValues = crossing.rows * total(sharedSets.map((set) => cellCount(crossing, set)));
  if (sharedSets.length > 0 && (crossing.rows > LIMITS.sharedRows || sharedValues > LIMITS.sharedCells))
    refuse(
      `over ${counted(LIMITS.sharedCells, "shared value")}, for sets that span two parties without the label`,
    );
}

/** Every party calls this. The label holder gets each set's counts, and the others get empty lists. */
export async function countJointCells(
  context: Context,
  crossing: JointCrossing,
  sets: readonly number[][],
): Promise<Cells[]> {
  const { me } = context.parties;
  const { owners } = crossing;
  const labelHolder = judgeOf(context.job);
  const tables: Cells[] = sets.map(() => []);
  const batches = new Map<string, Batch>();
  const shared: { place: number; parts: Parts }[] = [];
  for (const [place, set] of sets.entries()) {
    const parts: Parts = new Map(
      set.map((column) => [owners[column], set.filter((each) => owners[each] === owners[column])]),
    );
    const featureHolders = [...parts.keys()].filter((party) => party !== labelHolder);
    if (featureHolders.length > 1) shared.push({ place, parts });
    else if (featureHolders.length === 1) {
      const [owner] = featureHolders;
      const labelHolderColumns = parts.get(labelHolder) ?? [];
      const key = `${owner} ${labelHolderColumns.join()}`;
      if (!batches.has(key)) batches.set(key, { owner, labelHolderColumns, ownerColumns: [], places: [] });
      batches.get(key)!.ownerColumns.push(parts.get(owner)!);
      batches.get(key)!.places.push(place);
    } else if (me === labelHolder) tables[place] = countOwnCells(crossing, set);
    await context.node.pause();
  }
  checkRoundSize(
    crossing,
    [...batches.values()],
    shared.map(({ place }) => sets[place]),
  );

  for (const [done, batch] of [...batches.values()].entries()) {
    context.node.progress("crossing bins", done / batches.size);
    if (me === batch.owner) await serveBatch(context, crossing, batch);
    else if (me === labelHolder)
      (await requestBatch(context, crossing, batch)).forEach(
        (table, at) => (tables[batch.places[at]] = table),
      );
  }
  for (const { place, parts } of shared) tables[place] = await countUnderSharing(context, crossing, parts);
  return tables;
}
