/** Writes one sheet as a stream. Text goes in as text cells, which a spreadsheet never runs. */
import { createWriteStream } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { FedprepError, counted, quoted } from "@fedprep/core";
import { ZipFile } from "yazl";
import { SHEET_LIMITS, columnLetters, escapedText } from "./sheet-cells.ts";
import { MOST_SHEET_BYTES } from "./xml-archive.ts";

export type SheetCell = string | number | null;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = "application/vnd.openxmlformats";

const pointingTo = (kind: string, target: string): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" Type="${RELATIONS}/${kind}" Target="${target}"/></Relationships>`;

const FIXED_PARTS = {
  "[Content_Types].xml": [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${CONTENT}-package.relationships+xml"/>`,
    `<Default Extension="xml" ContentType="application/xml"/>`,
    `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}-officedocument.spreadsheetml.sheet.main+xml"/>`,
    `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${CONTENT}-officedocument.spreadsheetml.worksheet+xml"/>`,
    "</Types>",
  ].join(""),
  "_rels/.rels": pointingTo("officeDocument", "xl/workbook.xml"),
  "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets><sheet name="data" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  "xl/_rels/workbook.xml.rels": pointingTo("worksheet", "worksheets/sheet1.xml"),
};

const tooMuch = (what: string): FedprepError =>
  new FedprepError("over-limit", `a workbook cannot hold ${what}`, { hint: "Write CSV or Parquet." });

async function* sheetXml(
  header: readonly string[],
  batches: AsyncIterable<SheetCell[][]>,
): AsyncGenerator<Buffer> {
  const letters = header.map((_, column) => columnLetters(column));
  let row = 0;
  const cellXml = (cell: SheetCell, column: number): string => {
    if (cell === null) return "";
    const start = `<c r="${letters[column]}${row}"`;
    if (typeof cell === "number") return `${start}><v>${cell}</v></c>`;
    if (cell.length > SHEET_LIMITS.characters)
      throw tooMuch(
        `the cell of over ${counted(SHEET_LIMITS.characters, "character")} in column ${quoted(header[column])}, data row ${row - 1}`,
      );
    return `${start} t="inlineStr"><is><t xml:space="preserve">${escapedText(cell)}</t></is></c>`;
  };
  const rowXml = (cells: readonly SheetCell[]): string => {
    if (++row > SHEET_LIMITS.rows) throw tooMuch(`more than ${counted(SHEET_LIMITS.rows - 1, "row")}`);
    // A row with no cells would be lost, so it gets one #N/A cell.
    return `<row r="${row}">${cells.map(cellXml).join("") || `<c r="A${row}" t="e"><v>#N/A</v></c>`}</row>`;
  };
  yield Buffer.from(`${DECLARATION}<worksheet xmlns="${MAIN}"><sheetData>${rowXml(header)}`);
  let bytes = 0;
  for await (const batch of batches) {
    const piece = Buffer.from(batch.map(rowXml).join(""));
    if ((bytes += piece.length) > MOST_SHEET_BYTES) throw tooMuch("so many cells");
    yield piece;
  }
  yield Buffer.from("</sheetData></worksheet>");
}

export async function writeWorkbook(
  file: string,
  header: readonly string[],
  batches: AsyncIterable<SheetCell[][]>,
): Promise<void> {
  const zip = new ZipFile();
  const archive = zip.outputStream as Readable;
  const sheet = Readable.from(sheetXml(header, batches), { objectMode: false });
  // yazl does not forward errors to its output stream.
  for (const source of [sheet, zip]) source.on("error", (error: Error) => archive.destroy(error));
  for (const [part, xml] of Object.entries(FIXED_PARTS)) zip.addBuffer(Buffer.from(DECLARATION + xml), part);
  zip.addReadStream(sheet, "xl/worksheets/sheet1.xml", { compressionLevel: 3 });
  zip.end();
  await pipeline(archive, createWriteStream(file, { mode: 0o600 })).finally(() => sheet.destroy());
}
