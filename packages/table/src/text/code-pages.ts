/**
 * Guesses the legacy code page of some bytes. Most bytes are valid in several code pages, so the result must
 * also look like real text. The patterns below match the bytes as one character each.
 */

const share = (items: readonly string[], pattern: RegExp): number =>
  items.filter((item) => pattern.test(item)).length / items.length;

/**
 * Whether the bytes look like Windows-1252: accented letters occur among plain ones, few in a row, and
 * symbols stand alone.
 */
function isWestern(bytes: string): boolean {
  const words = bytes.match(/[A-Za-z\x80-\xff]+/g)!.filter((word) => /[\x80-\xff]/.test(word));
  const usual = /^(?=.*[A-Za-z])(?!.*[\x80-\xff]{4})|^[^\xa1\xa6\xa8\xaf]$|^[\xa0\x80\xa3\xa5]+$/s;
  return !/[\x81\x8d\x8f\x90\x9d]/.test(bytes) && share(words, usual) >= 0.9;
}

/**
 * Whether the bytes look like a double-byte code page: nearly all characters are common ones, and few are
 * inside Latin words.
 */
function isEastern(bytes: string, character: RegExp, common: RegExp, alone = /[\x80-\xff]/): boolean {
  const found = bytes.match(character) ?? [];
  const rest = bytes.replace(character, "\0");
  const inLatinWords = rest.match(/[A-Za-z]\0(?!\0)/g)?.length ?? 0;
  return !alone.test(rest) && share(found, common) >= 0.9 && inLatinWords <= found.length / 2;
}

/**
 * Lists the plausible code pages for `sample`, which must contain non-ASCII bytes and end with a whole line.
 */
export function likelyCodePages(sample: Buffer): string[] {
  const bytes = sample.toString("latin1");
  const fits = {
    "windows-1252": isWestern(bytes),
    gbk: isEastern(bytes, /[\x81-\xfe][\x40-\x7e\x80-\xfe]/g, /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/),
    // A lone byte from A1 to DF is a half-width kana.
    shift_jis: isEastern(
      bytes,
      /[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]/g,
      /^[\x81-\x83\x88-\x98]/,
      /[\x80-\xa0\xe0-\xff]/,
    ),
  };
  return Object.entries(fits).flatMap(([name, isLikely]) => (isLikely ? name : []));
}
