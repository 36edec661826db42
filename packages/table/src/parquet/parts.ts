/** The files that make up a Parquet table: one file, or the parts in a folder as Spark and Hive write them. */
import type { BigIntStats } from "node:fs";
import { open, opendir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { FedprepError, counted, printable, quoted, systemReason } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { refuseLoggedTable } from "./logged-tables.ts";
import { type Partition, partitionOf } from "./partitions.ts";

export interface Part {
  /** The absolute path. */
  path: string;
  /** The path inside the folder, for messages. Partition values are left out, since they are data. */
  shown: string;
  /** The partitions of the folders that contain the part, outermost first. */
  partitions: readonly Partition[];
  /** A stamp that changes whenever the file does. */
  version: string;
}

export interface Listing {
  isFolder: boolean;
  /** The parts, in the order of the table's rows. */
  parts: Part[];
}

export const FOLDER_LIMITS = { parts: 20_000, entries: 200_000, depth: 10 };

const MAGIC = "PAR1";

export const damaged = (file: string): FedprepError =>
  badFile(file, "this Parquet file is damaged or cut short", "Export it again.");

const versionOf = ({ ino, size, mtimeNs }: BigIntStats): string => `${ino} ${size} ${mtimeNs}`;

/**
 * Whether a name is a writer's bookkeeping file, such as _SUCCESS, _temporary, .part-0.crc or
 * year=2024_$folder$.
 */
const isIgnored = (name: string): boolean =>
  name.startsWith(".") || (name.startsWith("_") && !name.includes("=")) || name.endsWith("_$folder$");

/** Puts part-2 before part-10, in the same way on every machine. */
function inOrder(names: readonly string[]): string[] {
  const sortKey = (name: string): string =>
    `${name.replace(/0*(\d+)/g, (_, digits: string) => String(digits.length).padStart(3, "0") + digits)}\0${name}`;
  return names
    .map((name) => ({ name, key: sortKey(name) }))
    .sort((one, other) => (one.key < other.key ? -1 : 1))
    .map(({ name }) => name);
}

/** A place inside the folder that is being listed. */
type Place = Omit<Part, "version">;

class FolderWalk {
  readonly parts: Part[] = [];
  readonly #folder: string;
  readonly #signal: AbortSignal | undefined;
  readonly #visited = new Set<string>();
  #entries = 0;

  constructor(folder: string, signal: AbortSignal | undefined) {
    this.#folder = folder;
    this.#signal = signal;
  }

  async visit(place: Place, { dev, ino }: BigIntStats): Promise<void> {
    if (this.#visited.has(`${dev} ${ino}`))
      throw badFile(
        this.#folder,
        `a link makes ${quoted(place.shown)} the same folder as another, so its rows would count twice`,
        "Remove the link.",
      );
    this.#visited.add(`${dev} ${ino}`);
    if (place.partitions.length > FOLDER_LIMITS.depth)
      throw this.#overLimit(`${FOLDER_LIMITS.depth} levels of folders`);
    const names = await this.#namesIn(place).catch((error: unknown) => this.#unreadable(place, error));
    for (const name of inOrder(names.filter((name) => !isIgnored(name)))) await this.#add(place, name);
  }

  async #namesIn({ path }: Place): Promise<string[]> {
    const names: string[] = [];
    for await (const { name } of await opendir(path)) {
      if (++this.#entries > FOLDER_LIMITS.entries)
        throw this.#overLimit(`${counted(FOLDER_LIMITS.entries, "file")} and folders`);
      names.push(name);
    }
    return names;
  }

  async #add(parent: Place, name: string): Promise<void> {
    this.#signal?.throwIfAborted();
    const place = {
      path: join(parent.path, name),
      shown: join(parent.shown, name.replace(/=.*/s, "=…")),
      partitions: parent.partitions,
    };
    const stats = await stat(place.path, { bigint: true }).catch((error: unknown) =>
      this.#unreadable(place, error),
    );
    if (stats.isDirectory()) {
      const partition = partitionOf(name);
      if (partition) return this.visit({ ...place, partitions: [...parent.partitions, partition] }, stats);
      throw badFile(
        this.#folder,
        `this folder holds the folder ${quoted(place.shown)}, which is not a partition with a name like year=2024`,
        "Name one file, or a folder that holds only the Parquet parts of one table.",
      );
    }
    if (!stats.isFile())
      throw badFile(
        this.#folder,
        `${quoted(place.shown)} is not an ordinary file`,
        "Move it out of the folder.",
      );
    // Hive and cloud stores leave empty files as markers.
    if (stats.size === 0n && !/\.parquet$/i.test(name)) return;
    if (this.parts.push({ ...place, version: versionOf(stats) }) > FOLDER_LIMITS.parts)
      throw this.#overLimit(counted(FOLDER_LIMITS.parts, "part"));
  }

  #overLimit(limit: string): FedprepError {
    return new FedprepError("over-limit", `${this.#folder} has more than ${limit}`, {
      hint: "Write the table in fewer parts and partitions, or name one partition's folder.",
    });
  }

  #unreadable({ shown }: Place, error: unknown): never {
    throw error instanceof FedprepError ? error : unreadable(this.#folder, shown, error);
  }
}

const unreadable = (file: string, shown: string, error: unknown): FedprepError =>
  badFile(printable(join(file, shown)), systemReason(error), "Check the path and its permissions.");

/** Lists a table's parts. It reads only names and file metadata, so it is cheap enough to repeat. */
export async function listParts(file: string, signal?: AbortSignal): Promise<Listing> {
  const top = { path: resolve(file), shown: "", partitions: [] };
  const stats = await stat(file, { bigint: true }).catch((error: unknown) =>
    Promise.reject(unreadable(file, "", error)),
  );
  if (!stats.isDirectory()) return { isFolder: false, parts: [{ ...top, version: versionOf(stats) }] };
  await refuseLoggedTable(file);
  const walk = new FolderWalk(file, signal);
  await walk.visit(top, stats);
  return { isFolder: true, parts: walk.parts };
}

/** Reads a file's first and last four bytes, where Parquet has its magic number. */
async function endsOf(path: string): Promise<string[]> {
  const handle = await open(path);
  try {
    const { size } = await handle.stat();
    const ends: string[] = [];
    for (const position of [0, Math.max(0, size - MAGIC.length)])
      ends.push((await handle.read(Buffer.alloc(MAGIC.length), { position })).buffer.toString("latin1"));
    return ends;
  } finally {
    await handle.close();
  }
}

/** Refuses a folder unless it has parts, all of them whole Parquet files under the same partition keys. */
export async function checkParts(
  folder: string,
  parts: readonly Part[],
  signal?: AbortSignal,
): Promise<void> {
  if (parts.length === 0)
    throw badFile(
      folder,
      "this is a folder with no Parquet files in it",
      "Name a file, or a folder of Parquet parts. If a program is still writing it, wait until it has finished.",
    );
  const keysOf = ({ partitions }: Part): string => JSON.stringify(partitions.map(({ key }) => key));
  for (const part of parts) {
    signal?.throwIfAborted();
    const [start, end] = await endsOf(part.path).catch((error: unknown) =>
      Promise.reject(unreadable(folder, part.shown, error)),
    );
    if (start !== MAGIC && !/\.parquet$/i.test(part.path))
      throw badFile(
        folder,
        `this is a folder, and ${quoted(part.shown)} in it is not a Parquet file`,
        "A folder can be read only if all its parts are Parquet. Name one file, join the parts into one, or move other files out.",
      );
    if (start !== MAGIC || end !== MAGIC) throw damaged(printable(join(folder, part.shown)));
    if (keysOf(part) !== keysOf(parts[0]))
      throw badFile(
        folder,
        `the parts ${quoted(parts[0].shown)} and ${quoted(part.shown)} are not partitioned by the same columns`,
        "Move out whatever is not part of the table, or write the table again.",
      );
  }
}
