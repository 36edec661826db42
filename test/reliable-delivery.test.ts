import fc from "fast-check";
import { expect, test } from "vitest";
import { Run, newRecord } from "../packages/coordinator/src/relay/run.ts";
import { ReliableDelivery } from "../packages/channel/src/reliable-delivery.ts";

const other = { a: "b", b: "a" };

test("whatever is lost on either side of the relay, frames arrive once and in order", () => {
  const move = fc.tuple(
    fc.constantFrom("send", "send", "up", "up", "down", "down", "cut", "resend"),
    fc.constantFrom("a", "b"),
  );
  fc.assert(
    fc.property(fc.array(move, { maxLength: 120, size: "max" }), (moves) => {
      const relay = new Run(newRecord("id", "job", "user", ["a", "b"]), "");
      const [a, b] = ["a", "b"].map((name) => {
        const end = { name, up: [], down: [], sent: 0, got: [], resendDue: false };
        return Object.assign(end, {
          delivery: new ReliableDelivery([other[name]], (_, parcel) => end.up.push(parcel)),
        });
      });
      const ends = { a, b };
      const act = {
        send: (end) => end.delivery.send(other[end.name], Uint8Array.of(end.sent++)),
        up(end) {
          const parcel = end.up.shift();
          if (parcel && ["new", "again"].includes(relay.judge(end.name, other[end.name], parcel)))
            ends[other[end.name]].down.push(parcel);
        },
        down(end) {
          const parcel = end.down.shift();
          if (parcel && end.delivery.accept(other[end.name], parcel)) end.got.push(parcel.frame[0]);
        },
        cut(end) {
          end.up.length = end.down.length = 0;
          relay.rewind(end.name);
          a.resendDue = b.resendDue = true;
        },
        resend(end) {
          if (end.resendDue) end.delivery.resend(other[end.name]);
          end.resendDue = false;
        },
      };
      for (const [what, who] of moves) act[what](ends[who]);
      [a, b].forEach(act.resend);
      for (const way of ["up", "down"]) for (const end of [a, b]) while (end[way].length > 0) act[way](end);
      expect([a.got, b.got]).toEqual([[...Array(b.sent).keys()], [...Array(a.sent).keys()]]);
    }),
    { numRuns: 1_000 },
  );
});

test("an acknowledgement of what was never sent is tampering", () => {
  const delivery = new ReliableDelivery(["b"], () => undefined);
  expect(() => delivery.accept("b", { seq: 0, ack: 1, frame: Uint8Array.of(0) })).toThrow("were altered");
  expect(() => delivery.accept("c", { seq: 0, ack: 0, frame: Uint8Array.of(0) })).toThrow("outside the job");
});
