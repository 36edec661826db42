/**
 * Gives the label holder each other party's scores for as many secret sets of weights as that party has columns.
 *
 * Who learns what: the label holder learns the span of each party's columns, that is, every score that any
 * weights on them could give. It does not learn which weights give which. The others learn nothing.
 *
 * Weaknesses: the span of one column is that column up to its scale and offset, and a column with few
 * distinct values can be picked out of a span, row by row. With a penalty, the label holder also learns how long
 * each set of weights is, which gives it the columns up to a rotation. Adding up several parties' scores would
 * hide nothing, since their correlations tell them apart again. So every party must be willing to show its own.
 *
 * Flow:
 * 1. Each party without the label makes its columns uncorrelated with the extreme rows shrunk, so that the
 *    other rows keep their precision. It then applies a random rotation of its own.
 * 2. It sends the label holder each of the resulting combinations, row by row.
 *
 * In a mixed job counterparts draw their rotation together, so every group has the same combinations.
 */
import { type Disclosure, type Job, dot, partyNames, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { among } from "../../engine/parts.ts";
import { type Combinations, type ModelColumns, combinationsAt, valuesOf } from "./basis.ts";
import { type Design, whitenBulk, withIntercept } from "./design.ts";
import { shrinkingFactors } from "./extreme-values.ts";
import { labelHolder } from "./model.ts";
import { penaltyMatrix } from "./penalty.ts";
import { randomRotation } from "./rotation.ts";
import { whitenWeighted } from "./whitening.ts";

export function spanDisclosure(job: Job, holder: string, l2: number): Disclosure {
  const from = partyNames(job).filter((party) => party !== holder);
  const penalty =
    l2 > 0
      ? "; and the inner products of those sets of weights, which show the columns up to a rotation"
      : "";
  return {
    id: "span",
    from,
    to: [holder],
    what: `if a party has extreme values, and only if no policy withholds it under two_party_sums, each row's score for as many secret sets of weights as it has columns; those span its columns, and can show each row's value in a lone column, a flag or a binned column${penalty}`,
    ...(from.length === 1 && { two_party_sum: true }),
  };
}

/** Declares the random numbers that counterparts without the label sum in a mixed job, to agree on a rotation. */
export function rotationDisclosure(job: Job): Disclosure {
  const what = "if a party has extreme values, random numbers that say nothing about the data";
  return { id: "rotation", from: partyNames(job), to: partyNames(job), what };
}

/** How many combinations span the columns of the parties without the label. */
export const spanSize = (group: Context, counts: readonly number[]): number =>
  total(counts) - counts[group.parties.all.indexOf(labelHolder(group))];

/** Where a party's combinations start among those of all the parties without the label. */
export function spanStart(group: Context, counts: readonly number[], owner: string): number {
  const theirs = counts.with(group.parties.all.indexOf(labelHolder(group)), 0);
  return total(theirs.slice(0, group.parties.all.indexOf(owner)));
}

/** Whether this party's policy keeps it from offering the span of its columns. */
export const withholdsSpan = (group: Context, { basis }: Design): boolean =>
  group.parties.me !== labelHolder(group) &&
  basis.length > 0 &&
  group.safeguards?.mayBeAloneInSum() === false;

/** Sends values from `owner` to the label holder. The label holder passes the same number of zeros. */
function transfer(group: Context, owner: string, values: Float64Array): Promise<Float64Array | undefined> {
  const holder = labelHolder(group);
  const pair = group.parties.all.filter((party) => party === holder || party === owner);
  return among(group, pair, "vertical").devices.sumTo("span", holder, values);
}

/** Runs at a party without the label. It gives the combinations whose values it has sent. */
export async function offerSpan(
  group: Context,
  counterparts: Context,
  design: Design,
): Promise<Combinations> {
  if (design.basis.length === 0) return { weights: [], offsets: [] };
  group.safeguards?.checkAloneInSum();
  const whitened = await whitenBulk(counterparts, design);
  const rotation = await randomRotation(counterparts, design.basis.length);
  const rotated = await combinationsAt(group, whitened, rotation);
  for (const [at, weights] of rotated.weights.entries()) {
    const [scores] = await valuesOf(group, design, { weights: [weights], offsets: [rotated.offsets[at]] });
    await transfer(group, group.parties.me, scores);
  }
  if (design.l2 > 0) await transfer(group, group.parties.me, penaltyMatrix(design, rotated.weights));
  return rotated;
}

/**
 * Runs at the label holder. It gives a design whose columns are its own followed by the others' combinations, or
 * `undefined` if those columns are collinear.
 */
export async function receiveSpan(
  group: Context,
  counterparts: Context,
  design: Design,
  counts: readonly number[],
): Promise<Design | undefined> {
  const size = spanSize(group, counts);
  const own = design.values.length;
  const theirs: Float64Array[] = [];
  const penalty = new Float64Array(size * size);
  for (const owner of group.parties.peers) {
    const first = theirs.length;
    const width = counts[group.parties.all.indexOf(owner)];
    const receive = async (length: number): Promise<Float64Array> =>
      (await transfer(group, owner, new Float64Array(length)))!;
    while (theirs.length < first + width) {
      group.node.progress(`epoch ${theirs.length + 1}`);
      theirs.push(await receive(group.data.table.sourceRows.length));
    }
    if (design.l2 === 0 || width === 0) continue;
    const block = await receive(width * width);
    for (let row = 0; row < width; row++)
      penalty.set(block.subarray(row * width, (row + 1) * width), (first + row) * size + first);
  }

  const columns: ModelColumns = {
    values: [...design.values, ...theirs],
    constant: [...design.constant, ...theirs.map(() => false)],
    l2: design.l2,
    penalise(weights) {
      const all = Array.from(weights);
      const onTheirs = all.slice(own);
      return [
        ...design.penalise(all.slice(0, own)),
        ...onTheirs.map((_, at) => dot(penalty.subarray(at * size, (at + 1) * size), onTheirs)),
      ];
    },
  };
  const factors = await shrinkingFactors(group, columns.values);
  const { collinear, ...combinations } = await whitenWeighted(counterparts, "gradients", columns, factors);
  if (collinear.includes(true)) return undefined;
  const basis = { ...columns, ...combinations, basis: await valuesOf(group, columns, combinations) };
  return { ...withIntercept(group, basis, design.rows), rows: design.rows };
}
