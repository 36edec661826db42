/** Tells a file's format from its first bytes, whatever its name, and refuses the formats that are not read. */
import type { FedprepError } from "@fedprep/core";
import { badFile } from "./faults.ts";

/** Every signature lies within this many bytes of the start. */
export const SIGNATURE_BYTES = 512;

export type Format = "parquet" | "gzip" | "zip" | "text";

export interface UnreadFormat {
  /** Completes the sentence "this is ...". */
  what: string;
  /** How to turn it into a file that is read. */
  conversion: string;
}

const toParquet = (reader: string): string => `in Python: pandas.${reader}.to_parquet("table.parquet")`;
const UNPACK = "Unpack it first. Only gzip and zip are read as they are.";
export const SAVE_AS_XLSX = "Open it in a spreadsheet, and save it as xlsx or CSV with no password.";

/** Each pattern is matched against the first bytes, read as one character each. */
/* eslint-disable no-control-regex */
const READ: [RegExp, Format][] = [
  [/^PAR1(?![,;\t|])/, "parquet"],
  [/^\x1f\x8b/, "gzip"],
  [/^PK(\x03\x04|\x05\x06)/, "zip"],
];

const UNREAD: [signature: RegExp, what: string, conversion: string][] = [
  [
    // Older releases start with the version, the byte order and the file type.
    /^<stata_dta>|^[\x66-\x73][\x00-\x02]\x01\x00/,
    "a Stata file",
    `Convert it in Stata with export delimited, or ${toParquet("read_stata(FILE)")}`,
  ],
  [
    /^\x00{12}\xc2\xea\x81\x60/,
    "a SAS data set (sas7bdat)",
    `Convert it in SAS with PROC EXPORT and DBMS=CSV, or ${toParquet('read_sas(FILE, format="sas7bdat", encoding="infer")')}`,
  ],
  [
    /^\x00{12}\xc2\xea\x81\x63/,
    "a SAS catalog (sas7bcat)",
    "It holds formats and no rows. Export the data set itself in SAS with PROC EXPORT and DBMS=CSV.",
  ],
  [
    /^HEADER RECORD\*{7}LIB/,
    "a SAS transport file (xpt)",
    'Convert it in SAS with PROC EXPORT and DBMS=CSV, or in R: write.csv(haven::read_xpt(FILE), "table.csv")',
  ],
  [
    /^\*\*COMPRESSED\*\* /,
    "a SAS transport file (cport)",
    "Restore it in SAS with PROC CIMPORT, then convert it with PROC EXPORT and DBMS=CSV.",
  ],
  [
    /^\$FL[23]@\(#\)/,
    "an SPSS file",
    `Save it as CSV in SPSS, or convert it ${toParquet("read_spss(FILE)")}`,
  ],
  [
    /^.{40}ASCII SPSS PORT FILE/s,
    "an SPSS portable file",
    'Save it as CSV in SPSS, or convert it in R: write.csv(haven::read_por(FILE), "table.csv")',
  ],
  [
    /^[XB]\n(\x00\x00\x00[\x02\x03]|[\x02\x03]\x00\x00\x00)|^A\n[23]\n\d{6}\n(131840|197888)\n/,
    "an R data file (RDS)",
    'Convert it in R: write.csv(readRDS(FILE), "table.csv")',
  ],
  [
    /^RD[XAB][23]\n[XAB]\n/,
    "an R workspace (RData)",
    "In R, load it and write the data frame with write.csv.",
  ],
  [/^\xd0\xcf\x11\xe0/, "an old .xls workbook, or one with a password", SAVE_AS_XLSX],
  [/^\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00..\x10\x00/s, "an old .xls workbook", SAVE_AS_XLSX],
  [/^(\xef\xbb\xbf)?\s*<(!doctype html|html|table)[\s>]/i, "an HTML page", SAVE_AS_XLSX],
  [
    /^(\xef\xbb\xbf)?\s*<\?xml\s/,
    "an XML document",
    "Open it in a spreadsheet or in the program that wrote it, and save it as xlsx or CSV.",
  ],
  [
    /^ARROW1\x00\x00|^FEA1[^]*\x00/,
    "an Arrow or Feather file",
    `Convert it ${toParquet("read_feather(FILE)")}`,
  ],
  [
    /^\xff\xff\xff\xff..\x00\x00/s,
    "an Arrow stream",
    'Convert it in Python: pyarrow.ipc.open_stream(FILE).read_pandas().to_parquet("table.parquet")',
  ],
  [/^ORC[^]{0,16}[\x00-\x08]/, "an ORC file", `Convert it ${toParquet("read_orc(FILE)")}`],
  [/^Obj\x01/, "an Avro file", 'Convert it in Python: polars.read_avro(FILE).write_parquet("table.parquet")'],
  [/^PARE[^]{0,16}[\x00-\x08]/, "an encrypted Parquet file", "Export it again without encryption."],
  [
    /^\x80[\x02-\x05]/,
    "a Python pickle",
    `If you trust its source, convert it ${toParquet("read_pickle(FILE)")}`,
  ],
  [/^\x93NUMPY/, "a NumPy array", "In Python, put it in a pandas DataFrame and write that with to_parquet."],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file", "In MATLAB, write the table as CSV with writetable."],
  [/^\x89HDF\r\n/, "an HDF5 file", `Convert it ${toParquet("read_hdf(FILE)")}`],
  [
    /^SQLite format \d\x00/,
    "an SQLite database",
    'Export one table: sqlite3 -header -csv FILE "SELECT * FROM name" > table.csv',
  ],
  [/^.{8}DUCK.\x00\x00\x00/s, "a DuckDB database", "Export one table: COPY name TO 'table.parquet'"],
  [/^\x00\x01\x00\x00Standard (Jet|ACE) DB/, "an Access database", "Export one table as xlsx or CSV."],
  [/^[\x03\x30\x31\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f]...\x00.{4}\x00\x00/s, "a dBase table", SAVE_AS_XLSX],
  [/^%PDF-/, "a PDF", "Export the table as CSV or xlsx from the program that made the document."],
  [/^\x28\xb5\x2f\xfd/, "compressed with zstd", UNPACK],
  [/^BZh.1AY&SY/, "compressed with bzip2", UNPACK],
  [/^\xfd7zXZ/, "compressed with xz", UNPACK],
  [/^\x04\x22\x4d\x18/, "compressed with lz4", UNPACK],
  [/^\xff\x06\x00\x00sNaPpY/, "compressed with Snappy", UNPACK],
  [/^\x1f\x9d/, "compressed with Unix compress", UNPACK],
  [/^7z\xbc\xaf/, "a 7z archive", UNPACK],
  [/^Rar!\x1a\x07/, "a RAR archive", UNPACK],
  [/^.{257}ustar[\x00 ]/s, "a tar archive", UNPACK],
  [
    /^-----BEGIN (PGP MESSAGE|AGE ENCRYPTED)|^age-encryption\.org\//,
    "an encrypted file",
    "Decrypt it first.",
  ],
];
/* eslint-enable no-control-regex */

export const unreadFormat = (file: string, { what, conversion }: UnreadFormat): FedprepError =>
  badFile(file, `this is ${what}, which fedprep does not read`, conversion);

/** Detects a file's format from its first bytes. A file with no known signature is taken to be text. */
export function formatOf(file: string, head: Buffer): Format {
  const start = head.toString("latin1", 0, SIGNATURE_BYTES);
  const read = READ.find(([signature]) => signature.test(start));
  if (read) return read[1];
  const unread = UNREAD.find(([signature]) => signature.test(start));
  if (unread) throw unreadFormat(file, { what: unread[1], conversion: unread[2] });
  return "text";
}
