/**
 * Reads JSON Lines. `JSON.parse` would round long ids and drop a repeated key, so the members are parsed
 * here.
 */
import { isUtf8 } from "node:buffer";
import { FedprepError, LIMITS, counted } from "@fedprep/core";
import { badFile } from "../faults.ts";
import type { Pieces } from "../text/bytes.ts";
import { SET_ENCODING } from "../text/decode.ts";
import type { Cell, Records } from "./records.ts";

const MOST_LINE_BYTES = 2e6;
const LINE_FEED = 10;

const FROM_PANDAS = 'In pandas, write it with to_json(FILE, orient="records", lines=True).';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
// Python writes NaN and Infinity bare.
const SCALAR = String.raw`-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity`;
const MEMBER = new RegExp(String.raw`\s*(${STRING})\s*:\s*(${STRING}|${SCALAR}|[[{])`, "y");
const NESTED = new RegExp(String.raw`[^"[\]{}]*(${STRING}|[[\]{}])`, "y");
const SEPARATOR = /\s*(?:(,)|\}$)/y;

function matchAt(pattern: RegExp, line: string, at: number): RegExpExecArray {
  pattern.lastIndex = at;
  const match = pattern.exec(line);
  if (match === null) throw new SyntaxError();
  return match;
}

const unquoted = (json: string): string =>
  json.includes("\\") ? (JSON.parse(json) as string) : json.slice(1, -1);

/** A list or an object stays as its JSON. */
function cellOf(json: string): Cell {
  if (json.startsWith('"')) return unquoted(json);
  return json === "null" ? null : /^[-\d]/.test(json) ? { number: json } : json;
}

/** Throws a `SyntaxError` unless the trimmed line is one object. */
function membersOf(line: string): [key: string, cell: Cell][] {
  if (!line.startsWith("{")) throw new SyntaxError();
  const members: [string, Cell][] = [];
  let at = 1;
  for (let more = !/^\{\s*\}$/.test(line); more; at = SEPARATOR.lastIndex) {
    const [, key, first] = matchAt(MEMBER, line, at);
    const start = MEMBER.lastIndex - first.length;
    at = MEMBER.lastIndex;
    for (let depth = first === "[" || first === "{" ? 1 : 0; depth > 0; at = NESTED.lastIndex) {
      const [, mark] = matchAt(NESTED, line, at);
      if (mark.length === 1) depth += "[{".includes(mark) ? 1 : -1;
    }
    const value = line.slice(start, at);
    members.push([unquoted(key), cellOf(value)]);
    more = matchAt(SEPARATOR, line, at)[1] !== undefined;
  }
  return members;
}

async function* objects(
  file: string,
  pieces: Pieces,
  signal?: AbortSignal,
): AsyncGenerator<Map<string, Cell>[]> {
  let number = 0;
  const checkLength = (bytes: number): void => {
    if (bytes > MOST_LINE_BYTES)
      throw new FedprepError("over-limit", `${file}: line ${number + 1} is over 2 MB`, {
        hint: `JSON Lines has one object on each line. ${FROM_PANDAS}`,
      });
  };
  const parseLine = (text: string): Map<string, Cell>[] => {
    checkLength(text.length);
    number++;
    const line = text.trim();
    let members: [string, Cell][];
    try {
      if (line === "") return [];
      members = membersOf(line);
    } catch {
      throw badFile(
        file,
        `line ${number} is not one whole JSON object`,
        `JSON Lines has one object on each line, with no list around them and no commas between. ${FROM_PANDAS}`,
      );
    }
    const object = new Map(members);
    if (object.size < members.length) throw badFile(file, `line ${number} has a key twice`, "Remove one.");
    return [object];
  };
  const parseLines = (bytes: Buffer): Map<string, Cell>[] => {
    if (isUtf8(bytes)) return bytes.toString().split("\n").flatMap(parseLine);
    throw badFile(file, `the text after line ${number} is not in one encoding`, SET_ENCODING);
  };
  let rest: Buffer = Buffer.of();
  for await (const piece of pieces) {
    signal?.throwIfAborted();
    const bytes = Buffer.concat([rest, piece]);
    const end = bytes.lastIndexOf(LINE_FEED);
    if (end >= 0) yield parseLines(bytes.subarray(0, end));
    rest = bytes.subarray(end + 1);
    checkLength(rest.length);
  }
  yield parseLines(rest);
}

/** Whether a file's only object holds all the rows, as it does when pandas writes JSON by default. */
const isWholeTable = (object: Map<string, Cell>): boolean =>
  [...object.values()].every((cell) => typeof cell === "string" && /^(\{.*\}|\[.*\])$/s.test(cell));

/** Reads a JSON Lines file. A first pass collects the keys, since even the last line can add one. */
export async function readJsonLines(
  file: string,
  open: () => Pieces,
  signal?: AbortSignal,
): Promise<Records> {
  const seen = new Set<string>();
  let [rows, first]: [number, Map<string, Cell> | undefined] = [0, undefined];
  for await (const batch of objects(file, open(), signal)) {
    for (const object of batch) for (const key of object.keys()) seen.add(key);
    rows += batch.length;
    first ??= batch.at(0);
    if (seen.size > LIMITS.columns)
      throw new FedprepError("over-limit", `${file} has more than ${counted(LIMITS.columns, "key")}`, {
        hint: "Leave out those that are not needed.",
      });
  }
  const keys = [...seen];
  if (keys.length === 0)
    throw badFile(file, "its objects have no keys", "Check that it is the file you meant.");
  if (rows === 1 && isWholeTable(first!))
    throw badFile(file, "this is a whole table in one JSON object, which fedprep does not read", FROM_PANDAS);
  async function* batches(): AsyncGenerator<Cell[][]> {
    for await (const batch of objects(file, open(), signal))
      yield batch.map((object) => keys.map((key) => object.get(key) ?? null));
  }
  const header = keys.map((name) => ({ name, declared: "nothing" as const }));
  return { header, facts: { format: "JSON Lines" }, batches: batches() };
}
