/** Finds a workbook's sheet, and what its cells refer to. */
import { findName, listed, quoted, suggest } from "@fedprep/core";
import { badFile, setOption } from "../faults.ts";
import type { Reading } from "../source.ts";
import type { Cell, Records } from "./records.ts";
import { type Shown, shownAs } from "./sheet-cells.ts";
import { type Shared, SheetRows, StringText } from "./sheet-rows.ts";
import { MOST_SHEET_BYTES, type Relation, XmlArchive } from "./xml-archive.ts";

interface Sheet {
  name: string;
  part: string;
  visible: boolean;
}

interface Contents extends Pick<Shared, "from1904" | "uncalculated"> {
  sheets: Sheet[];
  relations: Relation[];
}

const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";

async function readContents(archive: XmlArchive): Promise<Contents> {
  const main = (await archive.relations("")).find(({ kind }) => kind === "officeDocument")?.part;
  if (!main?.endsWith("workbook.xml"))
    throw badFile(
      archive.file,
      "this is a zip archive, and no xlsx workbook",
      "Unpack it, or save it as xlsx or CSV.",
    );
  const contents: Contents = {
    sheets: [],
    relations: await archive.relations(main),
    from1904: false,
    uncalculated: false,
  };
  await archive.visit(main, {
    open(tag, { name = "", state = "visible", date1904, fullCalcOnLoad, ...others }) {
      if (tag === "workbookPr" && isTrue(date1904)) contents.from1904 = true;
      if (tag === "calcPr") contents.uncalculated = isTrue(fullCalcOnLoad);
      if (tag !== "sheet") return;
      const [, wanted] = Object.entries(others).find(([key]) => key.endsWith(":id")) ?? [];
      const part = contents.relations.find(({ id, kind }) => id === wanted && kind === "worksheet")?.part;
      if (part !== undefined) contents.sheets.push({ name, part, visible: state === "visible" });
    },
  });
  return contents;
}

async function hasCells(archive: XmlArchive, { part }: Sheet): Promise<boolean> {
  const tags = new Set<string>();
  const noting = { tags, open: (tag: string) => tags.add(tag) };
  for await (const { tags: seen } of archive.walk(part, noting, MOST_SHEET_BYTES))
    if (seen.has("v") || seen.has("is")) return true;
  return false;
}

async function chooseSheet(archive: XmlArchive, sheets: Sheet[], wanted: string | undefined): Promise<Sheet> {
  const names = sheets.map(({ name }) => name);
  if (wanted !== undefined) {
    const name = findName(wanted, names);
    const at = name !== undefined ? names.indexOf(name) : /^\d+$/.test(wanted) ? Number(wanted) - 1 : -1;
    if (at >= 0 && at < sheets.length) return sheets[at];
    throw badFile(archive.file, `there is no sheet ${quoted(wanted)}`, suggest(wanted, names));
  }
  const filled: Sheet[] = [];
  for (const sheet of sheets) if (sheet.visible && (await hasCells(archive, sheet))) filled.push(sheet);
  if (filled.length === 1) return filled[0];
  throw badFile(
    archive.file,
    filled.length === 0 ? "no visible sheet has any cells" : "several sheets have cells",
    setOption("sheet", `one of ${listed(names.map(quoted))}`),
  );
}

async function readStrings(archive: XmlArchive, part: string): Promise<string[]> {
  const strings: string[] = [];
  const value = new StringText();
  await archive.visit(part, {
    open: (tag) => value.open(tag),
    text: (text) => value.text(text),
    close: (tag) => (tag === "si" ? strings.push(value.take()) : value.close(tag)),
  });
  return strings;
}

async function readStyles(archive: XmlArchive, part: string): Promise<Shown[]> {
  const codes = new Map<string, string>();
  const styles: Shown[] = [];
  let list = "";
  await archive.visit(part, {
    open(tag, { numFmtId = "0", formatCode = "" }) {
      if (tag === "numFmts" || tag === "cellXfs") list = tag;
      if (list === "numFmts" && tag === "numFmt") codes.set(numFmtId, formatCode);
      if (list === "cellXfs" && tag === "xf") styles.push(shownAs(codes.get(numFmtId) ?? Number(numFmtId)));
    },
    close(tag) {
      if (tag === list) list = "";
    },
  });
  return styles;
}

async function* sheetBatches(
  file: string,
  { part }: Sheet,
  { relations, from1904, uncalculated }: Contents,
  { signal, warn }: Reading,
): AsyncGenerator<Cell[][]> {
  const archive = await XmlArchive.open(file, signal);
  try {
    const [strings, styles] = ["sharedStrings", "styles"].map((each) =>
      relations.find(({ kind }) => kind === each),
    );
    const sheet = new SheetRows(file, {
      strings: strings ? await readStrings(archive, strings.part) : [],
      styles: styles ? await readStyles(archive, styles.part) : [],
      from1904,
      uncalculated,
    });
    for await (const { rows } of archive.walk(part, sheet, MOST_SHEET_BYTES)) {
      // A gap in the sheet can add a million blank rows at once, so they are yielded in batches.
      for (let at = 0; at < rows.length; at += 1_000) yield rows.slice(at, at + 1_000);
      rows.length = 0;
    }
    if (sheet.merged)
      warn(
        `${file}: ${sheet.merged} is merged, and only the first row of merged cells has their value; unmerge and fill them if they are data`,
      );
    if (sheet.failed)
      warn(
        `${file}: cell ${sheet.failed} holds a formula's error, and such cells are read as text; correct them, or list them in the read option missing`,
      );
  } finally {
    archive.close();
  }
}

export async function readWorkbook(
  file: string,
  wanted: string | undefined,
  reading: Reading,
): Promise<Records> {
  const archive = await XmlArchive.open(file, reading.signal);
  try {
    const contents = await readContents(archive);
    const sheet = await chooseSheet(archive, contents.sheets, wanted);
    return {
      facts: { format: "xlsx", sheet: sheet.name },
      batches: sheetBatches(file, sheet, contents, reading),
    };
  } finally {
    archive.close();
  }
}
