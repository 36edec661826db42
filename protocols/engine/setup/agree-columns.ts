/** Parties that have the same columns agree here on their order, spelling and types. */
import { message } from "@fedprep/channel";
import {
  type Column,
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  LIMITS,
  columnName,
  compareCodePoints,
  emptyColumn,
  entryFor,
  findName,
  inOneFamily,
  isEmpty,
  nearest,
  partyNames,
  quoted,
  readFeature,
  readFeatures,
  respelt,
  truthOf,
  truthSpeller,
  truthWords,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../announce.ts";
import type { Context } from "../context.ts";
import { boundsFor } from "../job-bounds.ts";
import { mapPausing } from "../pausing.ts";
import type { Plan } from "../planned-step.ts";
import { checkSpellings, isNeededEarly, namedColumns, refuseUnknown } from "./columns.ts";

const word = z.string().max(20);
const entry = z.object({
  name: columnName,
  type: z.enum(["numeric", "string"]),
  empty: z.boolean(),
  /** A boolean's words for false and true. Both are sent, so that nobody learns if only one occurs. */
  words: z.tuple([word, word]).readonly().nullable(),
});
type Entry = z.output<typeof entry>;
const SCHEMA = message("setup/schema", z.array(entry).max(LIMITS.columns));

export function columnDisclosures(job: Job, plan: Plan): Disclosure[] {
  const everyone = { from: partyNames(job), to: partyNames(job) };
  if (job.partition === "horizontal") {
    return [
      {
        id: "schema",
        ...everyone,
        what: "the names, order and types of the features in use, which of them are empty, and its words for true and false in those that are booleans",
      },
    ];
  }
  return namedColumns(plan).length === 0
    ? []
    : [
        {
          id: "named-columns",
          ...everyone,
          what: "which of the columns that the job names it holds, and whether it spells them so",
        },
      ];
}

function describe({ job, parties: { spec } }: Context, column: Column): Entry {
  const { name, type } = column;
  // The job's bounds give such a column's type, so nothing about its values needs to be sent.
  const bounded = boundsFor(job, name) !== undefined;
  const words = type === "string" && !bounded && !entryFor(spec.types, name) && truthWords(column.categories);
  return {
    name,
    type,
    empty: !bounded && isEmpty(column),
    words: words || null,
  };
}

/** Settles a column from every party's entry. An empty column takes the others' type, and a boolean takes the words that sort first. */
function reconcile(
  { parties: { all: parties }, data: { table } }: Context,
  name: string,
  entries: Entry[],
  own: Feature,
): Feature {
  const deciding = Math.max(
    0,
    entries.findIndex(({ empty }) => !empty),
  );
  const { type } = entries[deciding];
  const differing = entries.findIndex((each) => !each.empty && each.type !== type);
  if (differing >= 0) {
    const fault = `column ${quoted(name)} is ${type} at ${parties[deciding]} and ${entries[differing].type} at ${parties[differing]}`;
    const both = entries.every((each) => each.type === "numeric" || each.empty || each.words)
      ? "numeric"
      : "string";
    throw new FedprepError("bad-column", fault, {
      hint: `Correct the data, or set types: {${quoted(name)}: ${both}} on every party.`,
    });
  }
  if (own.type !== type) return emptyColumn(name, type, table.sourceRows.length);
  const all = entries.flatMap((each) => each.words ?? []);
  const words = truthWords(all.filter((each) => inOneFamily([all[0], each])).sort(compareCodePoints));
  const isBoolean =
    words && own.type === "string" && own.categories.every((text) => truthOf(text) !== undefined);
  return { ...(isBoolean ? respelt(own, truthSpeller(words)) : own), name };
}

/** Gives this party's columns in the first party's order, spelt as the job or else that party spells them. */
export async function agreeOnColumns(
  context: Context,
  plan: Plan,
  featureNames: readonly string[],
): Promise<Feature[]> {
  const { me, all: parties } = context.parties;
  const { table } = context.data;
  const columns: readonly Feature[] = context.node.spill ? table.columns : await readFeatures(table.columns);
  const schemas = await announce(
    context,
    "schema",
    SCHEMA,
    await mapPausing(context, columns, async (column) => describe(context, await readFeature(column))),
  );
  const names = schemas.map((schema) => schema.map(({ name }) => name));
  const refuse = (name: string, having: number, lacking: number): never => {
    const near = nearest(
      name,
      names[lacking].filter((each) => !findName(each, names[having])),
    );
    throw new FedprepError(
      "bad-column",
      `${parties[having]} has a feature ${quoted(name)} and ${parties[lacking]} does not`,
      {
        hint: near
          ? `Is it ${quoted(near)} there? Then rename one.`
          : "Give all parties the same columns, or list the shared ones under each step's columns.",
      },
    );
  };
  const named = namedColumns(plan);
  const unknown = named.find(
    (name) => isNeededEarly(plan, name) && names.every((own) => findName(name, own) === undefined),
  );
  // In a mixed job it may be a column of another party in the group.
  if (unknown !== undefined && plan.job.partition === "horizontal")
    await refuseUnknown(context, unknown, featureNames);

  const places = names.map((own, seat) => {
    const found = names[0].map((name) => own.indexOf(findName(name, own) ?? refuse(name, 0, seat)));
    const [taken, twice] = [new Set(found), found.findIndex((place, at) => found.indexOf(place) !== at)];
    const extra = own.find((_, place) => !taken.has(place));
    if (twice >= 0) refuse(names[0][twice], 0, seat);
    return extra === undefined ? found : refuse(extra, seat, 0);
  });
  const loose = named.filter((name) => !names[0].includes(name) && findName(name, names[0]));
  checkSpellings(loose, named);
  const spelling = new Map(loose.map((name) => [findName(name, names[0]), name]));
  return names[0].map((name, at) => {
    const entries = schemas.map((schema, seat) => schema[places[seat][at]]);
    return reconcile(context, spelling.get(name) ?? name, entries, columns[places[parties.indexOf(me)][at]]);
  });
}
