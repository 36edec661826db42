/** Dates in their usual spellings. Nothing here depends on the machine's time zone or language. */

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const MONTHS =
  "january february march april may june july august september october november december".split(" ");
/** A year of two digits is from 1930 to 2029, as in spreadsheets. */
const FIRST_SHORT_YEAR = 1930;
const LONGEST = 60;

/** A time follows a T, a space or, as SAS writes it in 15MAR1987:10:30:00, a colon. */
const TIME =
  /(?:(?<![a-z])T|,? +|(?<=[a-z]{3}(?:\d\d){1,2}):)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?$/i;
/** Oracle and DB2 write a time with points, as in 29-JUL-04 10.30.00.000000 AM and 2004-07-29-10.30.00.000000. */
const TIME_WITH_POINTS = /^(?:(\d\d-[a-z]{3}-(?:\d\d){1,2}) |(\d{4}-\d\d-\d\d)-)(\d\d)\.(\d\d)\.(\d\d)/i;
/** A pattern for a month in English, in lower case, in full or cut short. */
export const MONTH_NAME = [...new Set([...MONTHS, ...MONTHS.map((name) => name.slice(0, 3)), "sept"])].join(
  "|",
);

/** Formats that can only be dates. The date order decides what `first`, `second` and `third` mean. */
const FULL_FORMS = [
  /^(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<day>\d\d?)$/,
  /^(?<year>\d{4})年(?<month>\d\d?)月(?<day>\d\d?)日$/,
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/,
  /^(?<day>\d\d?)[- /]?(?<month>[a-z]{3,9})[- /]?(?<year>\d{4})$/i,
  /^(?<first>\d\d?)[- /]?(?<named>[a-z]{3,9})[- /]?(?<third>\d\d)$/i,
  /^(?<month>[a-z]{3,9})\.? {1,2}(?<day>\d\d?),? (?<year>\d{4})$/i,
  /^(?<first>\d\d?)\/(?<second>\d\d?)\/(?<third>\d\d|\d{4})$/,
  /^(?<first>\d\d?)-(?<second>\d\d?)-(?<third>\d{4})$/,
];

/**
 * Formats of a month, read as its first day. The years are limited so that codes like MAR5000 do not match.
 */
const MONTH_FORMS = [
  new RegExp(String.raw`^(?<month>${MONTH_NAME})[.,]?[- /]?(?<year>(?:19|20)\d\d)$`, "i"),
  new RegExp(String.raw`^(?<year>(?:19|20)\d\d)[- /]?(?<month>${MONTH_NAME})$`, "i"),
  /^(?<year>(?:19|20)\d\d)-(?<month>\d\d)$/,
  /^(?<year>\d{4})年(?<month>\d\d?)月$/,
];

/** Formats that could also be amounts, version numbers or codes. */
const SHORT_FORMS = [
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:\.0+)?$/,
  /^(?<first>\d\d?)(?<mark>[-.])(?<second>\d\d?)\k<mark>(?<third>\d\d)$/,
  /^(?<year>\d{4})[-/](?<month>\d\d)$/,
  /^(?<month>\d\d?)[-/](?<year>\d{4})$/,
  new RegExp(String.raw`^(?<month>${MONTH_NAME})[.,]?[- /]?(?<year>\d\d|\d{4})$`, "i"),
];
const ALL_FORMS = [...FULL_FORMS, ...MONTH_FORMS, ...SHORT_FORMS];

const ORDER_MATTERS = /^\d\d?(?:[-/.]\d\d?[-/.]|[- /]?[a-z]{3,9}[- /]?\d\d(?!\d))/i;

/**
 * Whether the text looks like 13/02/24 or 13-Feb-24. Such dates seldom have the year first, so that order
 * must be stated.
 */
export const seldomHasYearFirst = (text: string): boolean =>
  /^\d\d?(?:\/\d\d?\/|[- /]?[a-z]{3,9}[- /]?)\d\d(?!\d)/i.test(text);

type Parts = Record<string, string | undefined>;

function inOrder({ first, named, second = named, third }: Parts, order: DateOrder): Parts {
  if (order === "dmy" || (order === "mdy" && named !== undefined))
    return { day: first, month: second, year: third };
  if (order === "mdy") return { month: first, day: second, year: third };
  return first?.length === 2 && third?.length === 2 ? { year: first, month: second, day: third } : {};
}

function midnight(text: string, order: DateOrder, forms: readonly RegExp[]): number | undefined {
  const found = forms.reduce<Parts | undefined>((parts, form) => parts ?? form.exec(text)?.groups, undefined);
  if (found === undefined) return undefined;
  const parts = found.first === undefined ? found : inOrder(found, order);
  if (parts.year === undefined || parts.month === undefined) return undefined;
  const [day, name] = [Number(parts.day ?? 1), parts.month.toLowerCase()];
  const month = /^\d/.test(name) ? Number(name) - 1 : MONTHS.findIndex((each) => each.startsWith(name));
  const written = Number(parts.year);
  const year =
    parts.year.length === 4 ? written : FIRST_SHORT_YEAR + ((written + 2000 - FIRST_SHORT_YEAR) % 100);
  const date = new Date(0);
  date.setUTCFullYear(year, month, day);
  return date.getUTCMonth() === month && date.getUTCDate() === day ? date.getTime() : undefined;
}

function spell(cell: string, order: DateOrder, forms: readonly RegExp[]): string | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = cell.replace(TIME_WITH_POINTS, "$1$2 $3:$4:$5");
  const time = TIME.exec(text);
  const written = text.slice(0, time?.index);
  // A month has no time: Feb 12 10:30 is a day without its year.
  const day = time && /^[a-z]+\W*\d+$/i.test(written) ? undefined : midnight(written, order, forms);
  const [, hour = "0", minute = "0", second = "0", fraction = "", half, zone]: (string | undefined)[] =
    time ?? [];
  if (day === undefined || Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59)
    return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const [, sign = "+", zoneHours = 0, zoneMinutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? "") ?? [];
  const ahead = Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const moment = new Date(day + 1000 * (60 * (60 * hours + Number(minute) - ahead) + Number(second)));
  const whole = `${moment.toISOString().slice(0, -5).replace("T", " ")}${`.${fraction}`.replace(/\.?0*$/, "")}`;
  return zone ? `${whole}+00` : whole.replace(/ 00:00:00$/, "");
}

/**
 * Converts a date to the canonical format: 2024-01-31, followed by any time but midnight as 09:30:00. A time
 * with a zone is given in UTC and ends in +00. `order` matters only for ambiguous formats. It accepts only
 * full dates that could be nothing else.
 */
export const isoDate = (text: string, order: DateOrder): string | undefined => spell(text, order, FULL_FORMS);

/** Whether the text is a month with its year in full, like Feb-1987 or 1987-02. */
export const isMonth = (text: string): boolean => midnight(text, "dmy", MONTH_FORMS) !== undefined;

/** Like `isoDate`, for a cell that is known to hold a date. It also takes Feb-1987, 19870315 and 25-03-87. */
export const knownDate = (text: string, order: DateOrder): string | undefined =>
  spell(text, order, ALL_FORMS);

/**
 * What `knownDate` gives in each of `DATE_ORDERS`. A date like 13/02/24 or 13-Feb-24 has the year first only
 * if that is the `stated` order.
 */
export function dateReadings(text: string, stated?: DateOrder): (string | undefined)[] {
  if (!ORDER_MATTERS.test(text)) return new Array<string | undefined>(3).fill(knownDate(text, "dmy"));
  return DATE_ORDERS.map((order) =>
    order === "ymd" && stated !== "ymd" && seldomHasYearFirst(text) ? undefined : knownDate(text, order),
  );
}

/** Whether a rule with these categories was fitted to dates. */
export function areDates(categories: readonly string[]): boolean {
  return categories.length > 0 && categories.every((text) => isoDate(text, "dmy") === text);
}

/**
 * Converts a cell that is known to hold a date, without seeing the rest of its column. An ambiguous date like
 * 1/2/2024 gives `undefined`.
 */
export function sureDate(text: string): string | undefined {
  const readings = dateReadings(text).filter((date) => date !== undefined);
  return readings.every((date) => date === readings[0]) ? readings[0] : undefined;
}

/** Whether the text, taken alone, is certainly a date and has only one reading. */
export const isClearDate = (text: string): boolean =>
  (isoDate(text, "dmy") ?? isoDate(text, "mdy")) !== undefined && sureDate(text) !== undefined;
