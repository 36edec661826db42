import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FRAMES_IN_FLIGHT } from "./reliable-delivery.ts";
import { CHUNK_BYTES, FrameKind } from "./frames.ts";
import { Stream, WINDOW_BYTES, WINDOW_FRAMES } from "./stream.ts";

/** Those of the longest silence, and an abort. */
const HEARTBEATS = 14;
const ZEROS = Buffer.alloc(2 * CHUNK_BYTES);

test("messages of any sizes all arrive, with no more in flight than the relay allows", async () => {
  const size = fc.oneof(fc.nat(100), fc.constant(CHUNK_BYTES), fc.nat(2 * CHUNK_BYTES));
  await fc.assert(
    fc.asyncProperty(fc.array(size, { maxLength: 120, size: "max" }), async (sizes) => {
      const [data, acks] = [[], []];
      const sender = new Stream("telco", (kind, payload) => data.push([payload, kind === FrameKind.last]));
      const receiver = new Stream("bank", (_, payload) => acks.push(payload));
      const reading = Promise.all(sizes.map(async () => (await receiver.read()).length));
      for (const length of sizes) void sender.write(ZEROS.subarray(0, length));
      while (data.length > 0) {
        const burst = data.splice(0);
        expect(burst.reduce((sum, [{ length }]) => sum + length, 0)).toBeLessThan(WINDOW_BYTES + CHUNK_BYTES);
        for (const frame of burst) receiver.onData(...frame);
        // A party may be sending a whole window while it acknowledges one.
        expect(WINDOW_FRAMES + acks.length + HEARTBEATS).toBeLessThanOrEqual(FRAMES_IN_FLIGHT);
        for (const ack of acks.splice(0)) sender.onAcknowledgement(ack);
      }
      expect(await Promise.race([reading, setImmediate("stalled")])).toEqual(sizes);
    }),
    { numRuns: 20 },
  );
});

test.each([
  [100, WINDOW_FRAMES],
  [CHUNK_BYTES, WINDOW_BYTES / CHUNK_BYTES],
])("of messages of %i bytes, %i leave before any is acknowledged", (length, expected) => {
  let frames = 0;
  const stream = new Stream("telco", () => frames++);
  for (let count = 0; count < 50; count++) void stream.write(ZEROS.subarray(0, length));
  expect(frames).toBe(expected);
  expect(() => stream.onAcknowledgement(Buffer.from([0, 0, 0, 0, 0, expected + 1]))).toThrow("impossible");
});
