import { createDevices } from "@fedprep/device";
import { expect, test } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import { runDevice } from "../../../test/support/mesh.ts";
import { times } from "../../../test/support/pooled.ts";
import { logistic } from "../../../test/support/regression.ts";
import { largestGap } from "../../../test/support/statistics.ts";
import { centredSigmoid } from "./sigmoid.ts";

const clamp = (value) => Math.min(1, Math.max(0, value));
const root = (x) => 0.5 + x / (2 * Math.sqrt(1 + x * x));
const PARTIES = ["a", "b", "c"];

test.each([
  ["real", 24, logistic, 2e-5],
  ["real", 4_000, logistic, 2e-5],
  ["t1", 50, (x) => clamp(0.5 + x / 4), 1e-7],
  ["t3", 50, (x) => (Math.abs(x) > 2 ? Number(x > 0) : 0.5 + x / 4 - x ** 3 / 48), 1e-7],
  ["t5", 50, (x) => clamp(0.5 + x / 4 - x ** 3 / 48 + x ** 5 / 480), 1e-6],
  ["seg3", 50, (x) => clamp(0.5 + x / 8), 1e-7],
  ["df", 4_000, (x) => 0.5 + x / (2 * (1 + Math.abs(x))), 2e-5],
  ["sr", 4_000, root, 2e-5],
  ["mix", 50, (x) => (Math.abs(x) < 4 ? logistic(x) : root(x)), 3e-3],
])("%s follows its formula within ±%i", async (kind, bound, formula, tolerance) => {
  const points = FAST ? 40 : 160;
  const x = [-bound, bound, bound / 3, ...times(points, (at) => -23.87 + (48 / points) * at)];
  const work = async (runtime) => {
    const shares = createDevices(runtime).shares({ fractionBits: 30, largest: 1.1 * 2 ** 24 });
    const scores = shares
      .input({ rows: x.length, columns: 1, bound }, runtime.me === "b" ? x : undefined)
      .within(bound);
    return shares.reveal("declared", await centredSigmoid(shares, kind, scores), PARTIES);
  };
  const { results } = await runDevice(PARTIES, work, { helper: true });
  expect(
    largestGap(
      results.a,
      x.map((each) => formula(each) - 0.5),
    ),
  ).toBeLessThan(tolerance);
});
