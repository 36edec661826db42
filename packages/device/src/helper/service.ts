/** The helper's whole part in a job. It answers orders, and knows nothing of the steps. */
import { badMessage } from "@fedprep/channel";
import { type TagCount, TagMatcher } from "../intersect/tags.ts";
import { type Channel, sendBytes } from "../transfer.ts";
import { sizesOf } from "../shares/shape.ts";
import type { Workers } from "../workers.ts";
import { dealShare } from "./dealer.ts";
import { DEALT, GREETING, ORDER, commitmentTo, dealKey } from "./orders.ts";

/** Smaller deals run on the main thread, where they delay the relay by a few milliseconds at most. */
const WORK_FOR_A_THREAD = 1 << 9;

/** The resources that all of a helper's jobs share, so that its limits apply to their total. */
export interface HelperResources {
  workers: Workers;
  tags: TagCount;
}

/** Receives each party's secret, and checks it against the commitment that the party sent to the others. */
async function receiveSecrets(
  channel: Channel,
  parties: readonly string[],
): Promise<Map<string, Uint8Array>> {
  const greetings = await Promise.all(parties.map((party) => channel.receive(party, GREETING)));
  const shown = greetings.map(({ commitments }) => new Map(commitments));
  return new Map(
    parties.map((party, seat) => {
      const [{ secret }, commitment] = [greetings[seat], Buffer.from(commitmentTo(greetings[seat].secret))];
      if (!shown.every((each) => each.has(party) && commitment.equals(each.get(party)!)))
        throw badMessage(party, "a secret that its peers do not vouch for");
      return [party, secret];
    }),
  );
}

/** Serves one job as its helper. Resolves once every party has dismissed the helper. */
export async function serveAsHelper(
  channel: Channel,
  parties: readonly string[],
  { workers, tags }: HelperResources,
): Promise<void> {
  const secrets = await receiveSecrets(channel, parties);
  const matcher = new TagMatcher(channel, parties, tags);

  const serve = async (party: string): Promise<void> => {
    for (;;) {
      const order = await channel.receive(party, ORDER);
      if (order.type === "done") return;
      if (order.type === "match") {
        await matcher.join(party, order.tags);
        continue;
      }
      const { deal, serial } = order;
      const { members } = deal;
      if (
        members.at(-1) !== party ||
        new Set(members).size < members.length ||
        !members.every((member) => secrets.has(member))
      )
        throw badMessage(party, "an order for a share that is not its own");
      const input = { deal, keys: members.map((member) => dealKey(secrets.get(member)!, serial, deal)) };
      const heavy = sizesOf(deal.shape).work * members.length > WORK_FOR_A_THREAD;
      await sendBytes(
        channel,
        party,
        DEALT,
        heavy ? await workers.run("dealShare", input) : dealShare(input),
      );
    }
  };
  await Promise.all(parties.map(serve)).finally(() => matcher.release());
}
