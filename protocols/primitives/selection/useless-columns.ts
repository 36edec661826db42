/** Tests whether columns are constant, duplicates or id-like over all parties' rows, mostly from sums of counts and hashes. */
import { createHash, createHmac, randomBytes } from "node:crypto";
import {
  type Column,
  LazyOrder,
  type TextColumn,
  categoryCounts,
  cellAt,
  isConstantRange,
  rowsIn,
  total,
  valueRange,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { KEYS_WITHIN_ROUNDING, keyOfValue, orderStatistics } from "../quantiles/pooled-quantiles.ts";
import { sumLists } from "../sums/pooled-sums.ts";

/** Takes six 16-bit words from a hash. They are small enough to square and sum exactly. */
const wordsOf = (digest: Buffer): number[] =>
  Array.from({ length: 6 }, (_, word) => digest.readUInt16LE(2 * word));
const hashOf = (text: string): Buffer => createHash("sha256").update(text).digest();
const sumOverParties = (context: Context, disclosure: string, lists: number[][]): Promise<number[][]> =>
  sumLists(ownPart(context, "horizontal"), disclosure, lists);

/** Whether all parties that have rows give the same text. A party with no rows gives none. */
async function allAgree(context: Context, texts: readonly (string | undefined)[]): Promise<boolean[]> {
  // The parties' texts are equal if and only if each word of their hashes has no variance.
  const sums = await sumOverParties(
    context,
    "constants",
    texts.map((text) =>
      [1, ...wordsOf(hashOf(text ?? "")).flatMap((word) => [word, word * word])].map((term) =>
        text === undefined ? 0 : term,
      ),
    ),
  );
  return sums.map(([parties, ...terms]) =>
    terms.every((sum, at) => at % 2 === 1 || sum * sum === parties * terms[at + 1]),
  );
}

function variesHere(column: Column): boolean {
  if (column.type === "string") return column.codes.some((code) => code !== column.codes[0]);
  const { values } = column;
  if (values.every(Number.isNaN)) return false;
  return values.some(Number.isNaN) || !isConstantRange(...valueRange(values));
}

/**
 * Gives three texts that identify the value of a column which does not vary at this party. The first is exact. The
 * other two give its cell in two grids that are half a cell apart, so numbers that differ only by rounding agree in one.
 */
function textsOfValue(column: Column): (string | undefined)[] {
  if (rowsIn(column) === 0) return [undefined, undefined, undefined];
  const first = cellAt(column, 0);
  if (column.type === "string" || first === null) return new Array<string>(3).fill(JSON.stringify(first));
  const [min, max] = valueRange(column.values);
  const halfCell = BigInt(KEYS_WITHIN_ROUNDING);
  const cells = [0n, halfCell].map((shift) => String((keyOfValue(min) + shift) / (2n * halfCell)));
  return [`${min} to ${max}`, ...cells];
}

/** Whether each column has only one value. Missing counts as a value, and numbers that differ only by rounding are equal. */
export async function areConstant(context: Context, columns: readonly Column[]): Promise<boolean[]> {
  const own = await mapPausing(context, columns, (column) => Number(variesHere(column)));
  const [varying] = await sumOverParties(context, "constants", [own]);
  const locallyConstant = columns.filter((_, at) => varying[at] === 0);
  const agreed = await allAgree(context, (await mapPausing(context, locallyConstant, textsOfValue)).flat());
  const constant = new Set(locallyConstant.filter((_, at) => agreed[3 * at]));
  // The parties' values in these columns agree to 14 digits. The pooled minimum and maximum decide whether they are constant.
  const close = locallyConstant
    .filter((_, at) => !agreed[3 * at] && (agreed[3 * at + 1] || agreed[3 * at + 2]))
    .filter((column) => column.type === "numeric");
  const orders = close.map(({ values }) => new LazyOrder(values));
  const found = await orderStatistics(context, "constants", orders, (count) => [0, count - 1]);
  for (const [at, { count, valueAt }] of found.entries())
    if (isConstantRange(valueAt(0), valueAt(count - 1))) constant.add(close[at]);
  return columns.map((column) => constant.has(column));
}

/** For each column, gives the first column that equals it in every row. That may be the column itself. */
export async function firstEquals(context: Context, columns: readonly Column[]): Promise<Column[]> {
  // Each party hashes under its own secret key, so a sum of hashes shows only whether it equals another column's sum.
  const key = randomBytes(32);
  const own = await mapPausing(context, columns, (column) => {
    const hash = createHmac("sha256", key).update(column.type);
    if (column.type === "string") hash.update(JSON.stringify(column.categories)).update(column.codes);
    else hash.update(column.values.map((value) => (Number.isNaN(value) ? NaN : value + 0)));
    return wordsOf(hash.digest());
  });
  const fingerprints = (await sumOverParties(context, "duplicates", own)).map(String);
  return fingerprints.map((each) => columns[fingerprints.indexOf(each)]);
}

const LEAST_VALUES = 100;
const VALUES_PER_BUCKET = 8;
const BUCKET_COUNTS = [12, 80, 600, 4_096];
/** With 12 buckets, only one in a billion columns of distinct values gives an estimate this high. */
const SURELY_REPEATS = 6;

/**
 * Whether a value occurs on average less than twice. Distinct values fall evenly into hash buckets, and
 * each repeat adds to χ², so χ² over its degrees of freedom estimates that average. If a column has common
 * values, many buckets would expose its rare ones. So it gets more buckets only while it may still be an id.
 */
export async function areIdLike(context: Context, columns: readonly TextColumn[]): Promise<boolean[]> {
  const counts = columns.map(categoryCounts);
  const [values] = await sumOverParties(context, "repeats", [counts.map(total)]);
  const hashes = await mapPausing(context, columns, async ({ categories }) => {
    const words = new Uint32Array(categories.length);
    for (const [code, text] of categories.entries()) {
      words[code] = hashOf(text).readUInt32LE();
      if (code % 0x10000 === 0xffff) await context.node.pause();
    }
    return words;
  });
  const idLike = columns.map(() => false);
  let undecided = [...columns.keys()].filter((at) => values[at] >= LEAST_VALUES);
  for (const most of BUCKET_COUNTS) {
    const own = await mapPausing(context, undecided, (at) => {
      const buckets = new Array<number>(Math.min(most, Math.floor(values[at] / VALUES_PER_BUCKET))).fill(0);
      hashes[at].forEach((hash, code) => (buckets[hash % buckets.length] += counts[at][code]));
      return buckets;
    });
    const pooled = await sumOverParties(context, "repeats", own);
    undecided = undecided.filter((at, index) => {
      const buckets = pooled[index];
      const expected = values[at] / buckets.length;
      const average = total(buckets.map((rows) => (rows - expected) ** 2 / expected)) / (buckets.length - 1);
      idLike[at] = average < 2;
      return average < SURELY_REPEATS && buckets.length === most;
    });
  }
  return idLike;
}
