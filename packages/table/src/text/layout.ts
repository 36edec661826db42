/** Finds where a text's header and rows start, and the names of its columns. */
import { type ReadOptions, counted, folded } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { type Candidate, bestCandidate } from "./delimiter.ts";
import { judgeFirstRow } from "./first-row.ts";
import { lineEnds, linesOf } from "./lines.ts";
import { withSpacesForNuls } from "./padding.ts";
import { escapesQuotes, hasBlankRowNameField, isQuotedAsByR, withDoubledQuotes } from "./r-table.ts";

/** The first row is compared with this many lines, so that its categories have a chance to recur. */
const LINES_COMPARED = 200;
const CELLS_COMPARED = 20_000;

export interface Layout {
  delimiter: string;
  /** The column names, one for each field of a row. */
  header: string[];
  /** Absent if the file has no header. */
  headerLine?: number;
  /** Whether the first column holds R's row names. */
  rowNames: boolean;
  /** Whether a quote inside a cell is written with a backslash before it. */
  backslashes: boolean;
  /** Warnings about the guesses that were made. */
  warnings: string[];
  /** The byte and the line at which the rows start. */
  bodyAt: number;
  bodyLine: number;
}

/** The read option `names`, with a blank one in front if it leaves out R's row names. */
function givenHeader(
  file: string,
  names: string[],
  { short, width, lines }: Candidate,
  hasHeader: boolean,
): string[] {
  if (short && names.length === width - 1) return ["", ...names];
  const fields = hasHeader && !short ? (lines.at(1)?.cells.length ?? width) : width;
  if (names.length === fields) return names;
  throw badFile(
    file,
    `the read option names has ${counted(names.length, "name")}, and the first row has ${counted(fields, "field")}`,
    "Give one name for each column. If the file has a title, remove it. If its delimiter was misjudged, set the read option delimiter.",
  );
}

/** Finds a text's layout. `isText` is false for a sheet's cells, to which R's conventions do not apply. */
export function findLayout(file: string, bytes: Buffer, options: ReadOptions, isText: boolean): Layout {
  const escapes = isText && escapesQuotes(bytes);
  const head = withSpacesForNuls(escapes ? withDoubledQuotes(bytes) : bytes);
  const best = bestCandidate(file, head, options, isText);
  const { delimiter, titles, short, width, from } = best;
  const lines = best.lines.slice(titles);
  const [first] = lines;
  const lineAt = (byte: number): number => lineEnds(head, byte).length + 1;
  const cells = short ? ["", ...first.cells] : first.cells;
  const judge = (): ReturnType<typeof judgeFirstRow> => {
    const below = linesOf(
      head,
      first.end,
      delimiter,
      Math.min(LINES_COMPARED, Math.ceil(CELLS_COMPARED / width)),
    );
    return judgeFirstRow(
      cells,
      below.map((line) => line.cells),
    );
  };

  const { names, header_line } = options;
  const line = lineAt(first.start);
  const verdict = names === undefined && header_line === undefined ? judge() : undefined;
  if (verdict === "data")
    throw badFile(
      file,
      `line ${line} looks like a row of data, so the file seems to have no header`,
      `Add a header, or list the columns' names in the read option names. If line ${line} is the header, set the read option header_line to ${line}.`,
    );
  // A table that was written with these names can be read with the same options.
  const hasHeader =
    names === undefined || header_line !== undefined || cells.map(folded).join() === names.map(folded).join();
  const quotedByR = isText && isQuotedAsByR(head, short ? lines.slice(0, 2) : [first]);
  const warnings = [
    titles > 0 &&
      `line ${line} is taken as the header, and what is above it as a title; the read option header_line settles that`,
    verdict === "maybe-data" &&
      `line ${line} is taken as the header, but could be a row of data, and other parties see column names; ` +
        `if it is data, list the names in the read option names, and otherwise set header_line to ${line}`,
    short &&
      !quotedByR &&
      names === undefined &&
      "the header is one name short, so each row is taken to start with a row name, as R writes it; if another name is missing, add it",
    !hasHeader &&
      judge() === "header" &&
      `line ${line} looks like a header, and is read as data because names are given; to replace it, set the read option header_line to ${line}`,
  ];
  const header = names ? givenHeader(file, names, best, hasHeader) : cells;
  const bodyAt = hasHeader ? first.end : from;
  return {
    delimiter,
    header,
    headerLine: hasHeader ? line : undefined,
    rowNames: header[0] === "" && (short || (isText && hasBlankRowNameField(head, lines))),
    backslashes: escapes ?? (quotedByR && (short || delimiter === " ")),
    warnings: warnings.filter((warning) => warning !== false),
    bodyAt,
    bodyLine: lineAt(bodyAt),
  };
}
