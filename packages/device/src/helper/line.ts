/**
 * A party's connection to the helper, for one whole job. It never returns the same key twice.
 *
 * The helper holds no state that the parties cannot send again, so it can be replaced mid-job. Each party
 * draws the secret behind its own masks and sends it to every helper. The parties first exchange commitments
 * to those secrets. Otherwise a party could change its secret, repeat an order, and solve for the others'
 * masks.
 */
import { randomBytes } from "node:crypto";
import { KEY_BYTES, type Message, type Session, bytes, message } from "@fedprep/channel";
import { FedprepError, HELPER } from "@fedprep/core";
import { z } from "zod";
import { type Channel, receiveBytes, swap } from "../transfer.ts";
import { DEALT, type Deal, GREETING, type Greeting, ORDER, commitmentTo, dealKey } from "./orders.ts";

const MOST_HELPERS = 20;
const COMMITMENT = message("helper/commitment", bytes(KEY_BYTES));
const WHICH = message("helper/which", z.string().max(200));
const ANSWERED = message("helper/answered", z.boolean());

interface Link {
  fingerprint: string;
  session: Session;
  /** Resolves once this party has sent its secret to that helper. */
  ready?: Promise<void>;
  open: boolean;
}

export class HelperLine {
  readonly #peers: Session;
  readonly #secret = randomBytes(KEY_BYTES);
  /** The next deal's serial number, for each group of members. */
  readonly #serials = new Map<string, number>();
  readonly #links: Link[] = [];
  #greeting: Promise<Greeting> | undefined;
  #dismissed = false;

  /**
   * `peers` is this party's session with the other parties. If it or the helper's session fails, both are
   * aborted.
   */
  constructor(peers: Session, fingerprint: string, session: Session) {
    this.#peers = peers;
    peers.signal.addEventListener("abort", () => this.#link.session.abort(peers.signal.reason));
    this.attach(fingerprint, session);
  }

  get fingerprint(): string {
    return this.#link.fingerprint;
  }

  get session(): Session {
    return this.#link.session;
  }

  get bytesSent(): number {
    return this.#links.reduce((sum, { session }) => sum + session.bytesSent, 0);
  }

  /** Whether the job still needs a helper. */
  get wanted(): boolean {
    return !this.#dismissed && !this.#peers.signal.aborted;
  }

  /** Switches to this helper. Any exchange in progress with an earlier helper starts again. */
  attach(fingerprint: string, session: Session): void {
    if (this.#links.length === MOST_HELPERS)
      throw new FedprepError("too-many", `the job has lost its helper ${MOST_HELPERS} times`);
    const link: Link = { fingerprint, session, open: false };
    this.#links.push(link);
    this.#links.at(-2)?.session.abandon();
    session.signal.addEventListener(
      "abort",
      () => link === this.#link && !this.#dismissed && this.#peers.abort(session.signal.reason),
    );
    this.#greet(link);
  }

  /** Opens the sessions with the helper and with the peers. */
  async open(): Promise<void> {
    this.#greeting = this.#commit();
    this.#greet(this.#link);
    await Promise.all([this.#greeting, this.#current()]);
  }

  async #commit(): Promise<Greeting> {
    const [peers, mine] = [this.#peers, commitmentTo(this.#secret)];
    await peers.open();
    const commitments = await Promise.all(
      peers.parties.map(async (party): Promise<[string, Uint8Array]> => [
        party,
        party === peers.me ? mine : await swap(peers, party, COMMITMENT, mine),
      ]),
    );
    return { secret: this.#secret, commitments };
  }

  /**
   * Orders a deal. Every member must make the same call. The last member also gets `collect`, and must call
   * it before its next order.
   */
  async order(deal: Deal): Promise<{ key: Uint8Array; collect?: (bytes: number) => Promise<Uint8Array> }> {
    const serial = this.#serials.get(deal.members.join()) ?? 0;
    this.#serials.set(deal.members.join(), serial + 1);
    const key = dealKey(this.#secret, serial, deal);
    if (deal.members.at(-1) !== this.#peers.me) return { key };
    let asked: Link | undefined;
    const ask = async (link: Link): Promise<void> => {
      if (asked !== link) await (asked = link).session.send(HELPER, ORDER, { type: "deal", serial, deal });
    };
    await this.#retryAcrossHelpers(ask);
    const collect = (length: number): Promise<Uint8Array> =>
      this.#retryAcrossHelpers(async (link) => {
        await ask(link);
        return receiveBytes(link.session, HELPER, DEALT, new Uint8Array(length));
      });
    return { key, collect };
  }

  /**
   * Runs an exchange for which all parties must use the same helper. If any party loses that helper, all
   * repeat it.
   */
  async together<Result>(exchange: (channel: Channel) => Promise<Result>): Promise<Result> {
    const peers = this.#peers;
    const allAgree = async <Value>(type: Message<Value>, mine: Value): Promise<boolean> =>
      (await Promise.all(peers.peers.map((peer) => swap(peers, peer, type, mine)))).every(
        (theirs) => theirs === mine,
      );
    for (let attempt = 0, tried: Link | undefined; attempt < 2 * MOST_HELPERS; attempt++) {
      const link = await this.#current();
      // A helper answers only once every party has switched to it, so a party that lagged has the newer one
      // by now.
      if (!(await allAgree(WHICH, link.fingerprint))) continue;
      // Each helper gets one attempt. Otherwise a party could repeat the query with different ids each time.
      if (tried === link) break;
      tried = link;
      const outcome = await this.#attempt(link, () => exchange(link.session));
      if ((await allAgree(ANSWERED, outcome !== undefined)) && outcome) return outcome.result;
    }
    throw new FedprepError("tampered", "the parties disagree about what the helper did");
  }

  /**
   * Releases the helper. Call it only once no party needs one, since a replacement would wait for every
   * party.
   */
  dismiss(): void {
    const { session, open } = this.#link;
    this.#dismissed = true;
    if (!open) return session.abandon();
    session
      .send(HELPER, ORDER, { type: "done" })
      .then(() => session.close())
      .catch(() => undefined);
  }

  get #link(): Link {
    return this.#links.at(-1)!;
  }

  #greet(link: Link): void {
    const greeting = this.#greeting;
    if (greeting === undefined) return;
    link.ready = (async () => {
      await link.session.open();
      await link.session.send(HELPER, GREETING, await greeting);
      link.open = true;
    })();
    link.ready.catch((error: unknown) => link.session.abort(error));
  }

  /**
   * Runs `work` against one helper. Returns `undefined` if the work failed because that helper was replaced.
   */
  async #attempt<Result>(link: Link, work: () => Promise<Result>): Promise<{ result: Result } | undefined> {
    try {
      await link.ready;
      return { result: await work() };
    } catch (error) {
      if (link === this.#link) throw error;
      return undefined;
    }
  }

  async #retryAcrossHelpers<Result>(work: (link: Link) => Promise<Result>): Promise<Result> {
    for (;;) {
      const link = this.#link;
      const outcome = await this.#attempt(link, () => work(link));
      if (outcome) return outcome.result;
    }
  }

  #current(): Promise<Link> {
    return this.#retryAcrossHelpers((link) => Promise.resolve(link));
  }
}
