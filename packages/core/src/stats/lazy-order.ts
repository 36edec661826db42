import { type OrderStatistics, countBelow } from "./quantiles.ts";

/** A range of at most this many values is sorted in full. */
const SHORT = 32;
/** Beyond this depth the pivots have been bad, by chance or by design, so a full sort bounds the time. */
const MOST_DEPTH = 48;

/** A range of positions. It holds the values that belong there, though perhaps not yet in order. */
interface Range {
  start: number;
  end: number;
  depth: number;
  state: "unsorted" | "sorted" | Cut;
}

/** No value of `lower` is above the pivot, and none of `upper` below it. */
interface Cut {
  pivot: number;
  lower: Range;
  upper: Range;
}

/** Moves the values below `bound` to the front, with no branch to mispredict, and says where they end. */
function partition(values: Float64Array, start: number, end: number, bound: number): number {
  let front = start;
  for (let at = start; at < end; at++) {
    const value = values[at];
    values[at] = values[front];
    values[front] = value;
    front += +(value < bound);
  }
  return front;
}

/** Moves the values equal to `least` to the front, and says where they end. */
function partitionTies(values: Float64Array, start: number, end: number, least: number): number {
  let front = start;
  for (let at = start; at < end; at++) {
    const value = values[at];
    values[at] = values[front];
    values[front] = value;
    front += +(value === least);
  }
  return front;
}

/** A column's non-missing values, quicksorted only as far as each query needs. */
export class LazyOrder implements OrderStatistics {
  readonly count: number;
  /** The non-missing values, in no particular order. */
  readonly values: Float64Array;
  readonly #whole: Range;

  /** It copies the column, into `scratch` if that is given. */
  constructor(column: Float64Array, scratch: Float64Array = new Float64Array(column.length)) {
    let count = 0;
    for (let row = 0; row < column.length; row++) {
      const value = (scratch[count] = column[row]);
      count += +(value === value);
    }
    this.count = count;
    this.values = scratch.subarray(0, count);
    this.#whole = { start: 0, end: count, depth: 0, state: "unsorted" };
  }

  get firstIndexOfMax(): number {
    return this.count === 0 ? 0 : this.countBelow(this.valueAt(this.count - 1));
  }

  valueAt(index: number): number {
    this.#descend(({ upper }) => index < upper.start);
    return this.values[index];
  }

  /** How many values are less than `bound`. */
  countBelow(bound: number): number {
    const { start, end } = this.#descend(({ pivot }) => bound <= pivot);
    return start + countBelow(this.values.subarray(start, end), bound);
  }

  /**
   * Follows `goesLower` down the partitions, making them as needed, and returns the sorted range at the end.
   */
  #descend(goesLower: (cut: Cut) => boolean): Range {
    for (let range = this.#whole; ;) {
      if (range.state === "unsorted") range.state = this.#cut(range);
      if (range.state === "sorted") return range;
      range = goesLower(range.state) ? range.state.lower : range.state.upper;
    }
  }

  #cut({ start, end, depth }: Range): "sorted" | Cut {
    const values = this.values;
    if (end - start <= SHORT || depth > MOST_DEPTH) {
      values.subarray(start, end).sort();
      return "sorted";
    }
    const sample = new Float64Array(end - start > 64 * SHORT ? 31 : 3).map(
      (_, at, { length }) => values[start + Math.floor(((at + 0.5) * (end - start)) / length)],
    );
    const pivot = sample.sort()[sample.length >> 1];
    const below = partition(values, start, end, pivot);
    const middle = below > start ? below : partitionTies(values, start, end, pivot);
    return {
      pivot,
      lower: { start, end: middle, depth: depth + 1, state: below > start ? "unsorted" : "sorted" },
      upper: { start: middle, end, depth: depth + 1, state: "unsorted" },
    };
  }
}
