import type { Example } from "../../engine/op.ts";
import type { options } from "./options.ts";

export const examples: Example<typeof options>[] = [
  {
    features: [
      "century",
      "year",
      "semester",
      "quarter",
      "month",
      "week",
      "day_of_week",
      "day_of_month",
      "day_of_year",
      "weekend",
      "leap_year",
      "hour",
      "minute",
      "second",
      "epoch_days",
    ],
  },
  { method: "cyclic", drop: true },
  { method: "bins", drop: true },
  {
    method: "business",
    features: ["is_business_hour", "is_business_day", "time_of_business_day", "hour_of_business_day"],
  },
  {
    method: "holidays",
    country: "US",
    years: [2023, 2025],
    features: ["is_holiday", "days_to_holiday", "days_from_holiday", "nearest_holiday"],
  },
  { method: "difference", since_column: "opened", unit: "hours" },
  { method: "offset", since: "2024-02-28", columns: ["change", "visits"] },
  { features: ["hour"], zone: "Asia/Kolkata" },
];
