import { isAscii, isUtf8 } from "node:buffer";
import { listed, quoted } from "@fedprep/core";
import { badFile, setOption } from "../faults.ts";
import { CR, LF } from "./block.ts";
import { type Pieces, rejoined, take } from "./bytes.ts";
import { likelyCodePages } from "./code-pages.ts";

export const SET_ENCODING = setOption("encoding", "the file's, such as windows-1252, gbk or shift_jis");

const TAB = 9;
const SAMPLE_BYTES = 1 << 20;
const MARKS = {
  efbbbf: "utf-8",
  fffe0000: "utf-32le",
  "0000feff": "utf-32be",
  fffe: "utf-16le",
  feff: "utf-16be",
};
/** This byte is invalid in UTF-8, so the next reader of the text reports an error at its line. */
const INVALID = "\xff";

export interface Decoding {
  file: string;
  /** What the user said, if anything. A byte-order mark overrules it. */
  encoding: string | undefined;
  /** Called once the encoding is known, except for plain ASCII. */
  onEncoding: (encoding: string, guessed: boolean) => void;
}

const SEPARATORS = new Set(Buffer.from(",;\t|\r\n"));

/**
 * Detects UTF-16 with no byte-order mark, by the zero byte beside each ASCII character. NUL-padded text can
 * have equally regular zeros, but not beside both most of its separators and other characters.
 */
function byZeros(head: Buffer): string | undefined {
  const sample = head.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (zeros[0] + zeros[1] < sample.length / 10) return undefined;
  const high = zeros[1] > 4 * zeros[0] ? 1 : zeros[0] > 4 * zeros[1] ? 0 : undefined;
  if (high === undefined) return undefined;
  const besideZeros = sample.filter((byte, at) => byte !== 0 && at % 2 !== high && sample[at ^ 1] === 0);
  const [paired, all] = [besideZeros, sample].map(
    (bytes) => bytes.filter((byte) => SEPARATORS.has(byte)).length,
  );
  if (3 * paired < 2 * all || (besideZeros.length === paired && isUtf8(sample))) return undefined;
  return high === 1 ? "utf-16le" : "utf-16be";
}

async function* transcoded(file: string, encoding: string, pieces: Pieces): Pieces {
  if (/^utf-?8$/i.test(encoding)) return yield* pieces;
  // Node's own decoder takes Windows-1252 for Latin-1 in some releases, and so loses the euro sign.
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding))
    throw badFile(file, `there is no encoding ${quoted(encoding)}`, SET_ENCODING);
  const decoder = iconv.getDecoder(encoding);
  const isUnicode = /^utf/i.test(encoding);
  const encode = (text = ""): Buffer =>
    isUnicode || !text.includes("\ufffd")
      ? Buffer.from(text)
      : Buffer.concat([Buffer.from(text.slice(0, text.indexOf("\ufffd"))), Buffer.from(INVALID, "latin1")]);
  for await (const piece of pieces) yield encode(decoder.write(piece));
  yield encode(decoder.end());
}

function guess(file: string, sample: Buffer): string {
  // A few invalid bytes in mostly valid UTF-8 indicate damage, which is reported by line, not a code page.
  const text = sample.toString("utf8");
  const [faulty, wide] = [/\ufffd/g, /[^\0-\x7f]/g].map((pattern) => text.match(pattern)?.length ?? 0);
  if (isUtf8(sample) || faulty <= wide / 10) return "utf-8";
  if (sample.filter((byte) => byte > 0 && byte < TAB).length > sample.length / 100)
    throw badFile(
      file,
      "this seems to be a binary file, in a format that fedprep does not know",
      `Export it as CSV, xlsx, JSON Lines or Parquet. If it is text after all: ${SET_ENCODING}`,
    );
  const likely = likelyCodePages(sample);
  if (likely.length === 1) return likely[0];
  const ambiguity =
    likely.length === 0
      ? "its encoding is not clear"
      : `it could be ${listed(likely).replace(" and ", " or ")}`;
  throw badFile(file, `this is not UTF-8 text, and ${ambiguity}`, SET_ENCODING);
}

/**
 * Converts text to UTF-8. With no byte-order mark or given encoding, it guesses from where non-ASCII bytes
 * first appear.
 */
export async function* decoded(pieces: Pieces, { file, encoding, onEncoding }: Decoding): Pieces {
  try {
    let head = await take(pieces, 4096);
    const [mark = "", marked] =
      Object.entries(MARKS).find(([hex]) => head.toString("hex", 0, 4).startsWith(hex)) ?? [];
    const known = marked ?? encoding ?? byZeros(head);
    if (known !== undefined) {
      onEncoding(known, false);
      return yield* transcoded(file, known, rejoined(head.subarray(mark.length / 2), pieces));
    }
    for (; head.length > 0 && isAscii(head); head = await take(pieces, 1)) yield head;
    if (head.length === 0) return;
    const more = await take(pieces, SAMPLE_BYTES);
    head = Buffer.concat([head, more]);
    // Unless the file ends here, the last character may be cut.
    const lastEnd = Math.max(head.lastIndexOf(LF), head.lastIndexOf(CR));
    const guessed = guess(file, more.length < SAMPLE_BYTES || lastEnd < 0 ? head : head.subarray(0, lastEnd));
    onEncoding(guessed, guessed !== "utf-8");
    yield* transcoded(file, guessed, rejoined(head, pieces));
  } finally {
    await pieces.return();
  }
}
