/** Tells text columns of dates, prose and categories apart. */
import {
  type Disclosure,
  type Job,
  type TextColumn,
  categoryCounts,
  isClearDate,
  total,
  wordsOf,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { pooledDisclosure, sumLists } from "../sums/pooled-sums.ts";

export type TextKind = "date" | "prose" | "category";

const PROSE_WORDS = 4;

export const kindsDisclosure = (job: Job): Disclosure =>
  pooledDisclosure(
    job,
    "kinds",
    `each text column's number of values, and how many are dates or have ${PROSE_WORDS} or more words`,
  );

/**
 * A column's kind is `date` if all its values are dates, `prose` if most have several words, and otherwise `category`.
 * All parties that have the column get the same answer.
 */
export async function textKinds(context: Context, columns: readonly TextColumn[]): Promise<TextKind[]> {
  const own = await mapPausing(context, columns, (column) => {
    const counts = categoryCounts(column);
    const rowsWhere = (test: (text: string) => unknown): number =>
      total(counts.filter((_, code) => test(column.categories[code])));
    return [total(counts), rowsWhere(isClearDate), rowsWhere((text) => wordsOf(text).length >= PROSE_WORDS)];
  });
  const pooled = await sumLists(ownPart(context, "horizontal"), "kinds", own);
  return pooled.map(([rows, dates, wordy]) =>
    rows > 0 && dates === rows ? "date" : 2 * wordy > rows ? "prose" : "category",
  );
}

/** The disclosures of a step that calls `columnsOfKind`. */
export const kindsDisclosures = (job: Job, { columns }: StepInfo): Disclosure[] =>
  job.partition === "vertical" || columns ? [] : [kindsDisclosure(job)];

/** The text columns that the step names. If it names none, all the text columns of this kind. */
export async function columnsOfKind(context: Context, kind: TextKind): Promise<TextColumn[]> {
  const text = context.data.columns.filter((column) => column.type === "string");
  if (context.step.columns) return text;
  const kinds = await textKinds(context, text);
  if (!kinds.includes(kind) && context.job.partition === "horizontal")
    context.node.warn(
      `no column holds ${kind === "date" ? "dates whose day and month are all unambiguous" : "prose"}; to use others, list them under columns`,
    );
  return text.filter((_, at) => kinds[at] === kind);
}
