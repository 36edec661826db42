/** What reading a whole table and streaming one have in common. */
import { FedprepError, type Origin, cellText, findName, quoted } from "@fedprep/core";
import type { TableContext } from "./columns/ambiguous-formats.ts";
import { suggestColumn } from "./header.ts";
import type { Cells, Heading, Reading } from "./source.ts";

/**
 * Finds a column's position, ignoring case, padding and Unicode form. If it is absent, the error names it by
 * `role`.
 */
export function positionOf(file: string, names: readonly string[], name: string, role = "column"): number {
  const found = findName(name, names);
  if (found !== undefined) return names.indexOf(found);
  throw new FedprepError("bad-column", `${file} has no ${role} ${quoted(name)}`, {
    hint: suggestColumn(name, names),
  });
}

export function contextOf(
  { name, read = {} }: Origin,
  { names, facts }: Heading,
  { warn }: Reading,
  first: () => Cells | undefined,
): TableContext {
  const present = async (column: number): Promise<string[]> =>
    ((await first()?.numerals?.(column)) ?? [])
      .flatMap((cell) => cellText(cell) ?? [])
      .filter((text) => !read.missing?.includes(text));
  return {
    file: name,
    options: read,

    continental: facts.delimiter === "semicolon",
    names,
    firstCells: () => Promise.all(names.map((_, column) => present(column))),
    warn,
  };
}
