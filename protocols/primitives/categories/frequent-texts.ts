/** Finds the texts that occur in at least a given number of rows. No rarer text is revealed to the peers. */
import {
  type Disclosure,
  FedprepError,
  type Job,
  compareCodePoints,
  counted,
  quoted,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { searchKeys } from "../quantiles/key-search.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { type Tally, hashSearch, spellTexts } from "./pooled-categories.ts";

/** The most ranges of hashes that the search follows in one column. */
const MOST_FOLLOWED = 100_000;

export interface Frequent extends Tally {
  /** The number of rows with any text, including the rare texts. */
  allRows: number;
}

export const frequentDisclosure = (job: Job, what: string): Disclosure =>
  pooledDisclosure(
    job,
    "frequent",
    `${what}, with their row counts; for rarer values, the row counts in ranges of their hashes, which can often show that a guessed value is absent`,
  );

/** Keeps each tally's texts that have at least `least` rows over all parties, and sorts them by code point. */
export async function frequentTexts(
  context: Context,
  tallies: readonly Tally[],
  least: (allRows: number) => number,
): Promise<Frequent[]> {
  const sorted = (name: string, entries: [string, number][], allRows: number): Frequent => {
    entries.sort(([left], [right]) => compareCodePoints(left, right));
    return { name, texts: entries.map(([text]) => text), rows: entries.map(([, rows]) => rows), allRows };
  };
  if (!isPooled(context.job))
    return mapPausing(context, tallies, ({ name, texts, rows }) => {
      const enough = least(total(rows));
      return sorted(
        name,
        texts.flatMap((text, at): [string, number][] => (rows[at] >= enough ? [[text, rows[at]]] : [])),
        total(rows),
      );
    });
  const searches = await mapPausing(context, tallies, (tally) =>
    hashSearch(tally, (ranges, allRows) => {
      const kept = ranges.filter(({ rows }) => rows >= least(allRows));
      if (kept.length <= MOST_FOLLOWED) return kept;
      throw new FedprepError(
        "over-limit",
        `column ${quoted(tally.name)} has more than ${counted(MOST_FOLLOWED, "frequent text")} to look for`,
        {
          hint: "Raise min_count.",
        },
      );
    }),
  );
  const found = await searchKeys(context, "frequent", "finding frequent values", searches);
  const spelt = await spellTexts(context, "frequent", tallies, found);
  return found.map(({ ranges, allRows }, index) =>
    sorted(
      tallies[index].name,
      spelt[index].map((text, at) => [text, ranges[at].rows]),
      allRows,
    ),
  );
}
