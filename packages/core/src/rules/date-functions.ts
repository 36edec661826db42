/** Functions of dates. All of it is in UTC, so the machine's time zone never matters. */
import { z } from "zod";
import { isoDate } from "../table/dates.ts";
import { countBelow } from "../stats/quantiles.ts";
import { rowFunction } from "./row-function.ts";
import { DOUBLE, literal, sqlCase, sqlFlag, sqlList } from "./sql-text.ts";

export const UNIT_MS = {
  days: 86_400_000,
  hours: 3_600_000,
  minutes: 60_000,
  seconds: 1_000,
  milliseconds: 1,
  microseconds: 1e-3,
};
export const timeUnit = z.enum(Object.keys(UNIT_MS) as (keyof typeof UNIT_MS)[]);

/** The milliseconds since 1970 of a date in `isoDate`'s format. */
export const momentOf = (date: string): number =>
  Date.parse(date.length > 10 ? `${date.replace(" ", "T").replace(/\+00$/, "")}Z` : date);

export const spellMoment = (moment: number): string | undefined =>
  isoDate(new Date(moment).toJSON()?.slice(0, -1) ?? "", "dmy");

export const momentSql = (date: string): string =>
  `round(1000 * CAST(date_part('epoch', date_trunc('milliseconds', ${date})) AS ${DOUBLE}))`;

export const dayOf = (moment: number): number => Math.floor(moment / UNIT_MS.days);
const newYear = (date: Date): number => new Date(date).setUTCMonth(0, 1);
const dayOfYear = (date: Date): number => dayOf(date.getTime() - newYear(date)) + 1;
const weekday = (date: Date): number => date.getUTCDay() || 7;
const part =
  (name: string) =>
  (date: string): string =>
    `date_part('${name}', ${date})`;

type Component = [of: (date: Date) => number, sql: (date: string) => string, period?: number];

export const COMPONENTS = {
  century: [(date) => Math.ceil(date.getUTCFullYear() / 100), part("century")],
  year: [(date) => date.getUTCFullYear(), part("year")],
  semester: [
    (date) => (date.getUTCMonth() < 6 ? 1 : 2),
    (date) => `1 + ${sqlFlag(`${part("month")(date)} > 6`)}`,
    2,
  ],
  quarter: [(date) => Math.floor(date.getUTCMonth() / 3) + 1, part("quarter"), 4],
  month: [(date) => date.getUTCMonth() + 1, part("month"), 12],
  // An ISO week belongs to the year of its Thursday.
  week: [
    (date) => Math.ceil(dayOfYear(new Date(date.getTime() + (4 - weekday(date)) * UNIT_MS.days)) / 7),
    part("week"),
    53,
  ],
  day_of_week: [weekday, part("isodow"), 7],
  day_of_month: [(date) => date.getUTCDate(), part("day"), 31],
  day_of_year: [dayOfYear, part("doy"), 366],
  weekend: [(date) => Number(weekday(date) > 5), (date) => sqlFlag(`${part("isodow")(date)} > 5`)],
  leap_year: [
    (date) => dayOfYear(new Date(new Date(date).setUTCMonth(11, 31))) - 365,
    (date) => `date_part('doy', make_date(CAST(${part("year")(date)} AS INTEGER), 12, 31)) - 365`,
  ],
  hour: [(date) => date.getUTCHours(), part("hour"), 24],
  minute: [(date) => date.getUTCMinutes(), part("minute"), 60],
  second: [(date) => date.getUTCSeconds(), (date) => `floor(${part("second")(date)})`, 60],
  epoch_days: [(date) => dayOf(date.getTime()), (date) => `floor(${momentSql(date)} / ${UNIT_MS.days})`],
} satisfies Record<string, Component>;

export const dateComponent = z.enum(Object.keys(COMPONENTS) as (keyof typeof COMPONENTS)[]);
export const holidayFeature = z.enum([
  "is_holiday",
  "days_to_holiday",
  "days_from_holiday",
  "nearest_holiday",
]);

export const businessFeature = z.enum([
  "is_business_hour",
  "is_business_day",
  "time_of_business_day",
  "hour_of_business_day",
]);

/** The names of the values 0 to 3 of `time_of_business_day`. */
export const BUSINESS_PHASES = ["before_hours", "during_hours", "after_hours", "weekend"];

export const timeZone = z
  .string()
  .max(60)
  .refine((zone) => {
    try {
      return Boolean(new Intl.DateTimeFormat("en", { timeZone: zone }));
    } catch {
      return false;
    }
  }, "expected a time zone such as Europe/Berlin");

const DATES = "dates, each clear as to day, month and year (the read option dates settles that)";
const ofDate = { takes: ["date"], gives: "numeric", domain: DATES } as const;

/**
 * The settings of a function with a reference date. That is its last input or, without that input, `date`.
 */
const anchored = z.object({
  unit: timeUnit,
  date: z
    .string()
    .refine((text) => isoDate(text, "dmy") === text)
    .optional(),
});
const anchorSql = (date: string | undefined, cell: string | undefined): string =>
  cell === undefined ? literal(momentOf(date ?? "")) : momentSql(cell);

export const DATE_FUNCTIONS = {
  "date-part": rowFunction({
    ...ofDate,
    settings: z.object({ component: dateComponent }),
    make:
      ({ component }) =>
      (moment: number) =>
        COMPONENTS[component][0](new Date(moment)),
    sql: ({ component }, date) => COMPONENTS[component][1](date),
  }),
  "date-difference": rowFunction({
    ...ofDate,
    takesMore: true,
    settings: anchored,
    make({ unit, date = "" }) {
      const fixed = momentOf(date);
      return (later: number, earlier: number = fixed) => Math.trunc((later - earlier) / UNIT_MS[unit]) + 0;
    },
    sql: ({ unit, date }, later, earlier) =>
      `trunc((${momentSql(later)} - ${anchorSql(date, earlier)}) / ${literal(UNIT_MS[unit])})`,
  }),
  "date-offset": rowFunction({
    takes: ["numeric", "date"],
    takesMore: true,
    gives: "string",
    domain: `${DATES}, and offsets that stay within the years 0 to 9999`,
    settings: anchored,
    make({ unit, date = "" }) {
      const fixed = momentOf(date);
      return (offset: number, start: number = fixed) =>
        spellMoment(start + Math.floor(offset * UNIT_MS[unit] + 0.5));
    },
    sql({ unit, date }, offset, start) {
      const seconds = `(${anchorSql(date, start)} + floor(${offset} * ${literal(UNIT_MS[unit])} + 5e-1)) / 1000`;
      return `regexp_replace(CAST(timezone('UTC', to_timestamp(${seconds})) AS TEXT), ' 00:00:00$', '')`;
    },
  }),
  "local-time": rowFunction({
    takes: ["string"],
    gives: "string",
    settings: z.object({ zone: timeZone }),
    make({ zone }) {
      const format = new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" });
      return (text: string) => {
        const date = isoDate(text, "dmy");
        if (!date?.endsWith("+00") || date !== (isoDate(text, "mdy") ?? date)) return text;
        const [, sign, ...fields] = /GMT([+−-])(\d+):(\d+):?(\d*)/.exec(format.format(momentOf(date))) ?? [];
        const seconds = fields.reduce((sum, field) => 60 * sum + Number(field), 0);
        return spellMoment(momentOf(date) + (sign === "+" ? 1_000 : -1_000) * seconds);
      };
    },
  }),
  business: rowFunction({
    ...ofDate,
    settings: z.object({
      feature: businessFeature,
      opens: z.int(),
      closes: z.int(),
      weekend: z.array(z.int()),
    }),
    make:
      ({ feature, opens, closes, weekend }) =>
      (moment: number) => {
        const [hour, isOff] = [new Date(moment).getUTCHours(), weekend.includes(weekday(new Date(moment)))];
        const phase = hour < opens ? 0 : hour < closes ? 1 : 2;
        return {
          is_business_hour: Number(phase === 1),
          is_business_day: Number(!isOff),
          time_of_business_day: isOff ? 3 : phase,
          hour_of_business_day: phase === 1 ? hour - opens : null,
        }[feature];
      },
    sql({ feature, opens, closes, weekend }, date) {
      const [hour, isOff] = [part("hour")(date), `${part("isodow")(date)} IN ${sqlList([0, ...weekend])}`];
      const phase = `${sqlFlag(`${hour} >= ${opens}`)} + ${sqlFlag(`${hour} >= ${closes}`)}`;
      return {
        is_business_hour: sqlFlag(`${phase} = 1`),
        is_business_day: `1 - ${sqlFlag(isOff)}`,
        time_of_business_day: sqlCase([[isOff, "3"]], phase),
        hour_of_business_day: sqlCase([[`${phase} = 1`, `${hour} - ${opens}`]]),
      }[feature];
    },
  }),
  /**
   * Holiday features. The input and the settings are days since 1970. Only days from `first` to `last` are in
   * the domain, since those have a listed holiday on both sides.
   */
  holiday: rowFunction({
    takes: ["numeric"],
    gives: "numeric",
    domain: "dates within the step's years",
    settings: z.object({
      feature: holidayFeature,
      first: z.int(),
      last: z.int(),
      days: z.array(z.int()).min(1),
    }),
    make:
      ({ feature, first, last, days }) =>
      (day: number) => {
        if (day < first || day > last) return undefined;
        const [to, from] = [days[countBelow(days, day)] - day, day - days[countBelow(days, day + 1) - 1]];
        return {
          is_holiday: Number(to === 0),
          days_to_holiday: to,
          days_from_holiday: from,
          nearest_holiday: Math.min(to, from),
        }[feature];
      },
    sql({ feature, first, last, days }, day) {
      const to = `${sqlCase(days.map((each) => [`${day} <= ${each}`, String(each)]))} - ${day}`;
      const from = `${day} - ${sqlCase(days.toReversed().map((each) => [`${day} >= ${each}`, String(each)]))}`;
      const value = {
        is_holiday: sqlFlag(`${day} IN ${sqlList(days)}`),
        days_to_holiday: to,
        days_from_holiday: from,
        nearest_holiday: `LEAST(${to}, ${from})`,
      }[feature];
      return sqlCase([[`${day} BETWEEN ${first} AND ${last}`, value]]);
    },
  }),
};
