import { printable } from "@fedprep/core";
import type { SimulationEvent } from "../simulate/simulate.ts";

const REDRAW_MS = 100;
const LOG_EVERY_MS = 10_000;
/** No time estimate is shown for an activity measured for less than this, since it would mislead. */
const LEAST_MEASURED_MS = 2_000;

/** Describes the time left for an activity that took `ms` to go from the fraction `from` to `to`. */
export function estimate(ms: number, from: number, to: number): string {
  if (ms < LEAST_MEASURED_MS || !(to > from) || to >= 1) return "";
  const seconds = Math.ceil((ms * (1 - to)) / (to - from) / 1000);
  return `, about ${seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}

/** A line on stderr per finished step and, between them, what the parties are doing. */
export class ProgressPrinter {
  readonly #parties: number;
  readonly #steps: number;
  readonly #wanted: boolean;
  /** For each party, when its current activity was first reported, and the fraction done at that time. */
  readonly #begun = new Map<string, { work: string; at: number; fraction: number }>();
  readonly #finishedAt = new Map<string, number>();
  #stepStart = performance.now();
  #lastShown = performance.now();

  /** `steps` does not count the setup. Unless progress is `wanted`, only warnings are shown. */
  constructor(parties: number, steps: number, wanted: boolean) {
    this.#wanted = wanted;
    this.#parties = parties;
    this.#steps = steps;
  }

  show(event: SimulationEvent): void {
    if (event.type === "revealing") return;
    const now = performance.now();
    if (event.type === "warning")
      return this.#line(`warning: ${event.party}, ${event.step}: ${printable(event.message)}`);
    if (!this.#wanted) return;
    if (event.type === "step-done") {
      const finished = (this.#finishedAt.get(event.step) ?? 0) + 1;
      this.#finishedAt.set(event.step, finished);
      if (finished < this.#parties) return;
      const position = [...this.#finishedAt.keys()].indexOf(event.step);
      this.#line(
        `[${position}/${this.#steps}] ${event.step} done in ${((now - this.#stepStart) / 1000).toFixed(1)} s`,
      );
      this.#stepStart = this.#lastShown = now;
      return;
    }
    const { party, step, activity, fraction = 0 } = event;
    // Digits are ignored, so that a counter such as "trial 3 of 20" does not start a new activity.
    const work = `${step} ${activity.replace(/\d+/g, "")}`;
    let begun = this.#begun.get(party);
    if (begun?.work !== work || fraction < begun.fraction)
      this.#begun.set(party, (begun = { work, at: now, fraction }));
    if (now - this.#lastShown < (process.stderr.isTTY ? REDRAW_MS : LOG_EVERY_MS)) return;
    this.#lastShown = now;
    const share =
      event.fraction === undefined
        ? ""
        : ` ${Math.floor(100 * fraction)}%${estimate(now - begun.at, begun.fraction, fraction)}`;
    const status = `      ${step}, ${party}: ${activity}${share}`;
    if (process.stderr.isTTY)
      process.stderr.write(`\r\x1b[K${status.slice(0, (process.stderr.columns || 80) - 1)}`);
    else this.#line(status);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }

  #line(text: string): void {
    this.clear();
    process.stderr.write(`${text}\n`);
  }
}
