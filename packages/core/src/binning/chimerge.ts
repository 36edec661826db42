import type { BinCounts } from "./bins.ts";

/** The chance that χ² on one degree of freedom exceeds `statistic`, which is erfc(√(χ²/2)). */
export function chiSquareTail(statistic: number): number {
  const x = Math.sqrt(statistic / 2);
  const density = Math.exp(-x * x) / Math.sqrt(Math.PI);
  if (x < 2) {
    // The series for erf whose terms are all positive.
    let sum = 0;
    for (let n = 0, term = x; term > 1e-18; n++, term *= (2 * x * x) / (2 * n + 1)) sum += term;
    return 1 - 2 * density * sum;
  }
  // Laplace's continued fraction keeps its relative accuracy far into the tail.
  let denominator = x;
  for (let n = 200; n > 0; n--) denominator = x + n / 2 / denominator;
  return density / denominator;
}

interface Run {
  lastBin: number;
  rows: bigint;
  positives: bigint;
}

/** A χ² statistic as an exact fraction, so that rounding never decides a tie. */
interface Fraction {
  above: bigint;
  below: bigint;
}

function chiSquare(left: Run, right: Run): Fraction {
  const rows = left.rows + right.rows;
  const positives = left.positives + right.positives;
  const margins = left.rows * right.rows * positives * (rows - positives);
  if (margins === 0n) return { above: 0n, below: 1n };
  const determinant = left.positives * right.rows - right.positives * left.rows;
  return { above: rows * determinant * determinant, below: margins };
}

/** The positions of the splits that ChiMerge keeps. The else bin takes no part. */
export function chiMergeCuts({ totals, positives }: BinCounts, bins: number, pValue: number): number[] {
  const runs: Run[] = totals
    .slice(0, -1)
    .map((rows, bin) => ({ lastBin: bin, rows: BigInt(rows), positives: BigInt(positives[bin]) }));
  const pairs = runs.slice(1).map((right, left) => chiSquare(runs[left], right));

  while (runs.length > bins) {
    let least = 0;
    for (const [pair, { above, below }] of pairs.entries()) {
      if (above * pairs[least].below < pairs[least].above * below) least = pair;
    }
    if (chiSquareTail(Number(pairs[least].above) / Number(pairs[least].below)) < pValue) break;

    const [absorbed] = runs.splice(least, 1);
    runs[least].rows += absorbed.rows;
    runs[least].positives += absorbed.positives;
    pairs.splice(least, 1);
    for (const pair of [least - 1, least]) {
      if (pair >= 0 && pair < pairs.length) pairs[pair] = chiSquare(runs[pair], runs[pair + 1]);
    }
  }
  return runs.slice(0, -1).map((run) => run.lastBin);
}
