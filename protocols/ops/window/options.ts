import { STEP_KEYS, columnName, strictObject, windowStatistic } from "@fedprep/core";
import { z } from "zod";
import { dropOption, someOf } from "../../primitives/options/schemas.ts";

export const options = strictObject(
  {
    time: columnName.describe("The column of dates."),
    windows: someOf(
      z.string().regex(/^[1-9]\d{0,4}[smhdwy]$/, "expected a span like 30m, 24h, 7d, 4w or 1y"),
      20,
    ).describe("How far to look back, like `30m`, `24h`, `7d`, `4w` or `1y` (365 days)."),
    by: someOf(columnName, 10).optional().describe("Only rows that agree in these columns count."),
    statistics: someOf(windowStatistic)
      .default(["count", "mean"])
      .describe("What to compute from the values in each window."),
    own_rows: z
      .boolean()
      .default(false)
      .describe(
        "Accepts that a window holds only one party's rows. A job whose rows are split among parties needs this.",
      ),
    drop: dropOption,
  },
  STEP_KEYS,
);
