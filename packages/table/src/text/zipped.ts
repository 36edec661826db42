/** A zip archive is read if it is an xlsx workbook, or if it holds one file of text. */
import { FedprepError, counted } from "@fedprep/core";
import type { Entry } from "yauzl";
import { badFile } from "../faults.ts";
import { SAVE_AS_XLSX, type UnreadFormat, unreadFormat } from "../formats.ts";
import { ZipArchive, unpacksTooFar } from "../zip-archive.ts";
import { PIECE_BYTES, type Pieces, take } from "./bytes.ts";

/** Formats that are zip archives, each known by the name of a file in it. */
const UNREAD: [RegExp, UnreadFormat][] = [
  [/^xl\/workbook\.bin$/i, { what: "a binary Excel workbook (xlsb)", conversion: SAVE_AS_XLSX }],
  [/^META-INF\/manifest\.xml$/, { what: "an OpenDocument file (ods)", conversion: SAVE_AS_XLSX }],
  [/^Index\/.*\.iwa$/, { what: "an Apple Numbers file", conversion: "Export it as xlsx or CSV." }],
  [
    /^(word\/document|ppt\/presentation)\.xml$/,
    {
      what: "a Word or PowerPoint file",
      conversion: "Copy the table into a spreadsheet, and save it as xlsx.",
    },
  ],
];

/** Folders, and the files that macOS and Windows add by themselves. */
const CLUTTER = /\/$|^__MACOSX\/|(^|\/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$/i;

function onlyFile(file: string, { entries }: ZipArchive): Entry {
  const files = entries.filter(({ fileName }) => !CLUTTER.test(fileName));
  if (files.length === 0) throw badFile(file, "this zip archive holds no file", "Pack the table again.");
  if (files.length > 1)
    throw badFile(
      file,
      `this zip archive holds ${counted(files.length, "file")}, and only an archive of one file is read`,
      "Unpack the one that is the table.",
    );
  const [entry] = files;
  if (entry.isEncrypted())
    throw badFile(file, "this zip archive is encrypted", "Unpack it with its password.");
  if (!entry.canDecodeFileData())
    throw badFile(file, "this zip archive is compressed by a method other than deflate", "Unpack it first.");
  if (unpacksTooFar(entry))
    throw new FedprepError("over-limit", `${file} would unpack to over 200 times its size`, {
      hint: "If you trust it, unpack it first.",
    });
  return entry;
}

/** Whether a zip archive is an xlsx workbook. It refuses the other zip-based formats that it recognises. */
export async function isWorkbook(file: string): Promise<boolean> {
  const archive = await ZipArchive.open(file);
  archive.close();
  const holds = (name: RegExp): boolean => archive.entries.some(({ fileName }) => name.test(fileName));
  const unread = UNREAD.find(([name]) => holds(name));
  if (unread) throw unreadFormat(file, unread[1]);
  return holds(/^_rels\/\.rels$/i);
}

/** The bytes of the archive's only file. */
export async function* unzipped(file: string): Pieces {
  const archive = await ZipArchive.open(file);
  let pieces: Pieces | undefined;
  try {
    pieces = archive.read(onlyFile(file, archive));
    for (let piece; (piece = await take(pieces, PIECE_BYTES)).length > 0;) yield piece;
  } finally {
    await pieces?.return();
    archive.close();
  }
}
