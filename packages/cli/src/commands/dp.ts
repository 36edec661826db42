import { FedprepError, quoted, validate } from "@fedprep/core";
import type { Accountant } from "@fedprep/privacy";
import { type Command, Option } from "commander";
import type { ZodType } from "zod";
import { printJson } from "../terminal/output.ts";

type Privacy = typeof import("@fedprep/privacy");

interface Flags {
  accountant: Accountant;
  sampleRate: string;
  steps: string;
  delta: string;
  orders?: number[];
  json?: boolean;
}

const MOST_ORDER = 1024;

function parseOrders(text: string): number[] {
  const [, from, to = from] = /^(\d+)(?:\.\.(\d+))?$/.exec(text) ?? [];
  const [least, most] = [Number(from), Number(to)];
  if (!(least >= 2 && least <= most && most <= MOST_ORDER))
    throw new FedprepError("bad-call", `--orders ${quoted(text)} is not a range within 2..${MOST_ORDER}`, {
      hint: "For example: --orders 2..256",
    });
  return Array.from({ length: most - least + 1 }, (_, index) => least + index);
}

/** Parses a numeric flag. The library checks the range too, but its error would not name the flag. */
function numberFrom(flag: string, text: string, range: ZodType<number>): number {
  return validate(range, text.trim() === "" ? NaN : Number(text), "bad-call", `${flag} ${quoted(text)}`);
}

function readFlags(flags: Flags, { parameter }: Privacy): Record<"sampleRate" | "steps" | "delta", number> {
  if (flags.orders && flags.accountant !== "rdp")
    throw new FedprepError("bad-call", `--orders does not apply to the ${flags.accountant} accountant`, {
      hint: "Leave it out, or give --accountant rdp.",
    });
  return {
    sampleRate: numberFrom("--sample-rate", flags.sampleRate, parameter.rate),
    steps: numberFrom("--steps", flags.steps, parameter.steps),
    delta: numberFrom("--delta", flags.delta, parameter.positiveDelta),
  };
}

/**
 * Rounds up to five significant figures, since printing a smaller epsilon or noise would overstate the
 * guarantee.
 */
function roundedUp(value: number): number {
  const nearest = Number(value.toPrecision(5));
  return nearest >= value
    ? nearest
    : Number((nearest + 10 ** (Math.floor(Math.log10(value)) - 4)).toPrecision(5));
}

function report(result: { warning?: string }, line: string, { json }: Flags): void {
  if (json) return printJson(result);
  console.log(line);
  if (result.warning) console.error(`warning: ${result.warning}`);
}

function withSharedFlags(command: Command, example: string): Command {
  return command
    .requiredOption("--sample-rate <q>", "each row's chance of being in a step; 1 for no sampling")
    .requiredOption("--steps <t>", "how many times the mechanism runs")
    .requiredOption("--delta <d>", "the delta of the guarantee")
    .addOption(
      new Option("--accountant <name>", "pld is tight, rdp is looser, gdp can understate epsilon")
        .choices(["pld", "rdp", "gdp"])
        .default("pld"),
    )
    .option("--orders <from..to>", "restrict rdp to these whole orders", parseOrders)
    .addHelpText("after", `\nExample:\n  fedprep dp ${example} --sample-rate 0.01 --steps 1000 --delta 1e-5`);
}

/** Differential-privacy arithmetic, which touches no data. */
export function addDpCommands(program: Command): void {
  const dp = program
    .command("dp")
    .description("work out the privacy cost of Gaussian noise with Poisson sampling");

  const epsilonCommand = dp
    .command("epsilon")
    .description("print the epsilon that a noise multiplier gives")
    .requiredOption("--noise <s>", "the noise's standard deviation over the L2 sensitivity");
  withSharedFlags(epsilonCommand, "epsilon --noise 1.1").action(async (flags: Flags & { noise: string }) => {
    const privacy = await import("@fedprep/privacy");
    const { accountant, orders } = flags;
    const { delta, ...run } = readFlags(flags, privacy);
    const noise = numberFrom("--noise", flags.noise, privacy.parameter.magnitude);
    const cost = privacy.account({
      mechanisms: [{ type: "gaussian", noise, ...run }],
      delta,
      accountant,
      orders,
    });
    const claim = `${cost.approximate ? "about" : "at most"} ${roundedUp(cost.epsilon)}`;
    const method = cost.order === undefined ? accountant : `${accountant}, order ${cost.order}`;
    report(cost, `Epsilon is ${claim} at delta ${delta} (${method}).`, flags);
  });

  const noiseCommand = dp
    .command("noise")
    .description("print the least noise multiplier that meets an epsilon")
    .requiredOption("--epsilon <e>", "the epsilon to meet");
  withSharedFlags(noiseCommand, "noise --epsilon 2").action(async (flags: Flags & { epsilon: string }) => {
    const privacy = await import("@fedprep/privacy");
    const { accountant, orders } = flags;
    const run = readFlags(flags, privacy);
    const epsilon = numberFrom("--epsilon", flags.epsilon, privacy.parameter.magnitude);
    const found = privacy.calibrateNoise({ epsilon, ...run, accountant, orders });
    const claim = `${found.approximate ? "about" : "at most"} ${epsilon} at delta ${run.delta}`;
    report(
      found,
      `A noise multiplier of ${roundedUp(found.noise)} gives epsilon ${claim} (${accountant}).`,
      flags,
    );
  });
}
