import { expect, onTestFinished, test, vi } from "vitest";
import { FAST } from "../../../../test/support/fast.ts";
import { PastedJobs } from "./pasted-jobs.ts";

// Which YAML reaches the limits depends on the machine, so the thread runs the pasted text in place of the parser.
vi.mock("node:worker_threads", async (original) => {
  const threads = await original();
  class Worker extends threads.Worker {
    constructor(_, options) {
      super(options.workerData, { ...options, eval: true });
    }
  }
  return { ...threads, Worker };
});

const QUICK = `import("node:worker_threads").then(({ parentPort }) => parentPort.postMessage({ json: "7" }))`;

/** Time runs out only when the test says so. */
function heldClock() {
  const deadline = new AbortController();
  const timeout = vi.spyOn(AbortSignal, "timeout").mockImplementation(() => new AbortController().signal);
  timeout.mockReturnValueOnce(deadline.signal);
  onTestFinished(() => timeout.mockRestore());
  return { timeout, runOut: () => deadline.abort() };
}

test("a reading that never ends holds up its own user alone, and only until the deadline", async () => {
  const [pasted, clock] = [new PastedJobs(), heldClock()];
  const endless = pasted.read("first", "for (;;);");
  await expect(pasted.read("first", QUICK)).rejects.toMatchObject({ code: "too-many" });
  expect(await pasted.read("second", QUICK)).toBe(7);
  expect(clock.timeout).toHaveBeenCalledWith(10_000);
  clock.runOut();
  await expect(endless).rejects.toMatchObject({ code: "over-limit" });
  expect(await pasted.read("first", QUICK)).toBe(7);
});

test.skipIf(FAST)("a reading that fills its heap is refused", async () => {
  heldClock();
  const hoard = "for (const kept = []; ; ) kept.push(Array(100_000).fill(0.5));";
  await expect(new PastedJobs().read("first", hoard)).rejects.toThrow("512 MB");
});
