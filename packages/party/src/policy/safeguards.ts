/** The limits that depend on the data, and so are checked as a job runs. */
import { FedprepError, counted } from "@fedprep/core";
import type { Safeguards } from "@fedprep/protocols";
import type { Limits } from "../home/config.ts";
import type { Records } from "../home/records.ts";
import { requireBudget } from "./budget.ts";
import { raise } from "./limits.ts";

/** A tolerance for floating-point error, so that ten charges of 0.01 fit a cap of 0.1. */
const ROUNDING = 1 + 1e-9;

export interface Guarded {
  dataset: string;
  limits: Limits;
}

/** Creates the run-time checks for one job. `samples` is keyed by the samples' names in the job. */
export function createSafeguards(
  records: Records,
  job: string,
  table: Guarded,
  samples: ReadonlyMap<string, Guarded>,
): Safeguards {
  const { dataset, limits } = table;
  const requireRows = (rows: number, fault: string): void => {
    if (rows < limits.min_rows)
      throw new FedprepError("policy-rows", `${fault}, and dataset ${dataset} needs ${limits.min_rows}`, {
        hint: raise("min_rows"),
      });
  };
  return {
    // A sample that is not listed was split off by the job, so the table's limits apply to it.
    ofSample: (name) => createSafeguards(records, job, samples.get(name) ?? table, samples),
    checkRows: (rows) => requireRows(rows, `the job has ${counted(rows, "row")}`),

    checkEquations(equations, rows) {
      const unknowns = Math.max(0, rows - equations);
      requireRows(
        unknowns,
        `${counted(equations, "equation")} in a column would leave ${unknowns} of its rows unknown`,
      );
    },

    checkLabelGroup(rows) {
      if (rows >= 2 * limits.min_class_rows) return;
      throw new FedprepError(
        "policy-guard",
        "the starting bins are so small that the splits would show single rows' labels",
        {
          hint: "Lower the step's init_bins.",
        },
      );
    },

    checkClassRows(rows) {
      if (rows >= limits.min_class_rows) return;
      throw new FedprepError(
        "policy-guard",
        `the scores would show the WOE of a bin with ${counted(rows, "row")} of one class`,
        {
          hint: "Fit the model on fewer bins, or give the scores to the party that had the label.",
        },
      );
    },

    mayBeAloneInSum: () => limits.two_party_sums,

    checkAloneInSum() {
      if (limits.two_party_sums) return;
      throw new FedprepError(
        "policy-sums",
        "no other party's columns would hide this party's part of the scores",
        { hint: raise("two_party_sums") },
      );
    },

    chargePrivacy(cost) {
      records.atomically(() => {
        requireBudget(records, dataset, limits, cost);
        records.chargePrivacy(dataset, job, cost);
      });
    },

    // Figures are charged relative to the rows that they describe, so they cost more on a small intersection.
    chargeLabels({ figures, rows, rareRows = Infinity }) {
      if (figures === 0) return;
      const charge = {
        figures,
        perRow: figures / Math.max(rows, 1),
        perRareRow: figures / Math.max(rareRows, 1),
      };
      records.atomically(() => {
        const spent = records.labelsSpent(dataset);
        const caps = [
          ["label_figures_per_row", spent.perRow, charge.perRow],
          ["label_figures_per_rare_row", spent.perRareRow, charge.perRareRow],
        ] as const;
        for (const [cap, before, more] of caps) {
          if (before + more <= limits[cap] * ROUNDING) continue;
          const [from, to] = [before, before + more].map((share) => Number(share.toPrecision(3)));
          throw new FedprepError(
            "policy-labels",
            `${counted(figures, "more label figure")} would take dataset ${dataset} from ${from} to ${to}, past its ${cap} of ${limits[cap]}`,
            { hint: `Use fewer columns, bins or steps, or change ${cap} under limits in party.yaml.` },
          );
        }
        records.chargeLabels(dataset, job, charge);
      });
    },
  };
}
