/** Writes a first job from sample files. Every guess is marked as one. */
import { writeFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import {
  FedprepError,
  type ReadOptions,
  findName,
  folded,
  plainName,
  printable,
  quoted,
  suggest,
  systemReason,
  truthOf,
  validate,
} from "@fedprep/core";
import { planJob } from "@fedprep/protocols";
import { rowIndexWarning } from "@fedprep/table";
import { parse } from "yaml";
import { command } from "../terminal/layout.ts";
import { printResult } from "../terminal/output.ts";
import { type Surveyed, survey } from "./survey.ts";

export interface DraftFlags {
  data: Record<string, string>;
  read?: Record<string, ReadOptions>;
  id?: string;
  label?: string;
  out?: string;
}

const ID_NAME =
  /(^|[\W_])(id|key|customer|client|account|subscriber|msisdn|phone|email)([\W_]?(id|no|number))?$/;
const LABEL_NAME = /^(y|bad|class)$|label|target|default|status|outcome|churn|fraud|creditability/;
const BAD_WORD = /^(bad|default|fraud|churn|charged)/;
const MOST_LEFT_OUT = 200;

interface Party {
  party: string;
  file: string;
  columns: Surveyed[];
  id?: Surveyed;
  label?: Surveyed;
}

/** Formats any text as a YAML scalar that parses back to the same text. */
const scalar = (text: string): string =>
  /^\p{L}[\p{L}\p{N}_-]*$/u.test(text) && parse(text) === text
    ? text
    : JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (mark) =>
        mark
          .split("")
          .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
          .join(""),
      );
const comment = (text: string): string => `# ${printable(text).replace(/[\u2028\u2029]/g, " ")}`;
const named = (columns: readonly Surveyed[], name: string): Surveyed | undefined =>
  columns.find(
    (each) =>
      each.name ===
      findName(
        name,
        columns.map((column) => column.name),
      ),
  );

function guessRoles(all: readonly Party[], flags: DraftFlags): void {
  for (const role of ["id", "label"] as const) {
    const name = flags[role];
    if (name !== undefined && !all.some(({ columns }) => named(columns, name)))
      throw new FedprepError("bad-column", `no file has the ${role} column ${quoted(name)}`, {
        hint: suggest(
          name,
          all.flatMap(({ columns }) => columns.map((each) => each.name)),
        ),
      });
  }
  for (const party of all) {
    const unique = party.columns.filter((column) => column.unique);
    const isShared = ({ name }: Surveyed): boolean =>
      all.length > 1 && all.every(({ columns }) => named(columns, name));
    party.id =
      (flags.id === undefined ? undefined : named(party.columns, flags.id)) ??
      unique.find(({ name }) => ID_NAME.test(folded(name))) ??
      unique.find((column) => column.text && isShared(column));
    party.label =
      flags.label === undefined
        ? party.columns.find(({ name, classes }) => classes && LABEL_NAME.test(folded(name)))
        : named(party.columns, flags.label);
    if (party.label === party.id) party.label = undefined;
  }
}

function partyLines({ party, file, id, label }: Party, flags: DraftFlags): string[] {
  const guess = (role: "id" | "label"): string => (flags[role] === undefined ? " # a guess" : "");
  const positive =
    label?.classes &&
    (label.classes.find((value) => BAD_WORD.test(folded(value)) || truthOf(value) === 1) ?? label.classes[0]);
  const dataset =
    basename(file, extname(file))
      .replace(/[^\p{L}\p{N}_-]+/gu, "-")
      .replace(/^[-_]+/, "")
      .slice(0, 60) || "table";
  return [
    `  ${scalar(party)}:`,
    `    dataset: ${scalar(dataset)} # its name in that party's own configuration; simulate ignores it`,
    id ? `    id: ${scalar(id.name)}${guess("id")}` : "    # id: COLUMN # none was found",
    ...(label ? [`    label: ${scalar(label.name)}${guess("label")}`] : []),
    ...(positive === undefined ? [] : [`    positive: ${scalar(positive)} # a guess at the bad outcome`]),
  ];
}

function stepLines(all: readonly Party[], vertical: boolean): string[] {
  const unusable = all.flatMap(({ columns, id, label }) =>
    columns.filter(
      (column) => column !== id && column !== label && (column.fault ?? (column.text && column.unique)),
    ),
  );
  const leftOut = [...new Map(unusable.map((column) => [folded(column.name), column])).values()].slice(
    0,
    MOST_LEFT_OUT,
  );
  const labels = all.filter(({ label }) => label?.classes).length;
  const aligned = vertical && all.every(({ id }) => id);
  return [
    ...(aligned ? ["  - op: align # keep the ids that all parties have"] : []),
    ...(vertical && !aligned
      ? [
          "  # Without an id at every party, the rows must already be in one order. With ids, start with: - op: align",
        ]
      : []),
    ...(leftOut.length > 0
      ? [
          "  - op: drop",
          "    columns:",
          ...leftOut.map(
            ({ name, fault }) =>
              `      - ${scalar(name)} ${comment(fault ?? "nearly every row has a value of its own")}`,
          ),
        ]
      : []),
    ...(labels === (vertical ? 1 : all.length)
      ? [
          '  - op: split # hold out 30% of the rows as the sample "test"',
          "  - op: woe # replace every feature by its bin's weight of evidence, and rank the features",
          "    method: monotonic",
          "    bins: 6",
          "  - op: select # keep the strong features that do not repeat each other",
          "    min_iv: 0.02",
          "    max_correlation: 0.7",
          "  # For a scorecard, add these. They reveal more, so run explain again.",
          ...["regress", "evaluate\n  #   sample: test", "scorecard"].map((step) => `  # - op: ${step}`),
        ]
      : [
          "  # No label of two classes was found where woe would need one. To name it, pass --label.",
          "  - op: describe # summary statistics of each feature",
        ]),
  ];
}

export async function draftJob(flags: DraftFlags, signal: AbortSignal): Promise<void> {
  const { data, read = {}, out } = flags;
  const all: Party[] = [];
  for (const [party, file] of Object.entries(data)) {
    validate(plainName, party, "bad-call", "the party in --data");
    const columns = await survey({ name: file, read: read[party] }, signal);
    const given = [flags.id, flags.label].map((name) => name !== undefined && named(columns, name));
    const indexes = columns.filter((column) => column.rowIndex && !given.includes(column));
    for (const { name } of indexes)
      console.error(`warning: ${printable(`${file}: ${rowIndexWarning(name)}`)}`);
    all.push({ party, file, columns: columns.filter((column) => !indexes.includes(column)) });
  }
  guessRoles(all, flags);
  const features = all.map(({ columns, id }) => columns.filter((column) => column !== id));
  const shared = features[0].filter(({ name }) => features.every((columns) => named(columns, name))).length;
  const vertical = 2 * shared <= Math.max(...features.map(({ length }) => length)) && all.length > 1;
  // Only one party of a vertical job gives the label.
  for (const party of vertical ? all.filter(({ label }) => label).slice(1) : []) party.label = undefined;

  const text = `${[
    "# Made from sample files. Check each guess, then see who would learn what with: fedprep explain",
    "version: 1",
    "name: first-job",
    vertical
      ? "partition: vertical # the files have different columns, so they are taken to be about the same people"
      : `partition: horizontal # ${all.length > 1 ? "the files have the same columns, so they are taken to be about different people" : "with one party, a plain local run"}`,
    "parties:",
    ...all.flatMap((party) => partyLines(party, flags)),
    "steps:",
    ...stepLines(all, vertical),
  ].join("\n")}\n`;
  const job = parse(text) as unknown;
  planJob(job);
  if (out === undefined) return printResult({ job }, text.trimEnd());
  await writeFile(out, text, { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    throw new FedprepError(
      "cannot-write",
      `cannot write ${out}: ${error.code === "EEXIST" ? "it exists" : systemReason(error)}`,
      { hint: "Choose another with --out." },
    );
  });
  printResult({ job, file: out });
  const reading = Object.entries(read).flatMap(([party, options]) =>
    Object.entries(options).flatMap(([option, value]) =>
      [value].flat().flatMap((each) => ["--read", `${party}.${option}=${String(each)}`]),
    ),
  );
  console.error(`Wrote ${out}. Check its guesses.\nNext: ${command("explain", out)}`);
  console.error(
    `Then: ${command("simulate", out, ...all.flatMap(({ party, file }) => ["--data", `${party}=${file}`]), ...reading, "--out", "results")}`,
  );
}
