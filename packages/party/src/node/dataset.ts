import {
  type Feature,
  FedprepError,
  type Job,
  type PartySpec,
  type Pipeline,
  type Table,
  counted,
  findName,
  isEmpty,
  isRange,
  quoted,
  rowRange,
  modelInputs,
  takeRows,
  parseNumber,
  storedModel,
  sureDate,
} from "@fedprep/core";
import { type Plan, boundsFor, datesWanted, spellsMonths, usesFeature } from "@fedprep/protocols";
import { type TableFile, type Wanted, fittedColumns, isUnnamed, rowIndexWarning } from "@fedprep/table";
import { withoutRowIndex } from "./row-index.ts";

/** The columns that this job may use as features. It warns of each row index that it leaves out. */
export function featureNames(
  file: TableFile,
  plan: Plan,
  spec: PartySpec,
  { features: offered = file.names, stored }: { features?: readonly string[]; stored?: Pipeline },
): string[] {
  const [visible, keys] = [new Set(offered), requireKeys(file, spec)];
  const others = file.names.filter((name) => !keys.includes(name));
  const features = withoutRowIndex(others, file.rowIndex, plan, spec, stored);
  for (const name of file.rowIndex)
    if (others.includes(name) && !features.includes(name)) file.warn(rowIndexWarning(name));
  return features.filter((name) => visible.has(name));
}

/** Reads a column as its bounds say, since an inferred type would tell the peers something about the data. */
function bounded(job: Job, name: string): Wanted | undefined {
  const bounds = boundsFor(job, name);
  return (
    bounds && {
      name,
      fixed: true,
      ...(isRange(bounds) ? { type: "numeric" } : { type: "string", categories: bounds }),
    }
  );
}

/** Adds what the job's steps say of dates, unless bounds or a stored model have settled how the column is read. */
function withDates(plan: Plan, wanted: Wanted): Wanted {
  if (wanted.fixed || wanted.dates !== undefined || wanted.type === "numeric") return wanted;
  const how = datesWanted(plan, wanted.name);
  if (how === "named") return { categories: [], ...wanted, dates: true };
  return { ...wanted, mayBeDates: how === "sought", monthsAsWritten: spellsMonths(plan) };
}

/** What the job and any stored model say of how to read each column, by the file's own names. */
function instructions(
  file: TableFile,
  { job }: Plan,
  spec: PartySpec,
  features: readonly string[],
  stored: Pipeline | undefined,
): Map<string, Wanted> {
  const refuse = (message: string, hint: string): never => {
    throw new FedprepError("bad-column", message, { hint });
  };
  const wanted = new Map<string, Wanted>();
  const [keys, ids] = [requireKeys(file, spec), requireKeys(file, { ...spec, label: undefined })];
  for (const [written, type] of Object.entries(spec.types)) {
    // A column that is withheld must fail as one that is absent does.
    const name = file.require(written);
    if (!features.includes(name) && !keys.includes(name))
      refuse(
        `the job gives a type for ${quoted(written)}, which the dataset does not offer`,
        "Remove it from types.",
      );
    if (type === "numeric" && ids.includes(name))
      refuse(`the id ${quoted(written)} cannot be numeric`, "Ids are always text. Remove it from types.");
    if ([wanted.get(name), bounded(job, name)].some((other) => other && other.type !== type))
      refuse(`the job gives ${quoted(written)} two types`, "Make its types and bounds agree.");
    wanted.set(name, { name, type });
  }
  for (const told of features.flatMap((name) => bounded(job, name) ?? [])) wanted.set(told.name, told);
  const fitted =
    stored && fittedColumns({ inputs: modelInputs(stored), rules: storedModel(stored).flow.rules });
  for (const input of fitted ?? []) {
    const name = file.require(input.name, "model's column");
    if (!features.includes(name))
      refuse(
        `the model's column ${quoted(input.name)} is not a feature here`,
        "Check the id, the label and the dataset's columns.",
      );
    wanted.set(name, { ...input, name });
  }
  return wanted;
}

/** Refuses to read numbers as dates. Each different number would become a category, which a horizontal job shares. */
async function refuseNumbersAsDates(file: TableFile, name: string): Promise<void> {
  const cells = await file.readIds([name]);
  if (cells.every((text) => parseNumber(text) === undefined || sureDate(text) === undefined)) return;
  throw new FedprepError(
    "policy-column",
    `the job reads the numbers in ${quoted(name)} as dates, which count as categories, and its standing rule does not allow that`,
    {
      hint: `List the column under the rule's as_text. Or set types: {${quoted(name)}: string} in the job, which then waits for approval.`,
    },
  );
}

interface Offered {
  features: readonly string[];
  stored?: Pipeline;
  neverAsText?: readonly string[];
}

/** Reads the id, the label and the features that the job's steps can use. */
export async function readTable(
  file: TableFile,
  plan: Plan,
  spec: PartySpec,
  { features, stored, neverAsText = [] }: Offered,
  onProgress: (fraction: number) => void,
): Promise<Table> {
  const told = instructions(file, plan, spec, features, stored);
  const modelled = stored && modelInputs(stored).map(({ column }) => column);
  const used = features.filter((name) => usesFeature(plan, name, modelled));
  const wanted = used.map((name) => withDates(plan, told.get(name) ?? { name }));
  for (const { name, dates } of wanted)
    if (dates && neverAsText.includes(name)) await refuseNumbersAsDates(file, name);
  const found = await file.readFeatures(wanted, onProgress);
  // A delimiter at the end of each line makes a column with no name and no values.
  const columns = found.filter(
    (each) => "read" in each || !isUnnamed(each.name) || told.has(each.name) || !isEmpty(each),
  );
  return withoutBlankRows(file, spec, {
    sourceRows: rowRange(file.rows),
    ...(await readKeys(file, spec, plan.job)),
    columns,
  });
}

async function readKeys(file: TableFile, spec: PartySpec, job: Job): Promise<Pick<Table, "ids" | "label">> {
  const { id, label } = spec;
  requireKeys(file, spec);
  return {
    ids: id && (await file.readIds(id)),
    label: label === undefined ? undefined : await file.readLabel(label, job.bounds !== undefined),
  };
}

/** The id's and the label's columns, as the file spells them. */
function requireKeys(file: TableFile, { id = [], label }: PartySpec): string[] {
  const keys = [
    ...id.map((name) => file.require(name, "id column")),
    ...(label === undefined ? [] : [file.require(label, "label column")]),
  ];
  if (new Set(keys).size === keys.length) return keys;
  throw new FedprepError("bad-column", "the job names one column twice in its id and label", {
    hint: "Name different columns.",
  });
}

/** A sample's columns, read as the types of the working table's. */
export async function readSample(
  file: TableFile,
  spec: PartySpec,
  like: readonly Feature[],
  keyed: boolean,
  plan: Plan,
): Promise<Table> {
  const { job } = plan;
  const columns = await file.readFeatures(
    like.map(
      (column) =>
        bounded(job, column.name) ??
        withDates(plan, {
          name: column.name,
          type: column.type,
          categories: column.type === "string" ? column.categories : undefined,
        }),
    ),
  );
  return withoutBlankRows(file, spec, {
    sourceRows: rowRange(file.rows),
    ...(keyed && (await readKeys(file, spec, job))),
    columns,
  });
}

/** With neither id nor label, a blank row may be a real one whose features are all missing. */
async function withoutBlankRows(
  file: TableFile,
  { id = [], label }: PartySpec,
  table: Table,
): Promise<Table> {
  const keyed = [id, label ?? []].flat().some((name) => findName(name, file.names));
  if (!keyed && file.facts.format === "Parquet") return table;
  const filled = await file.filledRows();
  if (filled.length === file.rows) return table;
  if (keyed) return takeRows(table, filled);
  file.warn(
    `with no id or label, ${counted(file.rows - filled.length, "blank row")} must count as rows whose values are all missing`,
  );
  return table;
}
