import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { createMesh, tagged } from "../../../../test/support/mesh.ts";
import { UNEVEN, times, unevenness } from "../../../../test/support/pooled.ts";
import { sumWithQuorum } from "./threshold.ts";

const PARTIES = ["a", "b", "c", "d", "e"];
/** Each party sends this many messages to each peer. */
const MESSAGES = 5;
const valuesOf = (party) => [10 ** PARTIES.indexOf(party), -0.25];

/**
 * `fates` give, for a party that dies, how many messages it gets out to each peer. It then hears no more
 * from that one either.
 */
async function run(threshold, fates, values = valuesOf) {
  const meshes = {};
  const meshOf = (...pair) => (meshes[pair.sort()] ??= createMesh(pair));
  const outcomes = await Promise.allSettled(
    PARTIES.map(async (me) => {
      const connect = async (peer) => {
        const session = meshOf(me, peer).sessions[me];
        await session.open();
        let left = fates[me]?.[PARTIES.indexOf(peer)] ?? Infinity;
        const die = () => session.abort(new Error("died"));
        if (left < 0) die();
        session.signal.throwIfAborted();
        const send = async (...args) => {
          if (left-- === 0) await new Promise(setImmediate).then(die);
          return session.send(...args);
        };
        return { send, receive: session.receive, nextPairSecret: (other) => session.nextPairSecret(other) };
      };
      const sessions = PARTIES.flatMap((peer) => (peer === me ? [] : meshOf(me, peer).sessions[me]));
      return sumWithQuorum({ me, parties: PARTIES, threshold, connect }, values(me)).finally(() =>
        sessions.forEach((each) => each.close()),
      );
    }),
  );
  const received = (party) => Object.values(meshes).flatMap((mesh) => mesh.received[party] ?? []);
  return { outcomes, received };
}

test("wherever two parties fail, all that get a sum get the same one, over just those that it names", async () => {
  const fate = fc.array(fc.integer({ min: -1, max: MESSAGES }), { minLength: 5, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fate, fate, async (b, d) => {
      const sums = (await run(3, { b, d })).outcomes.flatMap(({ value }) => value ?? []);
      for (const { totals, counted } of sums) {
        expect(counted).toEqual(sums[0].counted);
        expect(counted.length).toBeGreaterThanOrEqual(3);
        expect(totals).toEqual(
          [0, 1].map((at) => counted.reduce((sum, party) => sum + valuesOf(party)[at], 0)),
        );
      }
    }),
    { numRuns: sweep(25) },
  );
});

test.each([
  [-1, 10_101],
  [0, 10_101],
  [1, 10_101],
  [2, 11_111],
  [3, 11_111],
  [4, 11_111],
])("two parties that die after %i messages leave the others the sum %i", async (sent, sum) => {
  const { outcomes } = await run(3, { b: times(5, () => sent), d: times(5, () => sent) });
  for (const seat of [0, 2, 4]) expect(outcomes[seat].value.totals[0]).toBe(sum);
});

test("below the threshold there is no sum, and the error names who left", async () => {
  const { outcomes, received } = await run(5, { d: times(5, () => 1) });
  for (const seat of [0, 1, 2, 4])
    expect(outcomes[seat].reason.message).toMatch(/dropped out, and the sum needs 5 of its 5 parties/);
  expect(outcomes[0].reason.party).toBe("d");
  expect(tagged(received("a"), "quorum/unmask")).toEqual([]);
});

test("a vector that arrives and is not counted keeps its own mask", async () => {
  // The vector of b reaches all but e.
  const { outcomes, received } = await run(3, { b: [2, 2, 2, 2, 1] }, () => times(100, () => 0));
  expect(outcomes[0].value.counted).toEqual(["a", "c", "d", "e"]);
  for (const masked of tagged(received("a"), "quorum/masked"))
    expect(unevenness([...masked].map((byte) => byte / 256))).toBeLessThan(UNEVEN);
  const from = (party, peer, tag) =>
    tagged(
      received(party).filter((each) => each.from === peer),
      tag,
    )[0];
  const hex = (shares) => shares.map((share) => share.toString("hex"));
  const pooledByC = hex(from("a", "c", "quorum/unmask"));
  expect(hex(from("c", "b", "quorum/shares").shares).filter((share) => pooledByC.includes(share))).toEqual(
    [],
  );
  // Of a counted party: its own seed and the one with b, and never one with another counted party.
  expect(hex(from("c", "d", "quorum/shares").shares).map((share) => pooledByC.includes(share))).toEqual([
    false,
    true,
    false,
    true,
    false,
  ]);
});
