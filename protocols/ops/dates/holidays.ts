import { FedprepError, dayOf, momentOf, quoted, suggest } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

export interface Calendar {
  /** The first and last day that the calendar covers. Days are counted from 1970. */
  first: number;
  last: number;
  /** The holidays, in order. */
  days: number[];
}

/** Public holidays as days since 1970. They go into the rule, so that applying it needs no library. */
export async function holidayCalendar(
  context: Context,
  code: string,
  [firstYear, lastYear]: [number, number],
): Promise<Calendar> {
  const { default: Holidays } = await import("date-holidays");
  const [country, state] = code.toUpperCase().replace(/^UK\b/, "GB").split(/-(.*)/);
  const lists = new Holidays();
  const refuse = (name: string, known: object | undefined): never => {
    throw new FedprepError("bad-job", `there is no calendar for ${quoted(code)}`, {
      hint: suggest(name, Object.keys(known ?? {})),
    });
  };
  if (!Object.hasOwn(lists.getCountries(), country)) refuse(country, lists.getCountries());
  if (state && !Object.hasOwn(lists.getStates(country) ?? {}, state)) refuse(state, lists.getStates(country));

  const holidays = new Holidays({ country, state }, { timezone: "UTC", types: ["public"] });
  const days = new Set<number>();
  for (let year = firstYear - 1; year <= lastYear + 1; year++) {
    await context.node.pause();
    for (const { date, start, end } of holidays.getHolidays(year)) {
      const length = Math.max(1, Math.round((end.getTime() - start.getTime()) / 86_400_000));
      for (let day = 0; day < length; day++) days.add(dayOf(momentOf(date.slice(0, 10))) + day);
    }
  }
  const sorted = [...days].sort((left, right) => left - right);
  if (sorted.length === 0)
    throw new FedprepError("bad-job", `${quoted(code)} has no holidays in those years`, {
      hint: "Change years.",
    });
  return {
    first: Math.max(sorted[0], dayOf(Date.UTC(firstYear, 0, 1))),
    last: Math.min(sorted.at(-1)!, dayOf(Date.UTC(lastYear, 11, 31))),
    days: sorted,
  };
}
