/** Parts of option schemas that several ops use. */
import { cellText } from "@fedprep/core";
import { z } from "zod";

export const dropOption = z
  .boolean()
  .default(false)
  .describe("Drops the columns that the new ones are made from.");

/**
 * A category to look for in the data. It may be a text such as NA, which the read option `not_missing` can make a
 * category.
 */
export const listedCategory = z
  .string("expected text; put it in quotes if it looks like a number")
  .max(200)
  .refine((text) => text !== "" && text.trim() === text, "it must not be blank or padded");

/** A category that a step writes into the table. */
export const categoryText = listedCategory.refine(
  (text) => cellText(text) !== null,
  "it must not spell a missing value",
);

/** The schema of a list of 1 to `most` items without repeats. */
export const someOf = <Item extends z.ZodType>(item: Item, most = 100): z.ZodArray<Item> =>
  z
    .array(item)
    .min(1)
    .max(most)
    .refine((items) => new Set(items).size === items.length, "something is listed twice");

/** Refuses an option that does not apply to the chosen method. `uses` lists the methods for each option. */
export function onlyFor<Method extends string>(uses: Record<string, readonly NoInfer<Method>[]>) {
  return (chosen: { method: Method } & Record<string, unknown>, context: z.RefinementCtx): void => {
    for (const [option, methods] of Object.entries(uses))
      if (chosen[option] !== undefined && !methods.includes(chosen.method))
        context.addIssue({
          code: "custom",
          path: [option],
          message: `it needs method: ${methods.join(" or ")}`,
        });
  };
}
