/** The options that a search may vary, each over a finite list of values. */
import { type Axis, mapOf, plainName, strictObject } from "@fedprep/core";
import { z } from "zod";
import { refuseStep } from "../../engine/step-plan.ts";
import { someOf } from "../../primitives/options/schemas.ts";

const MOST_VALUES = 100;
const MOST_AXES = 12;
const MOST_SETTINGS = 2_000;

const range = strictObject({
  min: z.number(),
  max: z.number(),
  count: z.int().min(2).max(MOST_VALUES).optional(),
  log: z.boolean().optional(),
}).refine(
  ({ min, max, log }) => min < max && Number.isFinite(max - min) && !(log && min <= 0),
  "min must be below max, and over 0 with log",
);

const values = z.union(
  [someOf(z.union([z.number(), z.string().max(100), z.boolean()]), MOST_VALUES), range],
  "expected a list of different numbers, words or booleans, or {min, max}",
);

export const spaceOption = mapOf(plainName, mapOf(z.string().max(60), values)).refine((space) => {
  const axes = Object.values(space).map((options) => Object.keys(options).length);
  return axes.length > 0 && !axes.includes(0) && axes.reduce((sum, count) => sum + count) <= MOST_AXES;
}, `give 1 to ${MOST_AXES} options, each under its step's name`);

export type Space = z.output<typeof spaceOption>;
export type Value = number | string | boolean;

export interface Dimension extends Axis {
  step: string;
  option: string;
  values: Value[];
}

/**
 * The values in a range. They are whole numbers if `min` and `max` are, unless `log` is set or `count` asks for
 * more than there are.
 */
function valuesIn({ min, max, count, log }: z.output<typeof range>): number[] {
  const whole =
    !log && Number.isInteger(min) && Number.isInteger(max) && (count === undefined || count <= max - min + 1);
  const length = count ?? (whole ? Math.min(max - min + 1, MOST_VALUES) : 10);
  const points = Array.from({ length }, (_, at) => {
    const share = at / (length - 1);
    const point = log ? min ** (1 - share) * max ** share : min + (max - min) * share;
    return whole ? Math.round(point) : Number(point.toPrecision(6));
  });
  return [...new Set(points)];
}

export function dimensionsOf(space: Space): Dimension[] {
  return Object.entries(space).flatMap(([step, options]) =>
    Object.entries(options).map(([option, given]): Dimension => {
      const list = Array.isArray(given) ? given : valuesIn(given);
      const ordered = list.every((value) => typeof value === "number");
      return {
        step,
        option,
        ordered,
        size: list.length,
        values: ordered ? list.toSorted((one, other) => one - other) : list,
      };
    }),
  );
}

/** The values that a trial gives to options, by step name and then by option. */
export type Settings = Record<string, Record<string, Value>>;

export function settingsAt(dimensions: readonly Dimension[], choice: readonly number[]): Settings {
  const steps = [...new Set(dimensions.map(({ step }) => step))];
  return Object.fromEntries(
    steps.map((name) => [
      name,
      Object.fromEntries(
        dimensions.flatMap(({ step, option, values }, at) =>
          step === name ? [[option, values[choice[at]]]] : [],
        ),
      ),
    ]),
  );
}

/** Every way to set one step's options. */
const everySetting = (dimensions: readonly Dimension[]): Record<string, Value>[] =>
  dimensions.reduce<Record<string, Value>[]>(
    (settings, { option, values }) =>
      settings.flatMap((setting) => values.map((value) => ({ ...setting, [option]: value }))),
    [{}],
  );

/** For each step that the space varies, every way to set its options. It refuses a step that has too many. */
export function settingsByStep(space: Space): Map<string, object[]> {
  const dimensions = dimensionsOf(space);
  return new Map(
    Object.keys(space).map((name) => {
      const own = dimensions.filter(({ step }) => step === name);
      if (own.reduce((ways, { size }) => ways * size, 1) > MOST_SETTINGS)
        refuseStep(`has over ${MOST_SETTINGS} settings for step ${name}`, "Try fewer values.");
      return [name, everySetting(own)];
    }),
  );
}
