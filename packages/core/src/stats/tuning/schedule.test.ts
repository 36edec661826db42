import { expect, test } from "vitest";
import { runSchedule, total } from "../../index.ts";

const PLANE = [0, 1].map(() => ({ size: 100, ordered: true }));
const hill = ([x, y], [x0, y0, width, depth, height]) =>
  height * Math.exp(-(((x - x0) / width) ** 2) - ((y - y0) / depth) ** 2);
const reward = (point) => hill(point, [20, 70, 35, 40, 1]) + hill(point, [80, 40, 20, 20, 0.7]);

async function runs(axes, schedule, score = reward) {
  const log = [];
  await runSchedule(axes, { seed: 0, rungs: [], ...schedule }, async (choice, budget) => {
    log.push({ choice, budget });
    return score(choice);
  });
  return log;
}

test.each(["random", "tpe", "rl"])(
  "%s follows its seed, and tries every point of a small grid once",
  async (search) => {
    const [one, again, other] = await Promise.all(
      [1, 1, 2].map((seed) => runs(PLANE, { search, trials: 12, seed })),
    );
    expect(one).toEqual(again);
    expect(one).not.toEqual(other);
    const small = await runs(
      [
        { size: 3, ordered: true },
        { size: 4, ordered: false },
      ],
      { search, trials: 50 },
    );
    expect([small.length, new Set(small.map(({ choice }) => String(choice))).size]).toEqual([12, 12]);
  },
);

test.each(["tpe", "rl"])("%s learns where two hills are, and random search does not", async (search) => {
  const late = async (how) => {
    const logs = await Promise.all(
      [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => runs(PLANE, { search: how, trials: 60, seed })),
    );
    return total(logs.flatMap((log) => log.slice(40).map(({ choice }) => reward(choice)))) / 160;
  };
  expect(await late(search)).toBeGreaterThan((await late("random")) + 0.25);
});

test("hyperband stops most trials early, and never the best", async () => {
  const log = await runs(PLANE, { search: "random", trials: 100, rungs: [1, 3, 9] });
  const at = (budget) => log.filter((run) => run.budget === budget).map(({ choice }) => reward(choice));
  expect(at(1)).toHaveLength(100);
  expect(at(3).length).toBeLessThan(50);
  expect(at(undefined).length).toBeLessThan(15);
  expect(Math.max(...at(undefined))).toBe(Math.max(...at(1)));
});
