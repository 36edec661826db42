/** Holds some rows out as a sample. Nothing leaves any party. */
import { createHash } from "node:crypto";
import { FedprepError, STEP_KEYS, plainName, rowRange, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import type { SplitResult } from "./result.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    share: z.number().gt(0).lt(1).default(0.3).describe("Each row's chance of being held out."),
    sample: plainName.default("test").describe("The sample's name."),
    seed: z.int().default(0).describe("Another gives another sample."),
  },
  STEP_KEYS,
);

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

  async run(context, { share, sample, seed }) {
    const { job } = context;
    const { table } = context.data;
    const { me } = context.parties;
    const alike = job.partition === "vertical";
    const byId = !alike || Object.values(job.parties).every(({ id }) => id !== undefined);
    const all = rowRange(table.sourceRows.length);
    const isHeld = new Uint8Array(all.length);
    for (const row of all) {
      if (row % 0x10000 === 0) await context.node.pause();
      const key = byId && table.ids ? table.ids[row] : `${alike ? "" : me}\n${row}`;
      // The sample's name is in the hash, so that a second split is independent of the first.
      isHeld[row] = Number(
        createHash("sha256").update(`${seed} ${sample} ${key}`).digest().readUInt32BE() < share * 2 ** 32,
      );
    }
    const [rows, heldOut] = [0, 1].map((side) => all.filter((row) => isHeld[row] === side));
    if ((alike || context.parties.peers.length === 0) && Math.min(rows.length, heldOut.length) === 0)
      throw new FedprepError("no-rows", "the split leaves one side with no rows", {
        hint: "Change its share, or use more rows.",
      });
    for (const side of [rows, heldOut]) context.safeguards?.checkRows(side.length);
    return { result: { rows: rows.length, sample, sample_rows: heldOut.length }, rows, heldOut };
  },
};
