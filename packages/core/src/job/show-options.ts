import { printable } from "../text.ts";

/** A longer value is cut short. The job's own text and `explain --json` have it in full. */
const LONGEST_VALUE = 200;

function showValue(value: unknown): string {
  const characters = [...(typeof value === "string" ? value : JSON.stringify(value))];
  return characters.length > LONGEST_VALUE
    ? `${characters.slice(0, LONGEST_VALUE).join("")}…`
    : characters.join("");
}

/** A step's options on one line, like `method: quantile, bins: 10`. */
export function showOptions(options: object): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return printable(given.map(([option, value]) => `${option}: ${showValue(value)}`).join(", "));
}
