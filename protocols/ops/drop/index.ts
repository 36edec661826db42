/** `drop` and `keep`. They go by name, so a column that they remove before any step uses it is never read. */
import { STEP_KEYS, namesLike, strictObject } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { NO_DISCLOSURES, RESHAPING, dropRules } from "../../primitives/features/new-columns.ts";

const options = strictObject({}, STEP_KEYS);

const selecting = (selects: "drop" | "keep"): Op<typeof options> => ({
  ...RESHAPING,
  columnTypes: ["numeric", "string"],
  readsInTurn: true,
  selects,
  options,
  disclosures: NO_DISCLOSURES,
  objection: (_, __, { columns }) =>
    columns ? undefined : { fault: "needs columns", hint: `List those to ${selects}.` },

  run({ table, unread, place: { columns = [] } }) {
    const all = [...table.columns.map(({ name }) => name), ...unread];
    const named = new Set(columns.flatMap((name) => (all.includes(name) ? name : namesLike(name, all))));
    const leaving = all.filter((name) => named.has(name) === (selects === "drop"));
    return Promise.resolve({ result: {}, rules: dropRules(leaving.map((name) => ({ name }))) });
  },
});

export const [drop, keep] = [selecting("drop"), selecting("keep")];
