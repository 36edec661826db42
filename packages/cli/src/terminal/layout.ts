import { relative } from "node:path";
import { type FedprepError, printable } from "@fedprep/core";

const WIDTH = 100;

export function wrap(text: string, indent: string): string {
  const lines = [indent];
  for (const [index, word] of text.split(" ").entries()) {
    const last = lines.length - 1;
    if (index === 0) lines[last] += word;
    else if (lines[last].length + 1 + word.length > WIDTH) lines.push(indent + word);
    else lines[last] += ` ${word}`;
  }
  return lines.join("\n");
}

/** Formats rows as lines of aligned cells. `rightAligned` lists the columns that hold numbers. */
export function tabulate(rows: readonly string[][], rightAligned: readonly number[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    rightAligned.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

export function shortPath(path: string): string {
  const fromHere = relative(".", path);
  return fromHere.startsWith("..") ? path : fromHere;
}

/** A word of a suggested command, safe to paste into a shell. */
function shellWord(word: string): string {
  return /^[\w./=:-]+$/.test(word) ? word : `'${printable(word).replaceAll("'", String.raw`'\''`)}'`;
}

/** A command to suggest, which starts fedprep the way that this run was started. */
export function command(...words: string[]): string {
  const script = process.argv[1];
  const installed = process.env.npm_command === "exec" ? ["npx", "fedprep"] : ["fedprep"];
  return [...(script.endsWith(".js") ? ["node", shortPath(script)] : installed), ...words]
    .map(shellWord)
    .join(" ");
}

/** Formats a time in UTC, to the second. */
export function showTime(time: number | string): string {
  return new Date(time).toISOString().replace(/\.\d+/, "");
}

/** Formats an error like "party telco, step align: the cause [code]". */
export function describeError({
  message,
  party,
  step,
  code,
}: Pick<FedprepError, "message" | "code"> & { party?: string; step?: string }): string {
  const place = [party && `party ${party}`, step && `step ${step}`].filter(Boolean).join(", ");
  return `${place && `${place}: `}${printable(message)} [${code}]`;
}
