import type { Example } from "../../engine/op.ts";
import type { options } from "./options.ts";

export const examples: Example<typeof options>[] = [
  {
    min_iv: 0.02,
    max_missing: 0.12,
    max_correlation: 0.5,
    max_association: 0.6,
    max_vif: 3,
    best: 3,
    after: [
      { op: "drop", columns: ["code", "opened", "seen", "note"] },
      { op: "woe", bins: 4, columns: ["amount", "twin", "change", "share", "visits", "flag"] },
    ],
  },
  {
    by: "kruskal",
    min_r: 0.01,
    max_mode: 0.9,
    max_z_outliers: 0.1,
    max_iqr_outliers: 0.3,
    max_spearman: 0.9,
    clusters: 3,
    columns: ["amount", "twin", "steady", "change", "share"],
  },
];
