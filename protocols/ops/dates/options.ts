import {
  COMPONENTS,
  STEP_KEYS,
  businessFeature,
  columnName,
  dateComponent,
  holidayFeature,
  strictObject,
  sureDate,
  timeUnit,
  timeZone,
} from "@fedprep/core";
import { z } from "zod";
import { dropOption, onlyFor, someOf } from "../../primitives/options/schemas.ts";
import { TIME_BINS } from "./time-bins.ts";

/** For each method that has features, all the features that it can make, and its default features. */
export const FEATURES: Record<string, [all: readonly string[], defaults: readonly string[]] | undefined> = {
  ordinal: [dateComponent.options, ["year", "month", "day_of_month", "day_of_week"]],
  cyclic: [dateComponent.options.filter((name) => COMPONENTS[name].length > 2), ["month", "day_of_week"]],
  business: [businessFeature.options, businessFeature.options.slice(0, 3)],
  bins: [Object.keys(TIME_BINS), Object.keys(TIME_BINS)],
  holidays: [holidayFeature.options, holidayFeature.options.slice(0, 3)],
};

const hour = z.int().min(0).max(24);
const year = z.int().min(1950).max(2099);
const CALENDAR = ["ordinal", "cyclic", "business", "bins", "holidays"] as const;

export const options = strictObject(
  {
    method: z
      .enum([...CALENDAR, "difference", "offset"])
      .default("ordinal")
      .describe("See the op's page."),
    features: someOf(z.string().max(40)).optional().describe("Which of the method's features to make."),
    zone: timeZone
      .optional()
      .describe(
        "The time zone in which to read times that carry one; UTC by default. Times without a zone are read as written.",
      ),
    angles: someOf(z.number().min(-360).max(360), 12)
      .optional()
      .describe("For `cyclic`: the phases in degrees; by default `[0, 90]`, a sine and a cosine."),
    hours: z
      .tuple([hour, hour])
      .refine(([opens, closes]) => opens < closes, "expected opening before closing")
      .optional()
      .describe("For `business`: the opening and closing hours; by default `[9, 17]`."),
    weekend: z
      .array(z.int().min(1).max(7))
      .max(7)
      .optional()
      .describe("For `business`: the days off, with 1 for Monday; by default `[6, 7]`."),
    hemisphere: z
      .enum(["northern", "southern"])
      .optional()
      .describe("For the seasons of `bins`; `northern` by default."),
    country: z
      .string()
      .max(20)
      .optional()
      .describe("For `holidays`, which needs it: a code like `US`, or `DE-BY` with a state."),
    years: z
      .tuple([year, year])
      .refine(([first, last]) => first <= last, "expected the first year, then the last")
      .optional()
      .describe("For `holidays`: the years that the rule covers; by default `[2000, 2040]`."),
    since: z
      .string()
      .max(60)
      .refine(sureDate, "expected a date like 2024-01-31")
      .optional()
      .describe("For `difference` and `offset`: the date to count from."),
    since_column: columnName
      .optional()
      .describe("In place of `since`: the column that has the date to count from."),
    unit: timeUnit.optional().describe("For `difference` and `offset`: the unit of time; `days` by default."),
    drop: dropOption,
  },
  STEP_KEYS,
)
  .superRefine(
    onlyFor({
      features: CALENDAR,
      zone: CALENDAR,
      angles: ["cyclic"],
      hours: ["business"],
      weekend: ["business"],
      hemisphere: ["bins"],
      country: ["holidays"],
      years: ["holidays"],
      since: ["difference", "offset"],
      since_column: ["difference", "offset"],
      unit: ["difference", "offset"],
    }),
  )
  .superRefine(({ method, features = [], country, since, since_column }, context) => {
    const all = FEATURES[method]?.[0];
    if (all && !features.every((name) => all.includes(name)))
      context.addIssue({ code: "custom", path: ["features"], message: `expected some of ${all.join(", ")}` });
    if (method === "holidays" && country === undefined) context.addIssue("method: holidays needs a country");
    if (!all && (since === undefined) === (since_column === undefined))
      context.addIssue(`method: ${method} needs since or since_column`);
  });

export type DateOptions = z.output<typeof options>;
