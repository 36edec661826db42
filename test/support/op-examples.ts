// The synthetic table that every op's examples run on, and those examples as whole jobs.
import { planJob } from "@fedprep/protocols";
import { OPS } from "../../protocols/ops/registry.ts";
import { noise, times } from "./pooled.ts";

const WORDS = ["late", "payment", "the", "bill", "Paid", "in", "full", "again!", "12", "naïve"];

export function syntheticTable(seed, rows) {
  const column = (name, make) =>
    times(rows, (row) => make(noise(seed, name, row), noise(seed, name, row, "too"), row));
  const pick = (list, chance) => list[Math.floor(list.length * chance)];
  const amount = column("amount", (a) => Math.round(100 * Math.exp(6 * a)) / 100);
  const moment = (a) => new Date(Date.UTC(2023, 11, 1) + 900_000 * Math.floor(a * 40_000)).toISOString();
  return {
    id: times(rows, (row) => `r${row}`),
    y: column("y", (a, _, row) => Number(a < 0.3 + amount[row] / 1_000)),
    amount,
    twin: amount,
    steady: times(rows, () => 7),
    change: column("change", (a, b) => Math.round(500 * (a * a - 0.4 * b)) / 10),
    share: column("share", (a) => Math.round(20 * a) / 20),
    visits: column("visits", (a, b) => (b < 0.1 ? null : b < 0.2 ? 9999 : Math.floor(6 * a * a))),
    home: column("home", (a, b, row) =>
      b < 0.1 ? null : b < 0.13 ? `odd ${row}` : pick(["own", "Own", "rent", '=it\'s, "x"'], a),
    ),
    flag: column("flag", (a) => pick(["YES", "NO", "yes"], a)),
    code: column("code", (a) => `c${a}`),
    opened: column("opened", (a, b) => (b < 0.1 ? null : moment(a).slice(0, 10))),
    seen: column("seen", (a) => moment(a).replace(".000", "")),
    note: column("note", (a, b, row) =>
      b < 0.05
        ? null
        : times(4 + Math.floor(5 * a), (word) => pick(WORDS, noise(seed, row, word) ** 2)).join(" "),
    ),
  };
}

export const PARTIES = {
  vertical: { bank: { id: "id", label: "y" }, telco: { id: "id" } },
  horizontal: Object.fromEntries(
    ["north", "east", "south"].map((party) => [party, { id: "id", label: "y" }]),
  ),
};

export const stepsOf = (op, { after = [], vertical, ...step }, partition = "horizontal") => [
  ...after,
  { op, ...step, ...(partition === "vertical" && vertical) },
];

/** The example's own step, as it is planned after those that must come first. */
export const plannedStep = (op, example, partition = "horizontal") =>
  planJob({
    version: 1,
    partition,
    parties: PARTIES[partition],
    steps: stepsOf(op, example, partition),
  }).steps.at(-1);

/** Every example that suits a horizontal job, as its op, a short title, the example and its planned step. */
export const HORIZONTAL_EXAMPLES = Object.entries(OPS)
  .filter(([, { partitions }]) => partitions.includes("horizontal"))
  .flatMap(([op, { examples }]) =>
    examples.map((example, at) => [op, example.method ?? at + 1, example, plannedStep(op, example)]),
  );

/** Whether the step's result counts only the party's own rows, and so differs between the parties. */
export const countsOwnRows = ({ reads, writes }) => Boolean(writes.rows ?? reads.storedModel);
