import type { COMPONENTS } from "@fedprep/core";

/**
 * For each feature of `method: bins`: the date component, the values after which it is cut, and the names of the
 * bins.
 */
export const TIME_BINS: Record<
  string,
  [component: keyof typeof COMPONENTS, splits: number[], labels: string[]]
> = {
  part_of_day: ["hour", [5, 11, 17], ["night", "morning", "afternoon", "evening"]],
  season: ["month", [2, 5, 8, 11], ["winter", "spring", "summer", "fall", "winter"]],
  time_of_month: ["day_of_month", [10, 20], ["beginning", "middle", "end"]],
  time_of_year: ["month", [4, 8], ["early", "mid", "late"]],
  rush_hour: ["hour", [6, 8, 16, 18], ["off_peak", "morning_rush", "off_peak", "evening_rush", "off_peak"]],
};

export const SOUTHERN_SEASONS = ["summer", "fall", "winter", "spring", "summer"];
