/**
 * Warns a party that seems to have lost ids because the others write them differently. It looks only at the
 * party's own ids and at which of them matched, and nothing that it finds leaves the party.
 */
import { counted, quoted } from "@fedprep/core";
import { type Ignorable, idParts } from "./id-spelling.ts";

/** If less than this share of a party's ids match, the parties probably write them differently. */
const FEW_IN_COMMON = 0.1;
/** A longer list is judged by this many ids, evenly spaced, so that the check takes no noticeable time. */
const MOST_EXAMINED = 50_000;
/** What would happen less often than this in a random overlap is not put down to chance. */
const UNLIKELY = 0.001;
/** This replaces `UNLIKELY` if the suspect ids are the only ones that did not match. */
const UNLIKELY_IF_ALONE = 0.05;

const DIGITS = /^\d+$/;

/** One part of one id. */
interface Examined {
  text: string;
  matched: boolean;
}

/** A kind of id that would never match if another party wrote ids differently in one respect. */
interface Suspects {
  /** The value of the option `ignore` that would make them match. */
  remedy: Ignorable;
  /** Completes the phrase "ids that" in the warning. */
  description: string;
  /** Completes the phrase "another party may" in the warning. */
  cause: string;
  includes(text: string): boolean;
  /** Whether they are the lowest numbers, which a party with only newer customers would lack as well. */
  areLowest?: boolean;
}

function suspectsAmong(ids: readonly Examined[]): Suspects[] {
  const numbers = ids.filter(({ text, matched }) => matched && DIGITS.test(text));
  const width = numbers.reduce((least, { text }) => Math.min(least, text.length), Infinity);
  return [
    {
      remedy: "zeros",
      description: "start with a zero",
      cause: "have lost its leading zeros, as happens in a spreadsheet",
      includes: (text) => /^0./.test(text),
      areLowest: true,
    },
    {
      remedy: "zeros",
      description: `have fewer than ${width} digits`,
      cause: "write them with leading zeros, which a spreadsheet drops",
      includes: (text) => numbers.length > 0 && text.length < width && DIGITS.test(text),
      areLowest: true,
    },
    {
      remedy: "case",
      description: "have a capital letter",
      cause: "write them in lower case",
      includes: (text) => text !== text.toLowerCase(),
    },
    {
      remedy: "case",
      description: "have a lower-case letter",
      cause: "write them in capitals",
      includes: (text) => text !== text.toUpperCase(),
    },
    {
      remedy: "point-zero",
      description: "end in .0",
      cause: "write them as whole numbers",
      includes: (text) => /^\d+\.0+$/.test(text),
    },
  ];
}

/** The chance that `matches` ids, drawn at random from `all`, include none of a given `group` of them. */
function chanceOfMissing(group: number, matches: number, all: number): number {
  let chance = 1;
  for (let at = 0; at < group && chance > 0; at++) chance *= (all - matches - at) / (all - at);
  return chance;
}

/** Whether the matches begin well above the lowest of these ids, as they do when two ranges of numbers overlap. */
function matchesBeginLater(ids: readonly Examined[]): boolean {
  const rising = ids.toSorted(
    (left, right) =>
      left.text.length - right.text.length || Number(left.text > right.text) - Number(left.text < right.text),
  );
  const matches = rising.filter(({ matched }) => matched).length;
  const first = rising.findIndex(({ matched }) => matched);
  const last = rising.findLastIndex(({ matched }) => matched);
  return chanceOfMissing(first, matches, last + 1) < UNLIKELY || (first > 0 && last - first + 1 === matches);
}

/** If no suspect id matched and chance does not explain that, gives the share of the other ids that matched. */
function shareOfOthers(ids: readonly Examined[], suspects: Suspects): number | undefined {
  if (ids.some(({ text, matched }) => matched && suspects.includes(text))) return undefined;
  const others = ids.filter(({ text }) => !suspects.includes(text));
  const matches = others.filter(({ matched }) => matched).length;
  const chance = chanceOfMissing(ids.length - others.length, matches, ids.length);
  if (chance >= (matches === others.length ? UNLIKELY_IF_ALONE : UNLIKELY)) return undefined;
  return suspects.areLowest && matchesBeginLater(others) ? undefined : matches / others.length;
}

function partWarnings(ids: readonly Examined[], column: string, ignore: readonly Ignorable[]): string[] {
  const warnings = new Map<Ignorable, string>();
  for (const suspects of suspectsAmong(ids)) {
    const { remedy, description, cause } = suspects;
    const share = ignore.includes(remedy) || warnings.has(remedy) ? undefined : shareOfOthers(ids, suspects);
    if (share === undefined) continue;
    warnings.set(
      remedy,
      `the ids in ${quoted(column)} that ${description} did not match, though ${Math.ceil(100 * share)}% of the rest did. ` +
        `Another party may ${cause}. If so, set ignore: [${[...ignore, remedy].join(", ")}] on the align step`,
    );
  }
  return [...warnings.values()];
}

/** `ids` are this party's distinct ids, `positions` index the ones that all parties hold, and `columns` name the id columns. */
export function lostIdWarnings(
  ids: readonly string[],
  positions: Uint32Array,
  columns: readonly string[],
  ignore: readonly Ignorable[],
): string[] {
  if (positions.length === ids.length) return [];
  const isMatched = new Uint8Array(ids.length);
  for (const position of positions) isMatched[position] = 1;
  const byColumn = columns.map((): Examined[] => []);
  const stride = Math.ceil(ids.length / MOST_EXAMINED);
  for (let at = 0; at < ids.length; at += stride)
    for (const [place, text] of idParts(ids[at], columns.length).entries())
      byColumn[place].push({ text, matched: isMatched[at] === 1 });

  const warnings = columns.flatMap((column, place) => partWarnings(byColumn[place], column, ignore));
  if (positions.length < FEW_IN_COMMON * ids.length)
    warnings.push(
      `only ${positions.length} of its ${counted(ids.length, "id")} are common to all; if that is a surprise, ` +
        "compare how the parties write them: leading zeros, case, a prefix, or a .0 at the end. " +
        "The align step's option ignore takes zeros, case and point-zero",
    );
  return warnings;
}
