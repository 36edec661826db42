/** A secret random rotation that several parties have in common. */
import { getRandomValues } from "node:crypto";
import { dot } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

/** Draws standard normal values by the Box-Muller method, from the operating system's generator. */
function normalValues(count: number): number[] {
  return Array.from({ length: count }, () => {
    const [radius, angle] = Array.from(
      getRandomValues(new BigUint64Array(2)),
      (word) => Number((word >> 11n) + 1n) / 2 ** 53,
    );
    return Math.sqrt(-2 * Math.log(radius)) * Math.cos(2 * Math.PI * angle);
  });
}

/**
 * Gives the rows of a random orthogonal matrix. The parties sum their random numbers. Everything after that is
 * correctly rounded arithmetic, so all of them get the same matrix.
 */
export async function randomRotation(context: Context, size: number): Promise<Float64Array[]> {
  const entries = await context.devices.sumReals("rotation", normalValues(size * size));
  const rows: Float64Array[] = [];
  for (let at = 0; at < size; at++) {
    const row = Float64Array.from(entries.slice(at * size, (at + 1) * size));
    for (const earlier of rows) {
      const overlap = dot(row, earlier);
      for (let column = 0; column < size; column++) row[column] -= overlap * earlier[column];
    }
    const length = Math.sqrt(dot(row, row));
    rows.push(row.map((entry) => entry / length));
    await context.node.pause();
  }
  return rows;
}
