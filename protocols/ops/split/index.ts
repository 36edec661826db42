/** Holds some rows out as a sample. Nothing leaves any party. */
import { createHash } from "node:crypto";
import { FedprepError, STEP_KEYS, plainName, rowRange, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import type { SplitResult } from "./result.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    share: z.number().gt(0).lt(1).default(0.3).describe("Each row's chance of being held out."),
    sample: plainName.default("test").describe("The sample's name."),
    seed: z.int().default(0).describe("A different seed gives a different sample."),
  },
  STEP_KEYS,
);

/** Gives 1 for each row that is held out. A hash of the row's id decides, or of its position if there are no ids. */
async function chooseHeldOut(
  { job, parties, data, node }: Context,
  { share, sample, seed }: z.output<typeof options>,
): Promise<Uint8Array> {
  const { ids, sourceRows } = data.table;
  // The parties of a vertical job must choose the same rows, so they use ids only if all of them have ids.
  const isVertical = job.partition === "vertical";
  const byId = !isVertical || Object.values(job.parties).every(({ id }) => id !== undefined);
  const isHeld = new Uint8Array(sourceRows.length);
  for (let row = 0; row < isHeld.length; row++) {
    if (row % 0x10000 === 0) await node.pause();
    const key = byId && ids ? ids[row] : `${isVertical ? "" : parties.me}\n${row}`;
    // The sample's name is in the hash, so that a second split is independent of the first.
    isHeld[row] = Number(
      createHash("sha256").update(`${seed} ${sample} ${key}`).digest().readUInt32BE() < share * 2 ** 32,
    );
  }
  return isHeld;
}

export const split: Op<typeof options, SplitResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "vertical",
  options,
  present,
  examples: [{}],

  plan: (_, { sample }) => ({
    reads: { alignedRows: true },
    writes: { rows: "split", sample },
    privacy: { disclosures: [] },
  }),

  async run(context, chosen) {
    const { job, parties, safeguards } = context;
    const isHeld = await chooseHeldOut(context, chosen);
    const all = rowRange(isHeld.length);
    const rows = all.filter((row) => isHeld[row] === 0);
    const heldOut = all.filter((row) => isHeld[row] === 1);
    const holdsAllRows = job.partition === "vertical" || parties.peers.length === 0;
    if (holdsAllRows && Math.min(rows.length, heldOut.length) === 0)
      throw new FedprepError("no-rows", "the split leaves one side with no rows", {
        hint: "Change its share, or use more rows.",
      });
    for (const side of [rows, heldOut]) safeguards?.checkRows(side.length);
    return {
      result: { rows: rows.length, sample: chosen.sample, sample_rows: heldOut.length },
      rows,
      heldOut,
    };
  },
};
