/** Made-up borrowers. No real person or firm is behind any value. */
import { createHash } from "node:crypto";

const PEOPLE = 6_000;
const APPLICANTS = 200;
const LENDERS = ["north", "east", "south"];

type Person = Record<string, string | number>;

/** Repeatable numbers in (0, 1), so that the demo always prints the same. Never for secrets. */
function draws(person: number): () => number {
  const stream = createHash("shake256", { outputLength: 256 })
    .update(`synthetic borrower ${person}`)
    .digest();
  let at = 0;
  return () => (stream.readUInt32LE(4 * at++) + 0.5) / 2 ** 32;
}

function borrower(number: number): Person {
  const uniform = draws(number);
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const strain = normal();
  /** Standard normal, with this correlation to the borrower's unseen financial strain. */
  const trait = (link: number): number => link * strain + Math.sqrt(1 - link * link) * normal();
  const band = (score: number, cuts: number[], names: string[]): string =>
    names[cuts.filter((cut) => score > cut).length];
  const unlessMissing = (share: number, value: string | number): string | number =>
    uniform() < share ? "" : value;
  return {
    customer: `SYN-${String(number + 1).padStart(6, "0")}`,
    income: unlessMissing(strain > 1 ? 0.15 : 0.05, 100 * Math.round(380 * Math.exp(0.45 * trait(-0.4)))),
    debt_ratio: (1 / (1 + Math.exp(0.9 - 0.8 * trait(0.55)))).toFixed(3),
    age: Math.max(18, Math.round(42 + 12 * trait(-0.2))),
    housing: unlessMissing(
      0.03,
      band(trait(0.3), [-0.6, 0.2, 1.3], ["owner", "mortgage", "renting", "with family"]),
    ),
    late_bills: Math.max(0, Math.round(0.4 + 1.5 * trait(0.65))),
    tenure_months: Math.round(30 * Math.exp(0.7 * trait(-0.35))),
    data_gb: unlessMissing(0.1, (8 * Math.exp(0.8 * trait(0.02))).toFixed(1)),
    plan: band(trait(0.35), [-1, 0.5, 2.9], ["family", "contract", "prepaid", "pager"]),
    status: uniform() < 1 / (1 + Math.exp(2.1 - 1.4 * strain)) ? "bad" : "good",
  };
}

function csv(people: readonly Person[], columns: readonly string[]): string {
  return `${[columns, ...people.map((person) => columns.map((column) => person[column]))].map((row) => row.join()).join("\n")}\n`;
}

/**
 * Generates each table's CSV text, by name. The bank and the telco share most customers; the three lenders
 * share none.
 */
export function syntheticTables(): Record<string, string> {
  const people = Array.from({ length: PEOPLE }, (_, number) => borrower(number));
  const loanColumns = ["customer", "income", "debt_ratio", "age", "housing", "status"];
  const usageColumns = ["customer", "late_bills", "tenure_months", "data_gb", "plan"];
  const applicants = Array.from({ length: APPLICANTS }, (_, number) => borrower(PEOPLE + number));
  const youngestFirst = people.toSorted((left, right) => Number(left.age) - Number(right.age));
  const share = PEOPLE / LENDERS.length;
  return {
    bank: csv(
      people.filter((_, number) => number % 8 !== 0),
      loanColumns,
    ),
    telco: csv(people.filter((_, number) => number % 7 !== 3).reverse(), usageColumns),
    "bank-applicants": csv(applicants, loanColumns.slice(0, -1)),
    "telco-applicants": csv(applicants.toReversed(), usageColumns),
    ...Object.fromEntries(
      LENDERS.map((lender, index) => [
        lender,
        csv(youngestFirst.slice(index * share, (index + 1) * share), loanColumns),
      ]),
    ),
  };
}
