/** Finds the columns of a file that a job's steps read as dates. */
import { isMonth, namesLike } from "@fedprep/core";
import type { Plan } from "./planned-step.ts";

/**
 * `named` if a step reads this column of the file as dates, under its own name or a later one. `sought` if a step
 * takes it if it turns out to hold dates.
 */
export function datesWanted({ steps }: Plan, column: string): "named" | "sought" | undefined {
  let names = [column];
  let isSought = false;
  for (const { reads, writes, apply } of steps) {
    const isThisColumn = (name: string): boolean => namesLike(name, names).length > 0;
    const { named = [], sought = false } = reads.dates ?? {};
    if (named.some(isThisColumn)) return "named";
    isSought ||= sought;
    const copies = [...((apply ? writes.copies : undefined) ?? [])];
    names = [
      // A name that is given to another column no longer stands for this one.
      ...names.filter((name) => !copies.some(([copy]) => namesLike(copy, [name]).length > 0)),
      ...copies.filter(([, original]) => isThisColumn(original)).map(([copy]) => copy),
    ];
  }
  return isSought ? "sought" : undefined;
}

function holdsMonth(value: unknown): boolean {
  if (typeof value === "string") return isMonth(value);
  return typeof value === "object" && value !== null && Object.values(value).some(holdsMonth);
}

/** Whether a step's options have a category like Feb-1987, which would match no cell once months are respelt as dates. */
export const spellsMonths = ({ steps }: Plan): boolean =>
  steps.some(({ reads, options }) => reads.dates === undefined && holdsMonth(options));
