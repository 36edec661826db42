/**
 * Each party filters its own rows, and nothing leaves it.
 *
 * This is the whole protocol of a horizontal job. A vertical job uses it for rows that are not aligned yet, since
 * aligning them later keeps only the ids that every party has kept.
 */
import { FedprepError } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { passingRows } from "./conditions.ts";
import type { Where } from "./options.ts";

export interface Kept {
  rows: Uint32Array;
  sampleRows: Map<string, Uint32Array>;
}

export async function filterOwnRows(context: Context, where: Where): Promise<Kept> {
  const { table, samples } = context.data;
  const rows = await passingRows(context, table, where);
  const sampleRows = new Map<string, Uint32Array>();
  for (const [name, sample] of samples) {
    try {
      sampleRows.set(name, await passingRows(context, sample, where));
    } catch (error) {
      if (!(error instanceof FedprepError)) throw error;
      throw new FedprepError(error.code, `in sample ${name}, ${error.message}`, error);
    }
  }
  return { rows, sampleRows };
}
