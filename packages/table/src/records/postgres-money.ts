/** PostgreSQL spells money by its setting lc_monetary, which also says how many of the digits are decimals. */

/** Asks how the session spells the amount 1, and how many decimals an amount has. */
export const MONEY_QUERY = "SELECT 1::money::text AS one, scale(1::money::numeric)::text AS decimals";

/** The text around an amount's digits: the currency, and any sign or brackets. */
const surroundings = (amount: string): string => amount.replace(/\d(.*\d)?/s, "0");

/** Gives a function from an amount to its plain number, such as -1002.50 for ($1,002.50) or -1.002,50 €. */
export function moneyReader(one: string, decimals: number): (amount: string) => string {
  const positive = surroundings(one);
  return (amount) => {
    const digits = amount.replace(/\D/g, "");
    const point = digits.length - decimals;
    const sign = surroundings(amount) === positive ? "" : "-";
    return `${sign}${digits.slice(0, point)}${decimals > 0 ? "." : ""}${digits.slice(point)}`;
  };
}
