import { showDigest } from "@fedprep/api";
import { listed, printable, showGuarantee } from "@fedprep/core";
import { type Dataset, PartyHome, describeSpending, findConfigProblems, readIdentity } from "@fedprep/party";
import { tabulate } from "../terminal/layout.ts";
import { printJson } from "../terminal/output.ts";
import type { Invocation } from "./invocation.ts";

const inFull = (names: readonly string[]): string => listed(names, Infinity) || "none";

function describeDataset(party: PartyHome, name: string, dataset: Dataset): string[] {
  const { path, postgres, read, id = [], label, columns, limits } = dataset;
  const rows = [
    postgres
      ? ["postgres", `${postgres.url} ${postgres.table ?? postgres.query}`]
      : ["file", party.resolve(path!)],
    ...(read ? [["read", JSON.stringify(read)]] : []),
    ["id", inFull(id)],
    ["label", label ?? "none"],
    ["features", columns ? inFull(columns) : "all other columns"],
    ...Object.entries(limits).map(([limit, value]) => [
      limit,
      Array.isArray(value) ? inFull(value) : typeof value === "object" ? showGuarantee(value) : String(value),
    ]),
    ...(label === undefined ? [] : [["label figures", describeSpending(party, name, dataset)]]),
  ];
  return ["", `dataset ${name}`, ...tabulate(rows, [])];
}

export async function show({ home }: Invocation, json: boolean): Promise<void> {
  const party = new PartyHome(home);
  const { name, coordinator, peers, datasets, allow } = party.config.read();
  for (const problem of await findConfigProblems(party, party.config.read()))
    console.error(`warning: ${printable(problem)}`);
  const fingerprint = showDigest(readIdentity(party.keyPath).fingerprint);
  const pins = [...peers].map(([peer, pin]) => [peer, showDigest(pin)]);
  if (json) {
    const entries = [...datasets].map(([key, dataset]) => {
      const { figures, perRow, perRareRow } = party.records.labelsSpent(key);
      return [
        key,
        { ...dataset, label_figures: { figures, per_row: perRow, per_rare_row: perRareRow } },
      ] as const;
    });
    const named = { peers: Object.fromEntries(pins) as object, datasets: Object.fromEntries(entries) };
    return printJson({ name, fingerprint, coordinator: coordinator?.url ?? null, ...named, allow });
  }
  const rules = allow.map((rule, index) => {
    const terms = Object.entries(rule).map(([key, names]) => `${key}: ${inFull(names)}`);
    return `  ${index + 1}. ${printable(terms.join("; "))}`;
  });
  const lines = [
    `party ${name}`,
    ...tabulate(
      [
        ["fingerprint", fingerprint],
        ["coordinator", coordinator?.url ?? "none"],
        ["configuration", party.config.path],
      ],
      [],
    ),
    "",
    "peers",
    ...(pins.length > 0 ? tabulate(pins, []) : ["  none"]),
    ...[...datasets].flatMap(([key, dataset]) => describeDataset(party, key, dataset)),
    "",
    "standing rules",
    ...(rules.length > 0 ? rules : ["  none, so every job waits for approval"]),
  ];
  console.log(lines.join("\n"));
}
