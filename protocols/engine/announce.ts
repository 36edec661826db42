import type { Message } from "@fedprep/channel";
import type { Context } from "./op.ts";

/** Reveals a value to every peer, and gives every party's value in job order. */
export function announce<Value>(
  context: Context,
  disclosure: string,
  type: Message<Value>,
  mine: Value,
): Promise<Value[]> {
  return Promise.all(
    context.parties.map(async (party) => {
      if (party === context.me) return mine;
      return (
        await Promise.all([context.receive(party, type), context.reveal(disclosure, party, type, mine)])
      )[0];
    }),
  );
}
