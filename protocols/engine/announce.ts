import type { Message } from "@fedprep/channel";
import type { Context } from "./context.ts";

/** Reveals a value to every peer, and gives every party's value in job order. */
export function announce<Value>(
  context: Context,
  disclosure: string,
  type: Message<Value>,
  mine: Value,
): Promise<Value[]> {
  return Promise.all(
    context.parties.all.map(async (party) => {
      if (party === context.parties.me) return mine;
      return (
        await Promise.all([
          context.channel.receive(party, type),
          context.channel.reveal(disclosure, party, type, mine),
        ])
      )[0];
    }),
  );
}
