/** Rules that count the characters and words in a column of free text. */
import { type Column, type Rule, textStatistic } from "@fedprep/core";
import { derive } from "./new-columns.ts";

export function statisticRules(column: Column, statistics = textStatistic.options): Rule[] {
  return statistics.map((statistic) =>
    derive(`${column.name}__${statistic}`, [column], "text-statistic", { statistic }),
  );
}
