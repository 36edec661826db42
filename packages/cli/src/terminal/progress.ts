import { printable } from "@fedprep/core";
import type { SimulationEvent } from "../simulate/simulate.ts";

const REDRAW_MS = 100;
const LOG_EVERY_MS = 10_000;

/** A line on stderr per finished step and, between them, what the parties are doing. */
export class ProgressPrinter {
  readonly #parties: number;
  readonly #steps: number;
  readonly #finishedAt = new Map<string, number>();
  #stepStart = performance.now();
  #lastShown = performance.now();

  /** `steps` does not count the setup. */
  constructor(parties: number, steps: number) {
    this.#parties = parties;
    this.#steps = steps;
  }

  show(event: SimulationEvent): void {
    if (event.type === "revealing") return;
    const now = performance.now();
    if (event.type === "warning")
      return this.#line(`warning: ${event.party}, ${event.step}: ${printable(event.message)}`);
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
    if (now - this.#lastShown < (process.stderr.isTTY ? REDRAW_MS : LOG_EVERY_MS)) return;
    this.#lastShown = now;
    const share = event.fraction === undefined ? "" : ` ${Math.floor(100 * event.fraction)}%`;
    const status = `      ${event.step}, ${event.party}: ${event.activity}${share}`;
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
