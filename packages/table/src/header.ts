import {
  FedprepError,
  LIMITS,
  counted,
  listed,
  namesLike,
  parseNumber,
  quoted,
  suggest,
} from "@fedprep/core";
import { badFile } from "./faults.ts";
import { originalText } from "./formulas.ts";

/** Whether `columnNames` made this name up for a blank one. */
export const isUnnamed = (name: string): boolean => /^column_\d+$/.test(name);

/**
 * Whether the header may really be a title or a row of data. Its cells must then not be suggested or printed.
 */
const mayNotBeHeader = (names: readonly string[]): boolean =>
  names.some((name) => isUnnamed(name) || parseNumber(name.trim()) !== undefined);

/** A hint for a column that a table lacks. */
export function suggestColumn(name: string, names: readonly string[]): string {
  const twins = namesLike(name, names);
  if (twins.length > 1) return `Write one of ${listed(twins.map(quoted))} exactly.`;
  return mayNotBeHeader(names)
    ? "Check the name's spelling, and with fedprep inspect that the header was found."
    : suggest(name, names);
}

/** Trims the names, numbers the blank ones, and refuses those that cannot be told apart. */
export function columnNames(file: string, header: readonly string[], line?: number): string[] {
  if (header.length > LIMITS.columns) {
    throw new FedprepError("over-limit", `${file} has ${counted(header.length, "column")}`, {
      hint: `A table may have ${counted(LIMITS.columns, "column")}. Split it.`,
    });
  }
  const where = line === undefined ? "" : `on line ${line}, `;
  const positions = new Map<string, number>();
  return header.map((cell, index) => {
    const name = originalText(cell.replaceAll("\0", " ").trim()) || `column_${index + 1}`;
    if (name.length > LIMITS.nameLength)
      throw badFile(file, `${where}the name of column ${index + 1} is too long`, "Shorten it.");
    const earlier = positions.get(name.toLowerCase());
    if (earlier !== undefined) {
      throw badFile(
        file,
        `${where}columns ${earlier + 1} and ${index + 1} ${mayNotBeHeader(header) ? "have one name" : `are both called ${quoted(name)}`}`,
        `Names must differ in more than case.${line === undefined ? "" : " If that is not the header, set the read option header_line."}`,
      );
    }
    positions.set(name.toLowerCase(), index);
    return name;
  });
}
