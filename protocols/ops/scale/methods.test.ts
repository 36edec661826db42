import { expect, test } from "vitest";
import { federate, reshaped, splitRows } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";

const near = (values, digits = 3) =>
  values.map((value) => (typeof value === "number" ? expect.closeTo(value, digits) : value));

// The figures to three places are worked examples of the gators library.
test.each([
  [{ op: "scale", method: "minmax" }, [20, 30, 40, 50, null], [0, 0.3333, 0.6667, 1, null]],
  [{ op: "scale", method: "robust" }, [1, 2, 3, 4, 100], [-1, -0.5, 0, 0.5, 48.5]],
  [{ op: "scale", method: "log" }, [1, 10, 1000], [0, 2.303, 6.908]],
  [{ op: "scale", method: "log", base: 2 }, [1, 16], [0, 4]],
  [{ op: "scale", method: "power" }, [1000, 16_000], [31.623, 126.491]],
  [{ op: "scale", method: "arcsinh" }, [-100, 0, 10], [-5.298, 0, 2.998]],
  [{ op: "scale", method: "arcsin-sqrt" }, [0.1, 0.5, 0.9], [0.322, 0.785, 1.249]],
  [{ op: "scale", method: "box-cox", lambda: { x: 0.5 } }, [1, 9], [0, 4]],
  [{ op: "scale", method: "yeo-johnson", lambda: 0 }, [Math.E - 1, -2], [1, -4]],
  [{ op: "scale", method: "yeo-johnson" }, [3, 3], [3, 3]],
  [{ op: "impute", method: "mean" }, [1, null, 2, 6], [1, 3, 2, 6]],
  [{ op: "impute" }, [1, null, 2, 6, 100], [1, 4, 2, 6, 100]],
  [{ op: "impute", method: "mode" }, [5, 5, 2, 2, 1, null], [5, 5, 2, 2, 1, 2]],
  [{ op: "impute", method: "mode" }, ["b", "b", "a", null], ["b", "b", "a", "b"]],
  [{ op: "impute", method: "mode" }, [1, 2, null], [1, 2, null]],
  [{ op: "clip", quantiles: [0.25, 0.875] }, [0, 10, 20, 30, 40, null], [10, 10, 20, 30, 35, null]],
  [{ op: "clip", max: 0 }, [-Infinity, Infinity], [-Infinity, 0]],
])("%j of %j", async (step, x, expected) =>
  expect((await reshaped({ x }, step)).table.x).toEqual(near(expected)),
);

test.each([
  ["box-cox", (a) => 1e6 * Math.exp(3 * a * a)],
  ["yeo-johnson", (a) => 40 * a ** 3 - 4],
  ["yeo-johnson", (a) => 2 - 900 * a ** 3],
])("a pooled λ for %s beats its neighbours in the textbook's likelihood", async (method, make) => {
  const x = times(300, (row) => make(noise(row)));
  const power = (value, lambda) => (value ** lambda - 1) / lambda;
  const likelihood = (lambda) => {
    const values = x.map((v) =>
      method === "box-cox" ? power(v, lambda) : v >= 0 ? power(v + 1, lambda) : -power(1 - v, 2 - lambda),
    );
    const mean = values.reduce((a, b) => a + b) / 300;
    const logs = x.reduce(
      (sum, v) => sum + (method === "box-cox" ? Math.log(v) : Math.sign(v) * Math.log1p(Math.abs(v))),
      0,
    );
    return -150 * Math.log(values.reduce((sum, v) => sum + (v - mean) ** 2, 0)) + (lambda - 1) * logs;
  };
  const { resultOf } = await federate(
    "horizontal",
    splitRows({ x }, ["a", "b", "c"], (row) => row % 3),
    [{ op: "scale", method }],
  );
  const [{ lambda }] = resultOf("b").variables;
  for (const step of [-1e-4, 1e-4, -0.5, 0.5])
    expect(likelihood(lambda)).toBeGreaterThan(likelihood(lambda + step));
});

test.each(["log", "box-cox", "power", "arcsin-sqrt"])(
  "%s names a value outside its domain by column and row",
  async (method) => {
    const error = await reshaped({ x: [1, null, -31_337, -2] }, { op: "scale", method }).catch(
      (fault) => fault,
    );
    expect(error.message).toMatch(
      new RegExp(`column "x" has 2 values outside the domain of ${method}, .* data row 3$`),
    );
    expect(error.message).not.toContain("337");
  },
);
